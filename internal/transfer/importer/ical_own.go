package importer

import (
	"strconv"
	"strings"

	"todolist/domain"
	"todolist/internal/transfer/taskfile"
)

func isOwnCalendar(calendar *icalComponent) bool {
	return calendar.get("PRODID").text() == taskfile.ProductID
}

// eachICalEntry is [eachICalComponent], but gives each task of the product's own export with the checklist that
// follows it. So these items, of which there may be any number, are not held from one pass to the next.
func eachICalEntry(j *job, each func(calendar, c *icalComponent) error) error {
	var calendar, task *icalComponent
	flush := func() error {
		if task == nil {
			return nil
		}
		defer func() { task = nil }()
		return each(calendar, task)
	}
	// An item has no comments, so two tasks' are never held at once.
	err := eachICalComponent(j, flush, func(in, c *icalComponent) error {
		if task != nil && isNextItem(task, c) {
			task.checklist = append(task.checklist, icalItemOf(c))
			return nil
		}
		if err := flush(); err != nil {
			return err
		}
		if c.name != "VTODO" || !isOwnCalendar(in) || isExportedItem(c) {
			return each(in, c)
		}
		calendar, task = in, c
		return nil
	})
	if err != nil {
		return err
	}
	return flush()
}

// isExportedItem tells a checklist item of the product's export from a subtask, whichever program has saved it since.
func isExportedItem(c *icalComponent) bool {
	rest, marked := strings.CutPrefix(strings.TrimSpace(c.get("UID").text()), "item-")
	number, task, _ := strings.Cut(rest, "-")
	return marked && digits(number) > 0 && task != "" && task == c.parentUID()
}

// isNextItem reports whether a component is the task's next checklist item, as the export wrote it.
func isNextItem(task, c *icalComponent) bool {
	uid, count := task.get("UID").value, len(task.checklist)
	return c.name == "VTODO" && count < domain.MaxItems && c.get("RELATED-TO").value == uid &&
		c.get("UID").value == "item-"+strconv.Itoa(count+1)+"-"+uid && len(c.alarms) == 0 &&
		!c.isCancelled() && icalItemOf(c).details == "" && len(c.get("SUMMARY").value) <= 4*domain.MaxItem
}

// ownSchedule reads the start that the product's export gives a repeating task only because a rule needs one.
// A whole day is written from its first second to its last, in no zone.
func ownSchedule(due, start, duration, rule *icalProp) {
	if duration.value == taskfile.NoDuration && due.value == "" {
		*due, *duration = *start, icalProp{}
	}
	if day, whole := strings.CutSuffix(start.value, taskfile.DayStart); whole && due.value == day+taskfile.DayEnd && len(due.params) == 0 {
		due.value, rule.value = day, strings.TrimSuffix(rule.value, taskfile.DayEnd)
	}
	if due.value != "" {
		*start = *due
	}
}
