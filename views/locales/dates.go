package locales

import (
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/language"

	"todolist/domain"
)

// Day writes t's date, without the year if that is now's.
func (l *Locale) Day(t, now time.Time) string {
	if t.Year() == now.Year() {
		return l.date("format.day", t)
	}
	return l.date("format.date", t)
}

// Clock writes t's time of day. Where the reader's zone is unknown, it says that the time is UTC's.
func (l *Locale) Clock(t time.Time) string {
	if t.Location() == domain.UnknownZone {
		return t.Format(l.T("format.clock") + " MST")
	}
	return t.Format(l.T("format.clock"))
}

// Instant writes t's full date and time.
func (l *Locale) Instant(t time.Time) string {
	return l.date("format.date", t) + l.T("format.at") + l.Clock(t)
}

// date fills in a pattern's {day}, {month} and {year}. It is not a template because every row has a date.
func (l *Locale) date(key string, t time.Time) string {
	day := strconv.Itoa(t.Day())
	if t.Day() == 1 {
		day = l.T("format.first_day")
	}
	text := strings.Replace(l.T(key), "{day}", day, 1)
	text = strings.Replace(text, "{month}", l.T("month."+strconv.Itoa(int(t.Month()))), 1)
	return strings.Replace(text, "{year}", strconv.Itoa(t.Year()), 1)
}

// Weekday names a day of the week as it is written within a sentence.
func (l *Locale) Weekday(day time.Weekday) string {
	return l.T("weekday." + strconv.Itoa(int(day)))
}

// FirstWeekday is the day that begins a week in the browser's country for this language, or else in the language's own.
func (l *Locale) FirstWeekday(acceptLanguage string) time.Weekday {
	tag := language.Make(l.Code)
	for _, wanted := range parseLanguages(acceptLanguage) {
		if base, _ := wanted.Base(); base.String() == l.Code {
			tag = wanted
			break
		}
	}
	if region, _ := tag.Region(); strings.Contains("US CA IN PH ZA SG HK IL JM PK KE", region.String()) {
		return time.Sunday
	}
	return time.Monday
}
