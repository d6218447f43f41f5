package route

import (
	"net/url"
	"strconv"
	"strings"

	"todolist/domain"
)

// Place is a state of the task screen: a list, and perhaps a pane open beside it.
// All of it is in the address, so reloading, going back and pasting a link give the same screen.
type Place struct {
	Query domain.TaskQuery
	// Pane is the route of the open pane, or empty.
	Pane Pattern
	// TaskID is the task in the pane, or 0.
	TaskID int64
	// PanePage is the page of the history or of the comments that the pane shows, from the second on.
	PanePage int
}

var viewRoutes = map[domain.View]Pattern{
	domain.ViewHome:     Home,
	domain.ViewOpen:     Tasks,
	domain.ViewToday:    TasksToday,
	domain.ViewUpcoming: TasksUpcoming,
	domain.ViewMine:     TasksMine,
	domain.ViewDone:     TasksDone,
	domain.ViewTrash:    TasksTrash,
	domain.ViewAll:      TasksAll,
	domain.ViewInbox:    Inbox,
}

// paneRoutes are the panes that an action on the list leaves open.
var paneRoutes = []Pattern{TaskCreate, TaskSeveral, Task, TaskEdit, TaskHistory}

// detailRoutes are the forms of the detail pane. One that comes back shows that pane.
var detailRoutes = []Pattern{TaskComments, TaskChecklist, TaskSubtasks, TaskAttachments}

// passingRoutes carry a list in their query, but are not places to come back to.
var passingRoutes = []Pattern{
	TaskToggle, TaskConfirmDelete, TaskQuick, TaskPreview, TasksFilter, TasksSet, CommentEdit, CommentDelete, Export,
	TasksMove, SectionCreate, SectionEdit, SectionDelete, SavedViewCreate,
}

// panePageParams names the parameter that holds [Place.PanePage], for the panes that have pages.
var panePageParams = map[Pattern]string{
	TaskHistory: panePageParam, Task: commentPageParam, CommentEdit: commentPageParam, CommentDelete: commentPageParam,
}

// ViewPlace is the first page of a view.
func ViewPlace(view domain.View) Place {
	return Place{Query: domain.TaskQuery{View: view, Page: 1}}
}

// Open returns the same list with a pane beside it. The id is the pane's parameter, if it has one.
func (p Place) Open(pane Pattern, id int64) Place {
	return Place{Query: p.Query, Pane: pane, TaskID: id}
}

// OpenOnPage is Open for a pane that keeps this one's page of comments.
func (p Place) OpenOnPage(pane Pattern, id int64) Place {
	return Place{Query: p.Query, Pane: pane, TaskID: id, PanePage: p.PanePage}
}

// List returns the same list with no pane.
func (p Place) List() Place {
	return Place{Query: p.Query}
}

// Page returns another page of the same list, with no pane.
func (p Place) Page(page int) Place {
	p.Query.Page, p.Query.Extra, p.Query.After, p.Query.Columns = page, 0, domain.Cursor{}, ""
	return p.List()
}

// Unfiltered returns the first page of the view, or of the list, with no search or filter.
func (p Place) Unfiltered() Place {
	return Place{Query: domain.TaskQuery{View: p.Query.View, ListID: p.Query.ListID, Page: 1}}
}

// Saved is the address that a saved view keeps of the place: its filters, order and layout, from the start.
func (p Place) Saved() string {
	p = p.Page(1)
	p.Query.Layout, p.Query.Day, p.Query.SavedID = p.Query.Shown(), domain.Date{}, 0
	return p.Path()
}

// SavedPlace is the place that a saved view shows.
func SavedPlace(view *domain.SavedView) Place {
	place, _ := ParsePlace(view.Address)
	place.Query.SavedID = view.ID
	return place
}

// Split returns the place's address in its two parts. Defaults are left out.
func (p Place) Split() (path string, params url.Values) {
	params = QueryParams(p.Query)
	switch {
	case p.Pane != "":
		path = p.Pane.Path(p.TaskID)
		if p.Query.View != domain.ViewOpen {
			params.Set(ViewParam, string(p.Query.View))
		}
		if name := panePageParams[p.Pane]; name != "" && p.PanePage > 1 {
			params.Set(name, strconv.Itoa(p.PanePage))
		}
	case p.Query.View == domain.ViewOpen && p.Query.ListID != 0:
		path = List.Path(p.Query.ListID)
		params.Del(ListParam)
	default:
		path = viewRoutes[p.Query.View].Path()
	}
	return path, params
}

// Path is the place's one address. More holds other parameters, as name and value in turn.
func (p Place) Path(more ...string) string {
	if p.Query == ViewPlace(domain.ViewOpen).Query && p.Pane != "" && p.PanePage == 0 && len(more) == 0 {
		return p.Pane.Path(p.TaskID) // Each row of the commonest page has three such links.
	}
	path, params := p.Split()
	for i := 0; i+1 < len(more); i += 2 {
		params.Add(more[i], more[i+1])
	}
	return Address(path, params)
}

// Address joins a path and its parameters, if there are any.
func Address(path string, params url.Values) string {
	if len(params) == 0 {
		return path
	}
	return path + "?" + params.Encode()
}

// ParsePlace reads an address. A parameter that makes no sense takes its default,
// and a path that is not the task screen's gives the open tasks and false.
func ParsePlace(address string) (Place, bool) {
	path, rawQuery, _ := strings.Cut(address, "?")
	params, _ := url.ParseQuery(rawQuery) // It keeps the parameters that it can read.
	place := Place{Query: ParseQuery(params)}
	for view, pattern := range viewRoutes {
		if path == pattern.Path() {
			place.Query.View = view
			return place, true
		}
	}
	if _, id, ok := match(path, []Pattern{List}); ok {
		place.Query.View, place.Query.ListID = domain.ViewOpen, id
		return place, true
	}
	if pane, id, ok := match(path, paneRoutes); ok {
		place = place.Open(pane, id)
		place.PanePage = parsePanePage(pane, params)
		return place, true
	}
	if _, id, ok := match(path, detailRoutes); ok {
		return place.Open(Task, id), true
	}
	if pane, _, ok := match(path, passingRoutes); ok {
		place.PanePage = parsePanePage(pane, params)
		return place, true
	}
	return ViewPlace(domain.ViewOpen), false
}

func parsePanePage(pane Pattern, params url.Values) int {
	if name := panePageParams[pane]; name != "" && ParsePage(params.Get(name)) > 1 {
		return ParsePage(params.Get(name))
	}
	return 0
}

func match(path string, patterns []Pattern) (pattern Pattern, id int64, ok bool) {
	for _, pattern := range patterns {
		if id, ok := pattern.matchID(path); ok {
			return pattern, id, true
		}
	}
	return "", 0, false
}
