package taskfile

import (
	"io"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"todolist/domain"

	"github.com/emersion/go-ical"
)

// maxOctets is the longest line of an iCalendar file.
const maxOctets = 75

// WriteFolded writes a line that ends with CRLF, in pieces if it is too long. The library does not fold.
func WriteFolded(out io.StringWriter, line string) error {
	for room := maxOctets; len(line)-len("\r\n") > room; room = maxOctets - 1 {
		for !utf8.RuneStart(line[room]) {
			room--
		}
		if _, err := out.WriteString(line[:room] + "\r\n "); err != nil {
			return err
		}
		line = line[room:]
	}
	_, err := out.WriteString(line)
	return err
}

var lineFeeds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// TextProp escapes its values. iCalendar cannot hold control characters other than tabs and line feeds.
func TextProp(name string, values ...string) *ical.Prop {
	clean := make([]string, len(values))
	for i, value := range values {
		clean[i] = strings.Map(func(r rune) rune {
			if (r < ' ' && r != '\t' && r != '\n') || r == 0x7f {
				return utf8.RuneError
			}
			return r
		}, lineFeeds.Replace(value))
	}
	prop := ical.NewProp(name)
	prop.SetTextList(clean)
	// Text is the default type of an X- property too, and some programs miss one that says so.
	prop.Params.Del(ical.ParamValue)
	return prop
}

// Timezone defines from's zone, by listing its changes of offset up to another instant.
func Timezone(from, to time.Time) *ical.Component {
	zone := ical.NewComponent(ical.CompTimezone)
	zone.Props.SetText(ical.PropTimezoneID, from.Location().String())
	for t := from; !t.IsZero() && !t.After(to); t = nextChange(t) {
		observance := ical.NewComponent(ical.CompTimezoneStandard)
		if t.IsDST() {
			observance.Name = ical.CompTimezoneDaylight
		}
		before := t.Add(-time.Second)
		observance.Props.Set(&ical.Prop{Name: ical.PropDateTimeStart, Value: t.In(time.FixedZone(before.Zone())).Format("20060102T150405")})
		observance.Props.Set(&ical.Prop{Name: ical.PropTimezoneOffsetFrom, Value: before.Format("-0700")})
		observance.Props.Set(&ical.Prop{Name: ical.PropTimezoneOffsetTo, Value: t.Format("-0700")})
		zone.Children = append(zone.Children, observance)
	}
	return zone
}

// nextChange is when t's zone may next change its offset, or zero for never.
func nextChange(t time.Time) time.Time {
	_, end := t.ZoneBounds()
	// On the last day of a leap year, ZoneBounds can give an end that has passed.
	if !end.IsZero() && !end.After(t) {
		return t.Add(24 * time.Hour)
	}
	return end
}

var isoDuration = regexp.MustCompile(`^([-+]?)P(?:0Y0M)?(?:(\d{1,4})W)?(?:(\d{1,4})D)?(?:T(?:(\d{1,5})H)?(?:(\d{1,7})M)?(?:(\d{1,9})(?:\.\d+)?S)?)?$`)

// ParseOffset reads a duration of ISO 8601, such as -P1DT15H.
func ParseOffset(text string) (offset time.Duration, ok bool) {
	parts := isoDuration.FindStringSubmatch(strings.ToUpper(strings.TrimSpace(text)))
	if parts == nil || strings.Join(parts[2:], "") == "" {
		return 0, false
	}
	for i, unit := range []time.Duration{7 * 24 * time.Hour, 24 * time.Hour, time.Hour, time.Minute, time.Second} {
		count, _ := strconv.Atoi(parts[2+i]) // A part that is absent counts none.
		offset += time.Duration(count) * unit
	}
	if parts[1] == "-" {
		offset = -offset
	}
	return offset, true
}

// The layouts of a DATE, and of a DATE-TIME without its zone.
const (
	DayLayout   = "20060102"
	LocalLayout = "20060102T150405"
)

// RuleFor gives a rule's UNTIL, which is its last part, the form that RFC 5545 asks for. For a series of times that is an
// instant in UTC. For a series of days it is the day and then dayEnd, which is empty where the series starts on a DATE.
func RuleFor(rule string, due domain.Due, zone *time.Location, dayEnd string) string {
	start, until, _ := strings.Cut(rule, "UNTIL=")
	if len(until) == len(DayLayout) {
		until += DayEnd
	}
	end, err := time.Parse(LocalLayout, strings.TrimSuffix(until, "Z"))
	if err != nil {
		return rule
	}
	if !strings.HasSuffix(until, "Z") {
		end = domain.DateOf(end).At(domain.ClockOf(end), zone)
	}
	if due.Timed() {
		return start + "UNTIL=" + end.UTC().Format(LocalLayout) + "Z"
	}
	return start + "UNTIL=" + end.In(zone).Format(DayLayout) + dayEnd
}
