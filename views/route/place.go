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
}

var viewRoutes = map[domain.View]Pattern{
	domain.ViewOpen:  Tasks,
	domain.ViewDone:  TasksDone,
	domain.ViewTrash: TasksTrash,
}

var paneRoutes = []Pattern{TaskCreate, Task, TaskEdit, TaskToggle, TaskConfirmDelete}

// ViewPlace is the first page of a view.
func ViewPlace(view domain.View) Place {
	return Place{Query: domain.TaskQuery{View: view, Page: 1}}
}

// Open returns the same list with a pane beside it.
func (p Place) Open(pane Pattern, taskID int64) Place {
	return Place{Query: p.Query, Pane: pane, TaskID: taskID}
}

// List returns the same list with no pane.
func (p Place) List() Place {
	return Place{Query: p.Query}
}

// Page returns another page of the same list, with no pane.
func (p Place) Page(page int) Place {
	p.Query.Page = page
	return p.List()
}

// Path is the place's one address. Defaults are left out.
func (p Place) Path() string {
	path, params := viewRoutes[p.Query.View].Path(), queryParams(p.Query)
	if p.Pane != "" {
		path = p.Pane.Path(p.TaskID)
		if p.Query.View != domain.ViewOpen {
			params.Set("view", string(p.Query.View))
		}
	}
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
	place := Place{Query: parseQuery(params)}
	for view, pattern := range viewRoutes {
		if path == pattern.Path() {
			place.Query.View = view
			return place, true
		}
	}
	for _, pane := range paneRoutes {
		if id, ok := pane.matchID(path); ok {
			return place.Open(pane, id), true
		}
	}
	return ViewPlace(domain.ViewOpen), false
}

func queryParams(query domain.TaskQuery) url.Values {
	params := url.Values{}
	if query.Search != "" {
		params.Set("q", query.Search)
	}
	if query.Page > 1 {
		params.Set("page", strconv.Itoa(query.Page))
	}
	return params
}

func parseQuery(params url.Values) domain.TaskQuery {
	query := domain.TaskQuery{View: domain.View(params.Get("view")), Search: domain.CleanSearch(params.Get("q"))}
	if _, known := viewRoutes[query.View]; !known {
		query.View = domain.ViewOpen
	}
	page, _ := strconv.Atoi(params.Get("page")) // Text gives 0, and too many digits the largest int.
	query.Page = max(page, 1)
	return query
}
