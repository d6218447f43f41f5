package handlers

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"todolist/domain"
	"todolist/domain/quickadd"
	"todolist/views"
	"todolist/views/route"
)

// chooserForm answers the palette, which asks with a header of its own, with the choices alone.
func chooserForm(r *request) error {
	c := views.Choosing{Place: r.place(), Text: domain.CleanSearch(r.c.Query(views.FindName)), Form: r.form}
	field, ids, err := r.chosenFor()
	if err != nil {
		return err
	}
	tasks, err := r.reader.Selection(r.ctx, ids)
	if err != nil || len(tasks) == 0 {
		return cmp.Or(err, domain.ErrNotFound)
	}
	c.Field, c.Tasks = field, tasks
	if month, ok := domain.ParseDate(r.c.Query(views.MonthName)); ok {
		c.Month = month
	}
	if !slices.ContainsFunc(tasks, func(t *domain.Task) bool { return r.viewer().Can(domain.TaskEdit, t) }) {
		return domain.ErrForbidden
	}
	if field == domain.FieldLabels {
		if c.Labels, err = r.reader.Labels(r.ctx); err != nil {
			return err
		}
	}
	if r.c.Get(choicesHeader) != "" {
		return r.render(views.Choices(r.viewer(), c))
	}
	return r.showPane(views.ChooserPane(r.viewer(), c))
}

func choose(r *request) error {
	field, ids, err := r.chosenFor()
	if err != nil {
		return err
	}
	operation, problem := r.chosenOperation(field)
	if problem != nil {
		return domain.Invalid{field: *problem}
	}
	outcome, err := r.Tasks.Bulk(r.ctx, r.caller(), ids, operation)
	if err != nil {
		return err
	}
	place := r.originPlace()
	if len(ids) == 1 && strings.HasPrefix(r.origin(), route.TasksSet.Path()) {
		place = place.Open(route.Task, ids[0]) // The chooser's pane gives way to the task's.
	}
	if day, ok := domain.ParseDate(r.value(views.ChooseName)); ok && place.Query.Shown().Calendar() && len(outcome.Changed) > 0 {
		return r.returnTo(place, &views.Flash{
			Key: "flash.moved", Name: r.viewer().Day(day.UTC(), r.viewer().Now), Count: len(outcome.Changed), Skipped: outcome.Skipped, Undo: outcome.Action,
		})
	}
	return r.report(place, "flash.changed", outcome)
}

// chosenFor reads from the address which field is being set, and on which tasks.
func (r *request) chosenFor() (field domain.Field, ids []int64, err error) {
	field = domain.Field(r.c.Query(views.FieldName))
	if r.c.Query(views.IDsName) == views.OverdueIDs && field == domain.FieldDue {
		if err = r.read(); err == nil {
			ids, err = r.reader.Overdue(r.ctx, r.place().Query)
		}
		return field, ids, err
	}
	ids, ok := domain.SplitIDs(r.c.Query(views.IDsName))
	if !ok || !views.HasChooser(field) {
		return "", nil, domain.ErrNotFound
	}
	return field, ids, nil
}

func (r *request) chosenOperation(field domain.Field) (operation domain.Operation, problem *domain.Problem) {
	value, present := r.value(views.ChooseName), true
	for _, name := range []string{views.ClearName, views.RemoveName} {
		if r.form.Values.Has(name) {
			value, present = r.value(name), false
		}
	}
	switch field {
	case domain.FieldDue:
		if !present {
			return domain.Schedule(domain.Due{}, domain.Repeat{}), nil
		}
		due, repeat, ok := quickadd.ParseWhen(value, quickadd.Options{Language: r.viewer().Code, Now: r.viewer().Now})
		if !ok {
			return operation, domain.Naming(domain.NotADate, value)
		}
		return r.scheduling(due, repeat)
	case domain.FieldPriority:
		priority, problem := domain.ParsePriority(value)
		return domain.Prioritize(priority), problem
	case domain.FieldLabels:
		labels, problem := domain.ParseLabels(value)
		return domain.SetLabels(labels, present), problem
	}
	id, ok := route.ParseID(value)
	switch {
	case !ok:
		return operation, &domain.Problem{Code: domain.NotAChoice}
	case field == domain.FieldList:
		return domain.MoveTo(id), nil
	}
	return domain.SetAssignee(id, present), nil
}

// scheduling adds to a due date and a repeat what the calendar's own fields say, where they have been changed.
func (r *request) scheduling(due domain.Due, repeat domain.Repeat) (operation domain.Operation, problem *domain.Problem) {
	clock, rule := r.value(views.TimeName), r.value(views.RepeatingName)
	newTime := clock != r.value(views.DrawnTimeName) && !due.Day.IsZero()
	if newTime {
		if due, problem = domain.ParseDue(domain.LocalDueText(due.Day.String(), clock, r.viewer().Now.Location())); problem != nil {
			return operation, problem
		}
	}
	if rule != "" && rule != views.NoRepeat {
		repeat, problem = domain.ParseRepeat(rule)
	}
	schedule := domain.Schedule(due, repeat)
	return domain.Operation{Needs: schedule.Needs, Apply: func(s *domain.TaskState, now time.Time) {
		if schedule.Apply(s, now); newTime {
			s.Due = due
		}
		if rule == views.NoRepeat {
			s.Repeat = domain.Repeat{}
		}
	}}, problem
}
