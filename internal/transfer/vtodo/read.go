// Package vtodo turns a task into the to-do that a CalDAV client holds, and back.
//
// A to-do says more than a task can: a priority of 3, the hour of its start, a second alarm. So the client's own
// properties are kept, and each is sent back for as long as it still means what the task says.
package vtodo

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/emersion/go-ical"

	"todolist/domain"
	"todolist/internal/transfer/taskfile"
)

// maxUID is in bytes.
const maxUID = 1000

// Todo is one resource of a calendar: a to-do, and what it means.
type Todo struct {
	// TaskState has the fields that a to-do can say. Position is 0 if it gives no order.
	domain.TaskState
	UID, ParentUID string
	// Zone is that of its due time, or else the user's.
	Zone *time.Location
	// Completions are the occurrences of its series that it marks as done, the earliest first.
	Completions []Completion
	// OnlyOccurrences is set if it has those and no series.
	OnlyOccurrences bool
	// Calendar is all of it.
	Calendar *ical.Component

	main *ical.Component
	// labels are as written, and may be too long or too many.
	labels string
}

// Completion is one occurrence that has been done.
type Completion struct {
	Due domain.Due
	At  time.Time
	// Content is empty unless it has notes of its own.
	Content string
}

// Parse reads what a client sends. A time with no zone is in the one given.
func Parse(text string, zone *time.Location) (*Todo, error) {
	calendar, err := decode(text)
	if err != nil {
		return nil, err
	}
	zones := map[string]bool{}
	if collectZones(calendar, zones); len(zones) > maxZones {
		return nil, malformed("it names more than %d time zones", maxZones)
	}
	return read(calendar, zone)
}

func read(calendar *ical.Component, zone *time.Location) (*Todo, error) {
	t := &Todo{Calendar: calendar, Zone: zone}
	var occurrences []*ical.Component
	for _, c := range calendar.Children {
		switch uid := strings.TrimSpace(Text(value(c, ical.PropUID))); {
		case c.Name == ical.CompEvent, c.Name == ical.CompJournal, c.Name == ical.CompFreeBusy:
			return nil, ErrNotATodo
		case c.Name != ical.CompToDo:
		case uid == "" || len(uid) > maxUID || uid != cmp.Or(t.UID, uid):
			return nil, malformed("it needs one UID, of at most %d bytes", maxUID)
		case c.Props.Get(ical.PropRecurrenceID) != nil:
			t.UID, occurrences = uid, append(occurrences, c)
		case t.main != nil:
			return nil, malformed("it has the same to-do twice")
		default:
			t.UID, t.main = uid, c
		}
	}
	if t.OnlyOccurrences = t.main == nil; t.OnlyOccurrences {
		if len(occurrences) == 0 {
			return nil, ErrNotATodo
		}
		t.main = occurrences[0]
	}
	times := &timeReader{calendar: calendar, zone: zone, marksTimes: strings.Contains(word(calendar, ical.PropProductID), "TASKS.ORG")}
	t.readFields(times)
	if len(t.ParentUID) > maxUID {
		return nil, malformed("its parent's UID has more than %d bytes", maxUID)
	}
	t.readCompletions(times, occurrences)
	return t, times.err
}

func (t *Todo) readFields(times *timeReader) {
	c := t.main
	t.Title = domain.CleanLine(Text(value(c, ical.PropSummary)))
	t.Content = domain.CleanText(Text(value(c, ical.PropDescription)))
	var labels strings.Builder
	for _, prop := range c.Props[ical.PropCategories] {
		labels.WriteString(Text(prop.Value) + ",")
	}
	t.labels = labels.String()
	t.Labels, _ = domain.ParseLabels(t.labels) // Check reports it.
	switch n, _ := strconv.Atoi(word(c, ical.PropPriority)); {
	case n > 5:
		t.Priority = domain.PriorityLow
	case n == 5:
		t.Priority = domain.PriorityMedium
	case n > 0:
		t.Priority = domain.PriorityHigh
	}
	if t.Done = isDone(c); t.Done {
		t.DoneAt = times.of(c, ical.PropCompleted).At
	}
	if i := slices.IndexFunc(c.Props[ical.PropRelatedTo], isParent); i >= 0 {
		t.ParentUID = strings.TrimSpace(Text(c.Props[ical.PropRelatedTo][i].Value))
	}
	if order, err := strconv.ParseInt(word(c, taskfile.PropSortOrder), 10, 64); err == nil {
		t.Position = positionOf(order)
	}
	// A rule that a task cannot have, such as an hourly one, is only kept.
	t.Repeat, _ = domain.ParseRepeat(value(c, ical.PropRecurrenceRule))
	t.Repeat.AfterCompletion = false
	t.Start, t.Due = times.schedule(c)
	t.Zone = times.zoneOf(cmp.Or(c.Props.Get(ical.PropDue), c.Props.Get(ical.PropDateTimeStart)))
	_, t.Reminder = times.reminder(c)
}

