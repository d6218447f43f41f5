package route

import (
	"net/url"
	"slices"
	"strconv"

	"todolist/domain"
)

// The parameters that hold a query.
const (
	ViewParam     = "view"
	ListParam     = "list"
	SearchParam   = "q"
	LabelParam    = "label"
	PriorityParam = "priority"
	DueParam      = "due"
	OwnerParam    = "owner"
	AssigneeParam = "assignee"
	SortParam     = "sort"
	SectionParam  = "section"
	LayoutParam   = "layout"
	DayParam      = "day"
	SavedParam    = "saved"
	columnsParam  = "columns"
	PageParam     = "page"
	// RememberParam marks an address that comes from choosing the view's order or layout.
	RememberParam = "remember"
	// CommentParam names the comment that a task opens at.
	CommentParam     = "comment"
	extraParam       = "more"
	afterParam       = "after"
	panePageParam    = "events"
	commentPageParam = "comments"
)

// QueryParams writes all of a query but its view, leaving out the defaults.
func QueryParams(q domain.TaskQuery) url.Values {
	params := url.Values{}
	set := func(name, value string) {
		if value != "" {
			params.Set(name, value)
		}
	}
	set(SearchParam, q.Search)
	set(LabelParam, q.Label)
	set(PriorityParam, q.Priority)
	set(DueParam, string(q.Due))
	set(OwnerParam, q.Owner)
	set(AssigneeParam, q.Assignee)
	set(SortParam, string(q.Sort))
	set(SectionParam, q.Section)
	set(LayoutParam, string(q.Layout))
	set(DayParam, q.Day.String())
	set(columnsParam, string(q.Columns))
	if q.SavedID != 0 {
		set(SavedParam, strconv.FormatInt(q.SavedID, 10))
	}
	set(afterParam, q.After.String())
	if q.ListID != 0 {
		set(ListParam, strconv.FormatInt(q.ListID, 10))
	}
	if q.Page > 1 {
		set(PageParam, strconv.Itoa(q.Page))
	}
	if q.Extra > 0 {
		set(extraParam, strconv.Itoa(q.Extra))
	}
	return params
}

// ParseQuery reads a query. A parameter that makes no sense takes its default.
func ParseQuery(params url.Values) domain.TaskQuery {
	text := func(name string) string { return domain.CleanSearch(params.Get(name)) }
	q := domain.TaskQuery{
		View: domain.View(text(ViewParam)), Search: text(SearchParam), Page: ParsePage(text(PageParam)),
		TaskFilters: domain.TaskFilters{
			Label: domain.CleanFilter(params[LabelParam]...), Section: text(SectionParam),
			Owner: domain.CleanFilter(params[OwnerParam]...), Assignee: domain.CleanFilter(params[AssigneeParam]...),
			Due: oneOf(text(DueParam), domain.DueFilters), Sort: oneOf(text(SortParam), domain.Sorts),
		},
	}
	if _, known := viewRoutes[q.View]; !known {
		q.View = domain.ViewOpen
	}
	if _, problem := domain.ParsePriority(text(PriorityParam)); problem == nil {
		q.Priority = text(PriorityParam)
	}
	if id, ok := ParseID(text(ListParam)); ok {
		q.ListID = id
	}
	q.Layout, q.Columns = oneOf(text(LayoutParam), domain.Layouts), domain.ColumnPages(text(columnsParam))
	q.Day, _ = domain.ParseDate(text(DayParam))
	q.SavedID, _ = ParseID(text(SavedParam))
	q.Extra, _ = strconv.Atoi(text(extraParam))
	q.Extra = min(max(q.Extra, 0), domain.MaxExtraPages)
	q.After, _ = domain.ParseCursor(text(afterParam))
	return q
}

// ParsePage reads a page's number. Text gives the first, and too many digits the last.
func ParsePage(text string) int {
	page, _ := strconv.Atoi(text)
	return max(page, 1)
}

// Paged is the address of a page of something other than tasks, with its search if it has one.
func Paged(pattern Pattern, search string, page int) string {
	return Address(pattern.Path(), QueryParams(domain.TaskQuery{Search: search, Page: page}))
}

func oneOf[S ~string](text string, choices []S) S {
	if slices.Contains(choices, S(text)) {
		return S(text)
	}
	return ""
}
