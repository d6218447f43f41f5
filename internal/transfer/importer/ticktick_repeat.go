package importer

import (
	"slices"
	"strings"

	"todolist/domain"
)

// tickRepeat reads an RRULE to which TickTick may have added TT_SKIP. What a rule cannot skip, such as public
// holidays, is kept and reported.
func (r *tableReader) tickRepeat(t *rowTask, row tableRow) {
	column := r.column("repeat")
	parts := strings.Split(strings.TrimPrefix(strings.ToUpper(row.cell(column)), "RRULE:"), ";")
	at := slices.IndexFunc(parts, func(part string) bool { return strings.HasPrefix(part, "TT_SKIP=") })
	if at < 0 {
		r.readRepeat(t, row, column)
		return
	}
	skip := parts[at]
	skipped := splitNames(strings.TrimPrefix(skip, "TT_SKIP="), ",", "")
	repeat, problem := domain.ParseRepeat(strings.Join(slices.Delete(parts, at, at+1), ";"))
	if problem != nil || repeat.IsZero() {
		r.keep(t, row, column, NoteUnreadRepeat)
		return
	}
	everyDay := strings.HasPrefix(repeat.Rule, "FREQ=DAILY") && !strings.Contains(repeat.Rule, "INTERVAL=") && !strings.Contains(repeat.Rule, "BY")
	if weekend := slices.Index(skipped, "WEEKEND"); weekend >= 0 && everyDay {
		repeat, _ = domain.ParseRepeat(strings.Replace(repeat.Rule, "FREQ=DAILY", domain.RepeatChoice{Kind: domain.RepeatWeekdays}.Text(), 1))
		skipped = slices.Delete(skipped, weekend, weekend+1)
	}
	if t.Repeat = repeat; len(skipped) > 0 {
		t.kept = append(t.kept, r.labelled(row, column))
		r.note(row.line, NoteKeptField, "TT_SKIP="+strings.Join(skipped, ","))
	}
	t.former = append(t.former, func(then *recordDraft) { then.Repeat = domain.Repeat{} })
}
