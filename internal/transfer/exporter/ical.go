package exporter

import (
	"bufio"
	"bytes"
	"cmp"
	"io"
	"net/url"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/emersion/go-ical"

	"todolist/domain"
	"todolist/internal/transfer/taskfile"
)

const (
	calendarEnd = "END:VCALENDAR\r\n"
	todoEnd     = "END:VTODO\r\n"
	alarmStart  = "BEGIN:VALARM\r\n"
	// maxOctets is the longest line of an iCalendar file.
	maxOctets = 75
)

var icalPriorities = map[domain.Priority]string{
	domain.PriorityHigh: "1", domain.PriorityMedium: "5", domain.PriorityLow: "9",
}

// calendarWriter streams a calendar through the library one component at a time, and folds its lines,
// which the library does not.
type calendarWriter struct {
	out     *bufio.Writer
	encoded bytes.Buffer
}

// beginCalendar writes all but the end of a calendar. It always defines UTC, since a calendar
// without any component is not valid.
func beginCalendar(w io.Writer, o Options, props ...*ical.Prop) (*calendarWriter, error) {
	calendar := ical.NewComponent(ical.CompCalendar)
	setRaw(calendar, ical.PropVersion, "2.0")
	setText(calendar, ical.PropProductID, taskfile.ProductID)
	setText(calendar, ical.PropName, o.Title)
	setText(calendar, "X-WR-CALNAME", o.Title)
	for _, prop := range props {
		calendar.Props.Set(prop)
	}
	epoch := time.Unix(0, 0).UTC()
	calendar.Children = append(calendar.Children, timezone(epoch, epoch))
	c := &calendarWriter{out: bufio.NewWriter(w)}
	return c, c.write(calendar)
}

// write ends a to-do's properties with its comments, one at a time, since together they can be large.
func (c *calendarWriter) write(component *ical.Component, comments ...domain.RecordComment) error {
	c.encoded.Reset()
	if err := ical.NewEncoder(&c.encoded).Encode(&ical.Calendar{Component: component}); err != nil {
		return err
	}
	for line := range strings.Lines(c.encoded.String()) {
		switch line {
		case calendarEnd:
			continue
		case alarmStart, todoEnd:
			for _, comment := range comments {
				_ = c.writeFolded(ical.PropComment + ":" + textProp(ical.PropComment, comment.Body).Value + "\r\n") // out keeps its first error.
			}
			comments = nil
		}
		if err := c.writeFolded(line); err != nil {
			return err
		}
	}
	return nil
}

func (c *calendarWriter) writeFolded(line string) error {
	for room := maxOctets; len(line)-len("\r\n") > room; room = maxOctets - 1 {
		for !utf8.RuneStart(line[room]) {
			room--
		}
		_, _ = c.out.WriteString(line[:room]) // out keeps its first error.
		_, _ = c.out.WriteString("\r\n ")
		line = line[room:]
	}
	_, err := c.out.WriteString(line)
	return err
}

func (c *calendarWriter) end() error {
	_, _ = c.out.WriteString(calendarEnd)
	return c.out.Flush()
}

// taskComponent has what a to-do and an event share.
func taskComponent(name string, r domain.Record, o Options) *ical.Component {
	c := ical.NewComponent(name)
	setText(c, ical.PropUID, icalUID(r))
	setInstant(c, ical.PropDateTimeStamp, cmp.Or(r.UpdatedAt, o.Now))
	setInstant(c, ical.PropCreated, r.CreatedAt)
	setInstant(c, ical.PropLastModified, r.UpdatedAt)
	setText(c, ical.PropSummary, r.Title)
	setText(c, ical.PropDescription, r.Content)
	setRaw(c, ical.PropPriority, icalPriorities[r.Priority])
	if len(r.Labels) > 0 {
		c.Props.Set(textProp(ical.PropCategories, r.Labels...))
	}
	if o.Link != nil {
		if link, err := url.Parse(o.Link(r.ID)); err == nil {
			c.Props.SetURI(ical.PropURL, link)
		}
	}
	return c
}

func icalUID(r domain.Record) string {
	return cmp.Or(r.UID, "task-"+strconv.FormatInt(r.ID, 10)+"@todolist")
}

var lineFeeds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// textProp escapes its values. iCalendar cannot hold control characters other than tabs and line feeds.
func textProp(name string, values ...string) *ical.Prop {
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

func setText(c *ical.Component, name, value string) {
	if value != "" {
		c.Props.Set(textProp(name, value))
	}
}

// setRaw is for values that are not text, and that no user wrote.
func setRaw(c *ical.Component, name, value string) {
	if value != "" {
		c.Props.Set(&ical.Prop{Name: name, Value: value})
	}
}

func setInstant(c *ical.Component, name string, t time.Time) {
	if !t.IsZero() {
		c.Props.SetDateTime(name, t.UTC())
	}
}

// timezone defines from's zone, by listing its changes of offset up to another instant.
func timezone(from, to time.Time) *ical.Component {
	zone := ical.NewComponent(ical.CompTimezone)
	setText(zone, ical.PropTimezoneID, from.Location().String())
	for t := from; !t.IsZero() && !t.After(to); t = nextChange(t) {
		observance := ical.NewComponent(ical.CompTimezoneStandard)
		if t.IsDST() {
			observance.Name = ical.CompTimezoneDaylight
		}
		before := t.Add(-time.Second)
		setRaw(observance, ical.PropDateTimeStart, t.In(time.FixedZone(before.Zone())).Format("20060102T150405"))
		setRaw(observance, ical.PropTimezoneOffsetFrom, before.Format("-0700"))
		setRaw(observance, ical.PropTimezoneOffsetTo, t.Format("-0700"))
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