// Check returns a [domain.Invalid] if its labels cannot be a task's.
func (t *Todo) Check() error {
	problems := domain.Invalid{}
	_, problem := domain.ParseLabels(t.labels)
	problems.Add(domain.FieldLabels, problem)
	return problems.Err()
}

// readCompletions takes the occurrences that are done out of the calendar, since each becomes a task of its own.
func (t *Todo) readCompletions(times *timeReader, occurrences []*ical.Component) {
	for _, c := range occurrences {
		if !isDone(c) || (t.Repeat.IsZero() && !t.OnlyOccurrences) {
			continue
		}
		// An occurrence is named by its start, and is due as long after that as the first one is.
		named, first := times.of(c, ical.PropRecurrenceID), cmp.Or(times.of(t.main, ical.PropDateTimeStart), t.Due)
		due := cmp.Or(t.Due, named)
		if days := int(named.DayIn(t.Zone).UTC().Sub(first.DayIn(t.Zone).UTC()).Hours() / 24); !first.IsZero() {
			due = due.MovedTo(due.DayIn(t.Zone).AddDays(days), t.Zone)
		}
		content := domain.CleanText(Text(value(c, ical.PropDescription)))
		if content == t.Content {
			content = ""
		}
		if due.Valid() {
			t.Completions = append(t.Completions, Completion{due, times.of(c, ical.PropCompleted).At, content})
		}
		if c != t.main {
			t.Calendar.Children = slices.DeleteFunc(t.Calendar.Children, func(other *ical.Component) bool { return other == c })
		}
	}
	slices.SortFunc(t.Completions, func(a, b Completion) int { return CompareDues(a.Due, b.Due) })
}

// CompareDues orders two dues of one series. No due comes before any.
func CompareDues(a, b domain.Due) int {
	return cmp.Or(a.DayIn(time.UTC).Compare(b.DayIn(time.UTC)), a.At.Compare(b.At))
}

// ReportsCompletions reports whether it comes from a program that says so when a repeat is done. Others, such as
// Tasks.org, only move the due date on.
func (t *Todo) ReportsCompletions() bool {
	product := word(t.Calendar, ical.PropProductID)
	return slices.ContainsFunc([]string{"APPLE", "MOZILLA", "TODOMAN", "TECHBEE", "EM CLIENT"}, func(name string) bool {
		return strings.Contains(product, name)
	})
}

// ModifiedAt is when the client last changed it, or zero.
func (t *Todo) ModifiedAt() time.Time {
	at, _ := time.Parse(taskfile.LocalLayout+"Z", word(t.main, ical.PropLastModified))
	return at
}

// isDone goes by the status, since a to-do that was reopened may keep its other marks.
func isDone(c *ical.Component) bool {
	if status := word(c, ical.PropStatus); status != "" {
		return status == "COMPLETED" || status == "CANCELLED"
	}
	return value(c, ical.PropCompleted) != "" || word(c, ical.PropPercentComplete) == "100"
}

func isParent(prop ical.Prop) bool {
	return strings.EqualFold(cmp.Or(prop.Params.Get(ical.ParamRelationshipType), "PARENT"), "PARENT")
}

// positionOf turns a client's order round, as the lowest comes first there. No number gives 0, which is no position.
func positionOf(order int64) domain.ManualPosition {
	if order >= 0 {
		order++
	}
	return domain.ParsePosition(strconv.FormatInt(-order, 10))
}

func orderOf(position domain.ManualPosition) string {
	if position < 0 {
		position++
	}
	return strconv.FormatInt(-int64(position), 10)
}
