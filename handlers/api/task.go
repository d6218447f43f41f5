package api

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"

	"todolist/domain"
)

// Task is a task as the API gives it.
type Task struct {
	ID              int64      `json:"id"`
	Title           string     `json:"title"`
	Content         string     `json:"content" doc:"Markdown, unless plain is true."`
	Plain           bool       `json:"plain"`
	Done            bool       `json:"done"`
	Due             *string    `json:"due" doc:"A day, or an RFC 3339 instant in UTC." example:"2031-04-15"`
	Start           *string    `json:"start" doc:"The day until which it stays out of My day." example:"2031-04-01"`
	Recurrence      *string    `json:"recurrence" doc:"An RFC 5545 RRULE." example:"FREQ=WEEKLY;BYDAY=MO"`
	AfterCompletion bool       `json:"recurrence_after_completion" doc:"The recurrence counts from the day of completion."`
	Reminder        *int       `json:"reminder_minutes" doc:"How long ahead of its due time it reminds. An all-day task counts from 09:00."`
	Priority        priority   `json:"priority"`
	Labels          []string   `json:"labels" nullable:"false"`
	Owner           *string    `json:"owner" doc:"A username, or null for an anonymous task."`
	Assignees       []string   `json:"assignees" nullable:"false" doc:"Usernames."`
	List            int64      `json:"list" doc:"The id of its list."`
	Section         *int64     `json:"section" doc:"The id of one of its list's sections."`
	Parent          *int64     `json:"parent" doc:"The id of the task that it is a subtask of."`
	Checklist       []Item     `json:"checklist" nullable:"false"`
	Comments        int        `json:"comment_count"`
	Attachments     int        `json:"attachment_count"`
	CreatedAt       time.Time  `json:"created_at"`
	UpdatedAt       time.Time  `json:"updated_at"`
	DoneAt          *time.Time `json:"done_at" doc:"Null while it is open, or if the time is unknown."`
	DeletedAt       *time.Time `json:"deleted_at" doc:"Set only in the trash."`
}

// Item is one line of a checklist.
type Item struct {
	Text string `json:"text"`
	Done bool   `json:"done" required:"false"`
}

func (t Task) address() string { return fmt.Sprint("/tasks/", t.ID) }

func newTask(team *domain.Team, t *domain.Task) Task {
	task := Task{
		ID: t.ID, Title: t.Title, Content: t.Content, Plain: t.Plain, Done: t.Done,
		Due: textOrNull(t.Due.String()), Recurrence: textOrNull(t.Repeat.Rule), AfterCompletion: t.Repeat.AfterCompletion,
		Priority: priority(t.Priority.String()), Labels: each(t.Labels, spelled), Assignees: usernames(team, t.Assignees),
		Reminder: t.Reminder.Minutes(), List: t.ListID, Checklist: each(t.Checklist, func(item domain.Item) Item { return Item(item) }), Comments: t.Comments,
		Start: textOrNull(t.Start.String()), Section: idOrNull(t.SectionID), Parent: idOrNull(t.ParentID), Attachments: t.Attachments,
		CreatedAt: t.CreatedAt.UTC(), UpdatedAt: t.UpdatedAt.UTC(), DoneAt: timeOrNull(t.DoneAt), DeletedAt: timeOrNull(t.DeletedAt),
	}
	if t.Owner != nil {
		task.Owner = username(team, t.Owner.ID)
	}
	return task
}

