package domain

import (
	"cmp"
	"slices"
	"strings"
	"time"
)

// View is one of the standing lists of tasks.
type View string

// The views. All but the last four hold open tasks.
const (
	ViewOpen     View = "open"
	ViewToday    View = "today"
	ViewUpcoming View = "upcoming"
	// ViewMine is the tasks assigned to the viewer, and those they own that are assigned to no one.
	ViewMine View = "mine"
	// ViewHome is those of them that are due by today, then those newly assigned.
	ViewHome  View = "home"
	ViewDone  View = "done"
	ViewTrash View = "trash"
	// ViewAll is the open and the done tasks together. Its page is for searching.
	ViewAll View = "all"
	// ViewInbox holds no tasks. It names the inbox as what a task is open beside.
	ViewInbox View = "inbox"
)

// Open reports whether the view holds only open tasks.
func (v View) Open() bool {
	return v != ViewDone && v != ViewTrash && v != ViewAll && v != ViewInbox
}

// ByDay reports whether the view is one of those that plan the days.
func (v View) ByDay() bool {
	return v == ViewToday || v == ViewUpcoming || v == ViewHome
}

// DueFilter keeps tasks by when they are due.
type DueFilter string

// The filters on due dates. Today and the week include what is overdue.
const (
	DueOverdue DueFilter = "overdue"
	DueToday   DueFilter = "today"
	DueWeek    DueFilter = "week"
	DueAny     DueFilter = "any"
	DueNone    DueFilter = "none"
)

// DueFilters lists them all.
var DueFilters = []DueFilter{DueOverdue, DueToday, DueWeek, DueAny, DueNone}

// Sort is an order of tasks.
type Sort string

// The orders.
const (
	SortNewest   Sort = "newest"
	SortOldest   Sort = "oldest"
	SortDue      Sort = "due"
	SortPriority Sort = "priority"
	// SortCompleted puts the last completed first, then the tasks that have no such time.
	SortCompleted Sort = "completed"
	// SortManual is one list's own order, section by section.
	SortManual Sort = "manual"
)

// Sorts lists them all.
var Sorts = []Sort{SortNewest, SortOldest, SortDue, SortPriority, SortCompleted, SortManual}

// MaxExtraPages bounds a list that goes on as one scrolls, at about a thousand rows.
const MaxExtraPages = 33

// Nobody stands for a username, a label or a section in a filter, and keeps the tasks that have none.
const Nobody = "-"

// TaskQuery says which tasks to list. It is comparable, and an empty field keeps every task.
type TaskQuery struct {
	View   View
	ListID int64
	// Search holds words that each task must contain: in its title, content, labels and checklist, or in one comment.
	Search string
	// SearchTextOnly keeps the search to the title and the content.
	SearchTextOnly bool
	// WithArchived keeps the tasks of archived lists in the views by day.
	WithArchived bool
	TaskFilters
	// Layout is empty for the one that the user last chose.
	Layout Layout
	// Day is one that a calendar shows, or zero for today. FirstWeekday is the viewer's, and is not in the address.
	Day          Date
	FirstWeekday time.Weekday
	Columns      ColumnPages
	// SavedID is the saved view that the query began as, or 0.
	SavedID int64
	// Page counts from 1.
	Page int
	// Extra is how many of the following pages are shown with it, up to [MaxExtraPages].
	Extra int
	// After is the last task of the page before. With it, a deep page costs as little as the first.
	After Cursor
}

// TaskFilters narrow and order a view.
type TaskFilters struct {
	// Label, Owner and Assignee may each hold several values between commas, and then any of them will do.
	Label string
	// Section is a section's id or [Nobody].
	Section string
	// Priority is a priority's name.
	Priority string
	Due      DueFilter
	// Owner and Assignee are a username or [Nobody].
	Owner, Assignee string
	Sort            Sort
}

// MaxFilter is how many characters the values of one filter can have together.
const MaxFilter = 2000

// CleanFilter joins the values of a filter that takes several, leaving out the empty ones.
func CleanFilter(values ...string) string {
	values = slices.DeleteFunc(slices.Clone(values), func(value string) bool { return value == "" })
	return CleanLine(FirstRunes(CleanLine(MakeStorable(strings.Join(values, ","))), MaxFilter))
}

// Order is the order asked for, or else the view's own.
func (q TaskQuery) Order() Sort {
	if q.Sort == SortManual && q.ListID == 0 {
		q.Sort = ""
	}
	switch {
	case q.View == ViewOpen && q.ListID != 0:
		return cmp.Or(q.Sort, SortManual)
	case q.View.ByDay():
		return cmp.Or(q.Sort, SortDue)
	case q.View == ViewDone:
		return cmp.Or(q.Sort, SortCompleted)
	}
	return cmp.Or(q.Sort, SortNewest)
}

// Narrowed reports whether a search or a filter hides some of the view.
func (q TaskQuery) Narrowed() bool {
	return q.Search != "" || q.TaskFilters != TaskFilters{Sort: q.Sort}
}

// Defaults are the fields that a task added to this view starts with, so that it appears there.
func (q TaskQuery) Defaults(now time.Time) TaskState {
	state := TaskState{ListID: cmp.Or(q.ListID, DefaultListID)}
	if first, _, _ := strings.Cut(q.Label, ","); first != Nobody {
		state.Labels, _ = ParseLabels(first) // A filter that is no label gives none.
	}
	_ = parseOptionalID(&state.SectionID, q.Section, NoSuchSection) // Nor does one that is no section.
	state.Priority, _ = ParsePriority(q.Priority)
	switch q.View {
	case ViewToday, ViewHome:
		state.Due = DueOn(DateOf(now))
	case ViewUpcoming:
		state.Due = DueOn(DateOf(now).AddDays(1))
	}
	if q.Shown().Calendar() {
		state.Due = DueOn(cmp.Or(q.Day, state.Due.Day, DateOf(now)))
	}
	return state
}

// TaskPage is one page of a list. To keep it light, Content holds only its first character.
type TaskPage struct {
	Paging
	Tasks []*Task
	// NewlyAssigned follows the tasks on the home page.
	NewlyAssigned []*Task
	// Elsewhere are the tasks outside the view that match its search.
	Elsewhere []*Task
	// Nesting has an entry for each task, if subtasks are shown beneath their parents.
	Nesting []Nesting
	// Columns and Days hold the same tasks, for a board and for a calendar.
	Columns []Column
	Days    []Day
	// OpenIn counts a list's open tasks by section, whatever the filters, and its done ones under [DoneColumn].
	// It is set for a board, and for a list that has sections.
	OpenIn map[int64]int
	// NoTaskAtAll is set when the viewer can see no task anywhere, open or done.
	NoTaskAtAll bool
	// Next is the cursor of the following page, where the order has one.
	Next Cursor
}

// Counts are the sizes of the views, as one user sees them.
type Counts struct {
	Open, Done, Mine int
	// Today and Unread stop at [MenuCountLimit] plus one.
	Today, Unread int
	// OpenIn is by list id.
	OpenIn map[int64]int
}

// MenuCountLimit is the highest that the menu counts what has no tally.
const MenuCountLimit = 99
