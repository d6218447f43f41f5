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

	"github.com/emersion/go-ical"

	"todolist/domain"
	"todolist/internal/transfer/taskfile"
)

const (
	calendarEnd = "END:VCALENDAR\r\n"
	todoEnd     = "END:VTODO\r\n"
	alarmStart  = "BEGIN:VALARM\r\n"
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
	calendar.Children = append(calendar.Children, taskfile.Timezone(epoch, epoch))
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
				_ = taskfile.WriteFolded(c.out, ical.PropComment+":"+taskfile.TextProp(ical.PropComment, comment.Body).Value+"\r\n") // out keeps its first error.
			}
			comments = nil
		}
		if err := taskfile.WriteFolded(c.out, line); err != nil {
			return err
		}
	}
	return nil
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
		c.Props.Set(taskfile.TextProp(ical.PropCategories, r.Labels...))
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

func setText(c *ical.Component, name, value string) {
	if value != "" {
		c.Props.Set(taskfile.TextProp(name, value))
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