// TaskFields is what can be written in a task. A field left out is not changed, and null clears it.
type TaskFields struct {
	Title           optional[string]   `json:"title,omitzero" doc:"Needed to create a task."`
	Content         optional[string]   `json:"content,omitzero"`
	Plain           optional[bool]     `json:"plain,omitzero"`
	Done            optional[bool]     `json:"done,omitzero"`
	Due             optional[string]   `json:"due,omitzero" doc:"A day or an RFC 3339 instant. Clearing it ends the recurrence."`
	Start           optional[string]   `json:"start,omitzero" doc:"A day."`
	Recurrence      optional[string]   `json:"recurrence,omitzero" doc:"An RFC 5545 RRULE. Without a due date, it gives one."`
	AfterCompletion optional[bool]     `json:"recurrence_after_completion,omitzero"`
	Reminder        optional[*int]     `json:"reminder_minutes,omitzero" doc:"From 0 to 40320, which is four weeks."`
	Priority        optional[priority] `json:"priority,omitzero"`
	Labels          optional[[]string] `json:"labels,omitzero"`
	Assignees       optional[[]string] `json:"assignees,omitzero" doc:"Usernames."`
	List            optional[*int64]   `json:"list,omitzero" doc:"The id of a list. Null is the team's."`
	Section         optional[*int64]   `json:"section,omitzero" doc:"A section of its list. A new task with no list goes to the section's."`
	Parent          optional[*int64]   `json:"parent,omitzero" doc:"A task of its list. A new task with no list goes to the parent's."`
	Checklist       optional[[]Item]   `json:"checklist,omitzero"`
	Timezone        string             `json:"timezone,omitzero" doc:"The zone in which a recurrence keeps its time. By default, the user's." example:"Europe/Paris"`
}

// input spells the fields that were sent as a form would, so that the same rules read them.
// Repeat is the task's own, which gives the half of a recurrence that was not sent.
func (f *TaskFields) input(team *domain.Team, repeat domain.Repeat) (domain.TaskInput, error) {
	input, problems := domain.TaskInput{}, domain.Invalid{}
	set := func(field domain.Field, sent bool, text string) {
		if sent {
			input[field] = text
		}
	}
	assignees, problem := userIDs(team, f.Assignees.value)
	problems.Add(domain.FieldAssignees, problem)
	for _, label := range f.Labels.value {
		if strings.Contains(label, ",") {
			problems.Add(domain.FieldLabels, domain.Naming(domain.LabelComma, label))
		}
	}
	repeat = domain.Repeat{Rule: strings.TrimSpace(f.Recurrence.or(repeat.Rule)), AfterCompletion: f.AfterCompletion.or(repeat.AfterCompletion)}
	if f.AfterCompletion.value && repeat.IsZero() {
		problems.Add(domain.FieldRepeat, &domain.Problem{Code: domain.Blank})
	}
	checklist := domain.Checklist(each(f.Checklist.value, func(item Item) domain.Item {
		return domain.Item{Text: domain.CleanLine(item.Text), Done: item.Done}
	}))

	set(domain.FieldTitle, f.Title.sent, f.Title.value)
	set(domain.FieldContent, f.Content.sent, f.Content.value)
	set(domain.FieldPlain, f.Plain.sent, strconv.FormatBool(f.Plain.value))
	set(domain.FieldDue, f.Due.sent, f.Due.value)
	set(domain.FieldRepeat, f.Recurrence.sent || f.AfterCompletion.sent, repeat.String())
	if set(domain.FieldReminder, f.Reminder.sent, ""); f.Reminder.value != nil {
		input[domain.FieldReminder] = strconv.Itoa(*f.Reminder.value)
	}
	set(domain.FieldPriority, f.Priority.sent, string(f.Priority.value))
	set(domain.FieldLabels, f.Labels.sent, strings.Join(f.Labels.value, ","))
	set(domain.FieldAssignees, f.Assignees.sent, domain.JoinIDs(assignees))
	set(domain.FieldList, f.List.sent, strconv.FormatInt(*cmp.Or(f.List.value, new(domain.DefaultListID)), 10))
	set(domain.FieldStart, f.Start.sent, f.Start.value)
	set(domain.FieldSection, f.Section.sent, idText(f.Section.value))
	set(domain.FieldParent, f.Parent.sent, idText(f.Parent.value))
	set(domain.FieldChecklist, f.Checklist.sent, checklist.String())
	return input, problems.Err()
}
