package importer

import (
	"cmp"
	"strings"
	"time"

	"todolist/domain"
	"todolist/internal/transfer/taskfile"
)

// tickSchedule reads the dates and the reminders. A task with only a start date is due then.
func (r *tableReader) tickSchedule(t *rowTask, row tableRow) {
	dueColumn, startColumn := r.column("due date"), r.column("start date")
	if row.cell(dueColumn) == "" {
		dueColumn = startColumn
	}
	zone, start := r.zoneOf(t), r.tickDate(t, row, startColumn)
	if t.Due = r.tickDate(t, row, dueColumn); t.Due.IsZero() && !isNothing(row.cell(dueColumn)) {
		r.keep(t, row, dueColumn, NoteUnreadDate)
	}
	// A span of whole days ends at the midnight after its last.
	if r.tickFlag(row, "is all day") && !start.IsZero() && start.Day.Compare(t.Due.Day) < 0 {
		t.Due = domain.DueOn(t.Due.Day.AddDays(-1))
	}
	if t.Due.Timed() && r.tickFlag(row, "is floating") {
		zone, t.zone = r.Now.Location(), nil
	}
	if text := row.cell(startColumn); text != row.cell(dueColumn) {
		t.startOn(start, zone, r.heading(startColumn), text)
	}
	// TickTick counts reminders from the start.
	for _, trigger := range splitNames(r.get(row, "reminder"), ",;\n", "") {
		offset, ok := taskfile.ParseOffset(strings.TrimPrefix(trigger, "TRIGGER:"))
		if !ok || !t.remindAfter(cmp.Or(start, t.Due), offset, zone) {
			t.keepReminder(r.heading(r.column("reminder")), trigger)
		}
	}
}

func (r *tableReader) tickFlag(row tableRow, name string) bool {
	yes, _ := parseYesNo(r.get(row, name))
	return yes
}

// tickDate is zero for a cell that is no date. A whole day is written as its midnight, in UTC.
func (r *tableReader) tickDate(t *rowTask, row tableRow, column int) domain.Due {
	m, ok := parseMoment(row.cell(column), r.order)
	zone := r.zoneOf(t)
	switch date := m.due(zone); {
	case !ok:
		return domain.Due{}
	case date.Timed() && r.tickFlag(row, "is all day"):
		return domain.DueOn(domain.DateOf(m.in(time.UTC).In(zone)))
	case date.Timed() && r.tickFlag(row, "is floating"):
		// It is at the same time on the clock, wherever one is.
		shown := date.At.In(zone)
		return domain.DueAt(domain.DateOf(shown).At(domain.ClockOf(shown), r.Now.Location()))
	default:
		return date
	}
}
