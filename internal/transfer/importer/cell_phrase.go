package importer

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"time"

	"todolist/domain"
	"todolist/domain/quickadd"
)

// leapYear stands for the year that a date lacks, since it has every day.
const leapYear = "2000"

var (
	// dateInPhrase is a date in figures among words: 03/04/2031 or 3.4.31, or without a year 03/04 or 09-avr.
	dateInPhrase = regexp.MustCompile(`(?:^| )(?:(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)|(\d\d?)[-/](\d\d?|[a-z]+)\.?)(?:[ ,]|$)`)
	yearInPhrase = regexp.MustCompile(`\b(?:19|2\d)\d\d\b`)
	frenchMonths = strings.Fields("janvier février mars avril mai juin juillet août septembre octobre novembre décembre")
)

// phrase is a due or a repeat in words, such as "9 Apr", "03/04/2031 noon" and "every monday".
type phrase struct {
	text string
	// If it holds a date in figures, before and after are the words around it.
	before, after        string
	dayFirst, monthFirst domain.Date
	// figures is whether it does, and hasYear whether the phrase means the same whenever it is read.
	figures, hasYear bool
}

func phraseOf(text string) phrase {
	p := phrase{text: text}
	if len(text) > quickadd.MaxLine {
		return p
	}
	folded := foldText(text)
	found := dateInPhrase.FindStringSubmatch(folded)
	if found == nil || digits(found[2]+found[5]) == 0 && monthWords[found[5]] == 0 {
		p.hasYear = yearInPhrase.MatchString(folded)
		return p
	}
	a, b, year := found[1]+found[4], found[2]+found[5], cmp.Or(found[3], leapYear)
	p.before, p.after, _ = strings.Cut(folded, found[0])
	p.figures, p.hasYear, p.dayFirst, p.monthFirst = true, found[3] != "", dateFrom(year, b, a), dateFrom(year, a, b)
	if monthWords[b] != 0 {
		p.monthFirst = p.dayFirst
	}
	return p
}

// read hands the phrase to quickadd. A date in figures is first respelled, so that the file decides its
// order and not the language.
func (p phrase) read(order DateOrder, o quickadd.Options) (due domain.Due, repeat domain.Repeat, ok bool) {
	day := inOrder(p.dayFirst, p.monthFirst, order)
	switch {
	case p.figures && !day.Valid(), !p.figures && strings.Trim(p.text, "0123456789 -/.,:") == "":
		// quickadd could only guess.
		return due, repeat, false
	case !p.figures:
		return quickadd.ParseWhen(p.text, o)
	}
	for _, month := range []string{day.Month.String(), frenchMonths[day.Month-time.January]} {
		date := strconv.Itoa(day.Day) + " " + month
		if p.hasYear {
			date += " " + strconv.Itoa(day.Year)
		}
		if due, repeat, ok = quickadd.ParseWhen(strings.TrimSpace(p.before+" "+date+" "+p.after), o); ok {
			break
		}
	}
	return due, repeat, ok
}
