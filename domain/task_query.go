package domain

// PageSize is the number of rows on a page.
const PageSize = 30

// View is one of the standing lists of tasks.
type View string

// The views.
const (
	ViewOpen  View = "open"
	ViewDone  View = "done"
	ViewTrash View = "trash"
)

// TaskQuery says which tasks to list. It is comparable, so equal queries can share one answer.
type TaskQuery struct {
	View View
	// Search holds words that each task's title or content must contain.
	Search string
	// Page counts from 1.
	Page int
}

// Paging places one page in a list.
type Paging struct {
	Page, Pages, Total int
}

// Paginate returns the page nearest to the wanted one that exists. An empty list has one page.
func Paginate(wanted, total int) Paging {
	pages := max(1, (total+PageSize-1)/PageSize)
	return Paging{Page: min(max(wanted, 1), pages), Pages: pages, Total: total}
}

// Offset is the number of rows before the page.
func (p Paging) Offset() int {
	return (p.Page - 1) * PageSize
}

// TaskPage is one page of a list. To keep it light, Content holds only its first characters.
type TaskPage struct {
	Paging
	Tasks []*Task
}

// Counts are the sizes of the views.
type Counts struct {
	Open, Done int
	// Revision rises with every commit that a page may show. It orders two renderings of one thing.
	Revision int64
}
