package store

import (
	"cmp"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"

	"todolist/domain"
)

type taskRow struct {
	bun.BaseModel `bun:"table:tasks,alias:t"`

	ID             int64 `bun:",pk,autoincrement"`
	ListID         int64
	SectionID      int64                 `bun:",nullzero"`
	ParentID       int64                 `bun:",nullzero"`
	Position       domain.ManualPosition `bun:",nullzero"`
	OwnerID        int64                 `bun:",nullzero"`
	Title          string
	Content        string
	Plain          bool
	DueDay         time.Time `bun:",nullzero"`
	DueAt          time.Time `bun:",nullzero"`
	StartDay       time.Time `bun:",nullzero"`
	RepeatRule     string
	RepeatFromDone bool
	RepeatAnchor   string
	NextID         int64 `bun:",nullzero"`
	Reminder       *int
	Priority       int
	Labels         []string         `bun:",array"`
	Assignees      []int64          `bun:",array"`
	Checklist      domain.Checklist `bun:"type:jsonb,nullzero"`
	Comments       int              `bun:",scanonly"`
	Attachments    int              `bun:",scanonly"`
	ParentTitle    string           `bun:",scanonly"`
	Subtasks       []int            `bun:",array,scanonly"`
	Followed       bool             `bun:",scanonly"`
	Done           bool
	DoneAt         time.Time `bun:",nullzero"`
	DeletedAt      time.Time `bun:",nullzero"`
	CreatedAt      time.Time
	UpdatedAt      time.Time
	Search         string `bun:"type:tsvector"`
	UID            string `bun:"uid,nullzero"`
}

var taskTable = pgdialect.New().Tables().Get(reflect.TypeFor[taskRow]())

// taskColumns are those that every read takes. Each adds the content, whole or cut.
var taskColumns = func() string {
	columns := []string{"t.comments", "t.attachments", positionOf + " AS position"}
	for _, field := range taskTable.Fields {
		if !slices.Contains([]string{"content", "position", "search", "uid"}, field.Name) {
			columns = append(columns, "t."+field.Name)
		}
	}
	return strings.Join(columns, ", ")
}()

// relativeColumns are what a page shows of a task's parent and subtasks.
const relativeColumns = `(SELECT title FROM tasks WHERE id = t.parent_id AND list_id = t.list_id) AS parent_title,
	(SELECT ARRAY[count(*) FILTER (WHERE done), count(*)] FROM tasks WHERE parent_id = t.id AND deleted_at IS NULL) AS subtasks`

func newTaskRow(t *domain.Task) *taskRow {
	row := &taskRow{
		ID: t.ID, ListID: cmp.Or(t.ListID, domain.DefaultListID), Title: t.Title, Content: t.Content, Plain: t.Plain,
		DueAt: t.Due.At, RepeatRule: t.Repeat.Rule, RepeatFromDone: t.Repeat.AfterCompletion, RepeatAnchor: t.Repeat.Anchor,
		NextID: t.NextID, Reminder: t.Reminder.Minutes(), Priority: int(t.Priority), Labels: notNil(t.Labels), Assignees: notNil(t.Assignees),
		Checklist: nilIfEmpty(t.Checklist), Done: t.Done, DoneAt: t.DoneAt, DeletedAt: t.DeletedAt,
		SectionID: t.SectionID, ParentID: t.ParentID, Position: t.Position, CreatedAt: t.CreatedAt, UpdatedAt: t.UpdatedAt,
	}
	if !t.Start.IsZero() {
		row.StartDay = t.Start.UTC()
	}
	if !t.Due.Day.IsZero() {
		row.DueDay = t.Due.Day.UTC()
	}
	if t.Owner != nil {
		row.OwnerID = t.Owner.ID
	}
	return row
}

func (r *taskRow) task() *domain.Task {
	task := &domain.Task{
		ID: r.ID, NextID: r.NextID, Followed: r.Followed, Comments: r.Comments, CreatedAt: r.CreatedAt, UpdatedAt: r.UpdatedAt,
		TaskState: domain.TaskState{
			ListID: r.ListID, Title: r.Title, Content: r.Content, Plain: r.Plain, Priority: domain.Priority(r.Priority),
			Repeat: domain.Repeat{Rule: r.RepeatRule, AfterCompletion: r.RepeatFromDone, Anchor: r.RepeatAnchor},
			Labels: nilIfEmpty(r.Labels), Assignees: nilIfEmpty(r.Assignees), Checklist: r.Checklist,
			Done: r.Done, DoneAt: r.DoneAt, DeletedAt: r.DeletedAt,
			SectionID: r.SectionID, ParentID: r.ParentID, Position: r.Position,
		},
		ParentTitle: r.ParentTitle, Attachments: r.Attachments,
	}
	if len(r.Subtasks) > 0 {
		task.Subtasks = domain.Progress{Done: r.Subtasks[0], Total: r.Subtasks[1]}
	}
	if !r.StartDay.IsZero() {
		task.Start = domain.DateOf(r.StartDay.UTC())
	}
	if !r.DueDay.IsZero() {
		task.Due = domain.DueOn(domain.DateOf(r.DueDay.UTC()))
	} else if !r.DueAt.IsZero() {
		task.Due = domain.DueAt(r.DueAt)
	}
	if r.Reminder != nil {
		task.Reminder = domain.Reminder(strconv.Itoa(*r.Reminder))
	}
	if r.OwnerID != 0 {
		task.Owner = &domain.Person{ID: r.OwnerID}
	}
	return task
}

// notNil keeps bun from writing an empty slice as NULL.
func notNil[S ~[]E, E any](s S) S {
	if s == nil {
		return S{}
	}
	return s
}

func nilIfEmpty[S ~[]E, E any](s S) S {
	if len(s) == 0 {
		return nil
	}
	return s
}
