package views

import (
	"cmp"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"todolist/domain"
)

// The controls that make up a due date and a repeat, besides the one named after the field itself.
const (
	dueTime       domain.Field = "due_time"
	dueInstant    domain.Field = "due_instant"
	repeatEvery   domain.Field = "repeat_every"
	repeatDays    domain.Field = "repeat_days"
	repeatNth     domain.Field = "repeat_nth"
	repeatWeekday domain.Field = "repeat_weekday"
	repeatDay     domain.Field = "repeat_day"
	repeatRule    domain.Field = "repeat_rule"
)

// fieldOfControl gives the field that each of those belongs to.
var fieldOfControl = map[domain.Field]domain.Field{
	dueTime: domain.FieldDue, dueInstant: domain.FieldDue,
	repeatEvery: domain.FieldRepeat, repeatDays: domain.FieldRepeat, repeatNth: domain.FieldRepeat,
	repeatWeekday: domain.FieldRepeat, repeatDay: domain.FieldRepeat, repeatRule: domain.FieldRepeat,
}

// TaskValues returns a task as the controls of its form hold it. [Form.TaskInput] is the way back.
func TaskValues(s *domain.TaskState, zone *time.Location) url.Values {
	values := url.Values{}
	set := func(field domain.Field, texts ...string) { values[TaskGroup.Name(field)] = texts }
	for field, text := range s.Input() {
		set(field, text)
	}
	set(domain.FieldAssignees, strings.Split(domain.JoinIDs(s.Assignees), ",")...)
	set(domain.FieldDue, s.Due.DayIn(zone).String())
	set(dueTime, clockText(s.Due, zone))
	set(dueInstant, s.Due.String())

	choice := s.Repeat.Choice()
	var days []string
	for _, day := range choice.Days {
		days = append(days, strconv.Itoa(int(day)))
	}
	set(domain.FieldRepeat, string(choice.Kind))
	set(repeatEvery, choice.Every)
	set(repeatDays, days...)
	set(repeatWeekday, days...)
	set(repeatNth, strconv.Itoa(choice.Nth))
	set(repeatDay, strconv.Itoa(choice.MonthDay))
	set(repeatRule, choice.Custom)
	return values
}

func clockText(due domain.Due, zone *time.Location) string {
	if !due.Timed() {
		return ""
	}
	return strings.TrimSuffix(due.At.In(zone).Format(time.TimeOnly), ":00")
}

// dueText keeps the instant that the form was drawn with while its controls still show it.
// They alone cannot tell apart the two times that clocks show twice.
func dueText(input domain.TaskInput, zone *time.Location) string {
	day, clock := input[domain.FieldDue], input[dueTime]
	if drawn, _ := domain.ParseDue(input[dueInstant]); drawn.DayIn(zone).String() == day && clockText(drawn, zone) == clock {
		return drawn.String()
	}
	return domain.LocalDueText(day, clock, zone)
}

// FillTask gives the fields that were not sent the values that the task has.
func (f *Form) FillTask(s *domain.TaskState, zone *time.Location) {
	sent := f.Group(TaskGroup)
	f.Fill(TaskGroup, nil)
	for name, texts := range TaskValues(s, zone) {
		if _, isSent := sent[fieldOf(name)]; !isSent {
			f.Values[name] = texts
		}
	}
}

// DropTaskField removes all the controls of one field from a form that was sent.
func (f *Form) DropTaskField(field domain.Field) {
	for name := range f.Values {
		if fieldOf(name) == field {
			f.Values.Del(name)
		}
	}
}

// fieldOf is the task's field that a control belongs to, or empty.
func fieldOf(name string) domain.Field {
	rest, isTask := strings.CutPrefix(name, string(TaskGroup)+"[")
	if control := domain.Field(strings.TrimSuffix(rest, "]")); isTask {
		return cmp.Or(fieldOfControl[control], control)
	}
	return ""
}

// TaskInput reads the task's fields that were sent. A time is read in the given zone.
func (f *Form) TaskInput(zone *time.Location) domain.TaskInput {
	input := domain.TaskInput(f.Group(TaskGroup))
	all := func(field domain.Field) []string { return f.Values[TaskGroup.Name(field)] }
	replace := func(field domain.Field, text string) {
		if _, sent := input[field]; sent {
			input[field] = text
		}
	}
	replace(domain.FieldDue, dueText(input, zone))
	replace(domain.FieldAssignees, strings.Join(all(domain.FieldAssignees), ","))
	// An unticked box sends nothing, so an empty hidden field of the same name stands before it.
	replace(domain.FieldPlain, strings.Join(all(domain.FieldPlain), ""))

	choice := domain.RepeatChoice{Kind: domain.RepeatKind(input[domain.FieldRepeat]), Every: input[repeatEvery], Custom: input[repeatRule]}
	choice.Nth, _ = strconv.Atoi(input[repeatNth]) // The rule that a bad number makes is refused by name.
	choice.MonthDay, _ = strconv.Atoi(input[repeatDay])
	days := all(repeatDays)
	if choice.Kind == domain.RepeatMonthlyWeekday {
		days = all(repeatWeekday)
	}
	for _, text := range days {
		if day, err := strconv.Atoi(text); err == nil && day >= 0 && day < 7 {
			choice.Days = append(choice.Days, time.Weekday(day))
		}
	}
	if slices.Contains(domain.RepeatKinds, choice.Kind) { // Anything else may be a rule itself.
		replace(domain.FieldRepeat, choice.Text())
	}
	return input
}
