package domain

import "time"

// Limits on tasks.
const (
	MaxTitle     = 255
	MaxContent   = 100_000
	MaxAssignees = 50
	// MaxBulk is the most tasks that one action takes.
	MaxBulk = 500
	// MaxListed is the most tasks that a change to a whole label or list takes.
	MaxListed = 20_000
	// TrashLifetime is how long a deleted task can be restored.
	TrashLifetime = 30 * 24 * time.Hour
)

// Task is one thing to do.
type Task struct {
	ID int64
	// Owner created the task and never changes. It is nil for an anonymous task.
	Owner *Person
	TaskState
	// List is the list that ListID names; see [Team.Attach].
	List *List
	// NextID is the task that completing this one created, or 0.
	NextID int64
	// ParentTitle is empty unless it has a parent in its list.
	ParentTitle string
	Subtasks    Progress
	// Excerpt is set, on a task that a search has found, to the words around a match.
	Excerpt string
	// Followed is set, on a task read for a change, if someone has chosen to follow or to mute it.
	Followed bool
	// Comments and Attachments are how many it has.
	Comments, Attachments int
	CreatedAt             time.Time
	UpdatedAt             time.Time
}

// TaskState is all that can change in a task. Its JSON form is stored with each change.
// Copies share their slices, so a slice is replaced, never changed.
type TaskState struct {
	Title   string `json:"title,omitzero"`
	Content string `json:"content,omitzero"`
	// Plain shows the content as it was typed instead of as Markdown. Imported text needs it.
	Plain bool `json:"plain,omitzero"`
	Due   Due  `json:"due,omitzero"`
	// Start keeps the task out of the way until that day.
	Start Date `json:"start,omitzero"`
	// Repeat is always written: a change can hold its anchor alone, which [Repeat.IsZero] ignores.
	Repeat   Repeat   `json:"repeat"`
	Reminder Reminder `json:"reminder,omitzero"`
	Priority Priority `json:"priority,omitzero"`
	// Labels are in the order of their names, and Assignees, which are user ids, in theirs.
	Labels    []string  `json:"labels,omitempty"`
	Assignees []int64   `json:"assignees,omitempty"`
	Checklist Checklist `json:"checklist,omitempty"`
	ListID    int64     `json:"list,omitzero"`
	// SectionID and ParentID are 0 for none. Both are in the task's own list.
	SectionID int64          `json:"section,omitzero"`
	ParentID  int64          `json:"parent,omitzero"`
	Position  ManualPosition `json:"position,omitzero"`

	Done bool `json:"done,omitzero"`
	// DoneAt is zero for an open task, and for a done one whose time is unknown.
	DoneAt    time.Time `json:"done_at,omitzero"`
	DeletedAt time.Time `json:"deleted_at,omitzero"`
}

// Trashed reports whether the task is in the trash.
func (s *TaskState) Trashed() bool {
	return !s.DeletedAt.IsZero()
}

// Expired reports whether the task has been in the trash too long to be restored.
func (s *TaskState) Expired(now time.Time) bool {
	return s.Trashed() && !now.Before(s.DeletedAt.Add(TrashLifetime))
}

// SetDone completes or reopens the task. Asking for the state it is in keeps the time of completion.
func (s *TaskState) SetDone(done bool, now time.Time) {
	if s.Done == done {
		return
	}
	s.Done, s.DoneAt = done, time.Time{}
	if done {
		s.DoneAt = now
	}
}
