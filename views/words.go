package views

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"todolist/domain"
)

// ListName is a list's name. The default list has one in each language.
func (v *Viewer) ListName(list *domain.List) string {
	if !v.Can(domain.ListView, list) {
		return v.T("lists.hidden")
	}
	return cmp.Or(list.Name, v.T("lists.default"))
}

func (v *Viewer) personName(person *domain.Person) string {
	if person == nil {
		return v.T("task.anonymous")
	}
	if user := v.Team.User(person.ID); user != nil {
		return user.Name()
	}
	return person.Username
}

func (v *Viewer) userName(id int64) string {
	if user := v.Team.User(id); user != nil {
		return user.Name()
	}
	return v.personName(nil)
}

func (v *Viewer) userNames(ids []int64) string {
	names := make([]string, len(ids))
	for i, id := range ids {
		names[i] = v.userName(id)
	}
	return strings.Join(names, ", ")
}

func (v *Viewer) today() domain.Date {
	return domain.DateOf(v.Now)
}

// nearDay names a day as people do: by its distance or its weekday when it is near, else by its date.
func (v *Viewer) nearDay(day domain.Date) string {
	switch days := int(day.UTC().Sub(v.today().UTC()).Hours() / 24); {
	case days == -1:
		return v.T("day.yesterday")
	case days == 0:
		return v.T("day.today")
	case days == 1:
		return v.T("day.tomorrow")
	case days > 1 && days < 7:
		return v.weekday(day.UTC().Weekday())
	}
	return v.Day(day.UTC(), v.Now)
}

// weekday starts with a capital, for use on its own.
func (v *Viewer) weekday(day time.Weekday) string {
	return capitalized(v.Weekday(day))
}

// capitalized is for the catalogues' own words, which start with an ASCII letter.
func capitalized(text string) string {
	return strings.ToUpper(text[:1]) + text[1:]
}

// fullDay is a day with its weekday, as in "Friday, Mar 12".
func (v *Viewer) fullDay(day domain.Date) string {
	return v.weekday(day.UTC().Weekday()) + v.T("format.after_weekday") + v.Day(day.UTC(), v.Now)
}

// due writes a due date, with its day named by nearDay or fullDay.
func (v *Viewer) due(due domain.Due, name func(domain.Date) string) string {
	text := name(due.DayIn(v.Now.Location()))
	if due.Timed() {
		text += v.T("format.at") + v.Clock(v.local(due.At))
	}
	return text
}

func (v *Viewer) overdue(task *domain.Task) bool {
	return !task.Done && task.Due.Overdue(v.Now)
}

func (v *Viewer) priority(priority domain.Priority) string {
	return v.T("priority." + priority.String())
}

func (v *Viewer) reminder(reminder domain.Reminder) string {
	switch minutes := *reminder.Minutes(); {
	case minutes == 0:
		return v.T("reminder.on_the_day")
	case minutes%(24*60) == 0:
		return v.N("reminder.days", minutes/(24*60))
	case minutes%60 == 0:
		return v.N("reminder.hours", minutes/60)
	default:
		return v.N("reminder.minutes", minutes)
	}
}

// repeat describes a repeat in words, or gives its rule where there are none for it.
func (v *Viewer) repeat(repeat domain.Repeat) string {
	choice := repeat.Choice()
	if choice.Kind == domain.RepeatCustom {
		return repeat.String()
	}
	every, _ := strconv.Atoi(choice.Every) // Empty is 1.
	text := v.N("every."+string(choice.Kind), max(every, 1))
	var days []string
	for _, day := range choice.Days {
		days = append(days, v.Weekday(day))
	}
	switch {
	case choice.Kind == domain.RepeatMonthlyWeekday:
		return text + v.T("repeat.on_nth", "Nth", v.T("nth."+nthKey(choice.Nth)), "Day", strings.Join(days, ", "))
	case choice.Kind == domain.RepeatWeekly && len(days) > 0:
		return text + v.T("repeat.on_days", "Days", strings.Join(days, ", "))
	case choice.MonthDay < 0:
		return text + v.T("repeat.on_last_day")
	case choice.MonthDay > 0:
		return text + v.T("repeat.on_day", "Day", choice.MonthDay)
	}
	return text
}

func nthKey(nth int) string {
	if nth < 0 {
		return "last"
	}
	return strconv.Itoa(nth)
}

// fieldText is one field of a task in the viewer's words. It is empty when the field is not set.
func (v *Viewer) fieldText(field domain.Field, s *domain.TaskState) string {
	switch {
	case field == domain.FieldDue && !s.Due.IsZero():
		return v.due(s.Due, v.fullDay)
	case field == domain.FieldRepeat && s.Repeat.Rule != "":
		return v.repeat(s.Repeat)
	case field == domain.FieldPriority && s.Priority != domain.PriorityNone:
		return v.priority(s.Priority)
	case field == domain.FieldReminder && s.Reminder != "":
		return v.reminder(s.Reminder)
	case field == domain.FieldStart && !s.Start.IsZero():
		return v.fullDay(s.Start)
	case field == domain.FieldSection && s.SectionID != 0:
		if section := v.Team.Section(s.SectionID); section != nil && v.Can(domain.ListView, v.Team.List(section.ListID)) {
			return section.Name
		}
		return v.T("section.another")
	case field == domain.FieldList:
		return v.ListName(v.Team.List(s.ListID))
	case field == domain.FieldAssignees:
		return v.userNames(s.Assignees)
	case field == domain.FieldPlain && s.Plain:
		return v.T("task.plain")
	case field == domain.FieldPriority || field == domain.FieldPlain:
		return ""
	}
	return s.Input()[field]
}

// menuCount writes a count that stops at the menu's limit.
func (v *Viewer) menuCount(n int) string {
	if n > domain.MenuCountLimit {
		return v.Number(domain.MenuCountLimit) + "+"
	}
	return v.count(n)
}

// count writes a count for the menu, where nothing stands for zero.
func (v *Viewer) count(n int) string {
	if n == 0 {
		return ""
	}
	return v.Number(n)
}
