package views

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"todolist/domain"
	"todolist/domain/quickadd"
	"todolist/views/route"
)

// ChooseName is the field that sets a choice, and ClearName the one that clears it. [RemoveName] does so too, but
// a button of that name would hide the form's own remove method from the script.
const (
	ChooseName = "choose"
	ClearName  = "clear"
)

// OverdueIDs stands, in a chooser's address, for the ids of all the view's overdue tasks.
const OverdueIDs = "overdue"

// chooser is a field that can be set on the focused task or the selection, without the form.
type chooser struct {
	Field     domain.Field
	Icon, Key string
}

var choosers = []chooser{
	{domain.FieldDue, "calendar", "d"},
	{domain.FieldPriority, "flag", "p"},
	{domain.FieldLabels, "label", "l"},
	{domain.FieldAssignees, "person", "a"},
	{domain.FieldList, "folder", "m"},
}

// HasChooser reports whether the field has one.
func HasChooser(field domain.Field) bool {
	return slices.ContainsFunc(choosers, func(c chooser) bool { return c.Field == field })
}

// ChoosePath is the address of a field's chooser for those tasks, beside the place's list.
func ChoosePath(place route.Place, field domain.Field, ids ...int64) string {
	return place.Open(route.TasksSet, 0).Path(FieldName, string(field), IDsName, domain.JoinIDs(ids))
}

// Choosing is the state of a chooser.
type Choosing struct {
	Place route.Place
	Field domain.Field
	Tasks []*domain.Task
	// Text narrows the choices, or is a date or a new label.
	Text string
	// Labels are those that the viewer can see.
	Labels []*domain.Label
	// Month is any day of the month that the date picker shows, or zero for that of the due date.
	Month domain.Date
	Form
}

type choice struct {
	Label, Note string
	// Name is a person's username, which finds them as their label does.
	Name string
	// Value is set, or cleared if Remove.
	Value  string
	Remove bool
	// Widens is set for a list in which more people would see a task.
	Widens bool
	match  domain.NameMatch
}

const maxChoices = 50

func (c Choosing) choices(v *Viewer) []choice {
	var all []choice
	switch c.Field {
	case domain.FieldDue:
		return c.dueChoices(v)
	case domain.FieldPriority:
		for i, priority := range domain.Priorities {
			all = append(all, choice{Label: v.priority(priority), Note: strconv.Itoa(i + 1), Value: priority.String()})
		}
	case domain.FieldLabels:
		for _, label := range c.Labels {
			carries := func(t *domain.Task) bool { return len(domain.WithoutLabel(t.Labels, label.Name)) < len(t.Labels) }
			all = append(all, c.toggle(v, label.Name, label.Name, carries))
		}
	case domain.FieldAssignees:
		all = c.peopleChoices(v)
	case domain.FieldList:
		for _, list := range v.Team.ListsFor(v.User, domain.ListAdd) {
			ch := choice{Label: v.ListName(list), Value: strconv.FormatInt(list.ID, 10)}
			if ch.Widens = !c.every(func(t *domain.Task) bool { return !v.Team.Widens(t.List, list) }); ch.Widens {
				ch.Note = v.T("choose.wider")
			}
			all = append(all, ch)
		}
	}
	return c.narrow(v, all)
}

// narrow keeps the choices that match the text, best first. Among equals, those already set come first.
func (c Choosing) narrow(v *Viewer, all []choice) []choice {
	text := strings.TrimLeft(c.Text, "#@+")
	for i, ch := range all {
		all[i].match = min(domain.MatchName(ch.Label, text), domain.MatchName(cmp.Or(ch.Name, ch.Label), text))
		if ch.Note == text && text != "" {
			all[i].match = domain.MatchesExactly
		}
	}
	unset := func(ch choice) int { return slices.Index([]bool{ch.Remove && c.Field != domain.FieldDue, true}, true) }
	all = slices.DeleteFunc(all, func(ch choice) bool { return ch.match == domain.MatchesNot })
	slices.SortStableFunc(all, func(a, b choice) int { return cmp.Or(cmp.Compare(a.match, b.match), unset(a)-unset(b)) })
	all = all[:min(len(all), maxChoices)]
	if c.Field == domain.FieldLabels && text != "" && (len(all) == 0 || all[0].match != domain.MatchesExactly) {
		all = append(all, choice{Label: text, Note: v.T("choose.new_label"), Value: text})
	}
	return all
}

// toggle removes what every task has, and otherwise adds it.
func (c Choosing) toggle(v *Viewer, label, value string, has func(*domain.Task) bool) choice {
	if c.every(has) {
		return choice{Label: label, Note: v.T("choose.remove"), Value: value, Remove: true}
	}
	return choice{Label: label, Value: value}
}

func (c Choosing) every(holds func(*domain.Task) bool) bool {
	return !slices.ContainsFunc(c.Tasks, func(t *domain.Task) bool { return !holds(t) })
}

// peopleChoices are the viewer, then everyone else who can see at least one of the tasks.
func (c Choosing) peopleChoices(v *Viewer) (all []choice) {
	onEveryTask := func(user *domain.User) bool {
		return c.every(func(t *domain.Task) bool { return slices.Contains(t.Assignees, user.ID) })
	}
	for _, user := range v.Team.Assignable(onEveryTask) {
		if c.every(func(t *domain.Task) bool { return !domain.Can(user, domain.TaskView, t) }) {
			continue
		}
		ch := c.toggle(v, user.Name(), strconv.FormatInt(user.ID, 10), func(t *domain.Task) bool { return slices.Contains(t.Assignees, user.ID) })
		if ch.Name = user.Username; user.DisplayName != "" {
			ch.Note = cmp.Or(ch.Note, "@"+user.Username)
		}
		if user.ID == v.User.ID {
			all = slices.Insert(all, 0, ch)
		} else {
			all = append(all, ch)
		}
	}
	return all
}

func (c Choosing) dueChoices(v *Viewer) (all []choice) {
	if due, repeat, ok := quickadd.ParseWhen(c.Text, quickadd.Options{Language: v.Code, Now: v.Now}); ok {
		typed := choice{Label: v.due(due, v.fullDay), Value: c.Text}
		if !repeat.IsZero() {
			typed.Note = v.repeat(repeat)
		}
		return []choice{typed}
	}
	today := v.today()
	monday := today.AddDays(7 - int(today.UTC().Weekday()+7-time.Monday)%7)
	// On a Sunday, next week begins tomorrow.
	for i, day := range slices.Compact([]domain.Date{today, today.AddDays(1), monday}) {
		label := v.T([]string{"day.today", "day.tomorrow", "day.next_week"}[i])
		all = append(all, choice{Label: label, Note: v.fullDay(day), Value: day.String()})
	}
	return c.narrow(v, append(all, choice{Label: v.T("due_filter.none"), Value: "due", Remove: true}))
}

// nothingFor names the text that gave no choice.
func (c Choosing) nothingFor(v *Viewer) string {
	switch {
	case c.Text == "":
		return v.T("choose.type_a_label")
	case c.Field == domain.FieldDue:
		return v.Problem(*domain.Naming(domain.NotADate, c.Text))
	}
	return v.Problem(*domain.Naming(domain.NoSuchName, c.Text))
}
