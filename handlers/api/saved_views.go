package api

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"

	"todolist/domain"
	"todolist/views/route"
)

func (r registry) savedViews() {
	register(r, operation{"listViews", http.MethodGet, "/views", "List the user's saved views", http.StatusOK}, listViews)
	register(r, operation{"createView", http.MethodPost, "/views", "Save a view", http.StatusCreated}, createView)
	register(r, operation{"getView", http.MethodGet, "/views/{id}", "Read a saved view", http.StatusOK}, getView)
	register(r, operation{"changeView", http.MethodPatch, "/views/{id}", "Change a saved view", http.StatusOK}, changeView)
	register(r, operation{"deleteView", http.MethodDelete, "/views/{id}", "Delete a saved view", http.StatusNoContent}, deleteView)
}

// SavedView is the user's name for a page of tasks, with its filters, order and layout.
type SavedView struct {
	ID      int64  `json:"id"`
	Name    string `json:"name"`
	Address string `json:"address" doc:"The path and the query of the page." example:"/tasks?label=sales&layout=month"`
	Pinned  bool   `json:"pinned" doc:"It is in the user's menu."`
}

// SavedViewFields is what can be written in a saved view. A field left out is not changed.
type SavedViewFields struct {
	Name    optional[string] `json:"name,omitzero" doc:"Needed to save a view."`
	Address optional[string] `json:"address,omitzero" doc:"Needed to save a view."`
	Pinned  optional[bool]   `json:"pinned,omitzero"`
}

func (v SavedView) address() string { return fmt.Sprint("/views/", v.ID) }

func newSavedView(v *domain.SavedView) SavedView {
	return SavedView{ID: v.ID, Name: v.Name, Address: v.Address, Pinned: v.Pinned}
}

func listViews(c *call, in *Paging) (page Page[SavedView], err error) {
	reader, err := c.read()
	if err != nil {
		return page, err
	}
	own := slices.SortedFunc(slices.Values(reader.Team.SavedViews[c.by.User.ID]), func(a, b *domain.SavedView) int { return cmp.Compare(a.ID, b.ID) })
	return paginate(*in, "views", own, func(v *domain.SavedView) string { return idKey(v.ID) }, newSavedView)
}

func getView(c *call, _ *none) (SavedView, error) {
	reader, err := c.read()
	if err != nil {
		return SavedView{}, err
	}
	if view := reader.Team.SavedView(c.by.User, c.id); view != nil {
		return newSavedView(view), nil
	}
	return SavedView{}, domain.ErrNotFound
}

// lockView holds the path's saved view, and checks the request's preconditions.
func (c *call) lockView() (SavedView, error) {
	if err := c.store.LockTeam(c.ctx); err != nil {
		return SavedView{}, err
	}
	view, err := getView(c, nil)
	if err != nil {
		return view, err
	}
	return view, c.ifMatch(view)
}

func (c *call) saveView(old SavedView, fields SavedViewFields) (SavedView, error) {
	place, known := route.ParsePlace(fields.Address.or(old.Address))
	if !known {
		return old, domain.Invalid{domain.FieldAddress: {Code: domain.NotAChoice}}
	}
	saved, err := c.tasks.SaveView(c.ctx, c.by.User, domain.SavedView{
		ID: old.ID, Name: fields.Name.or(old.Name), Address: place.Saved(), Pinned: fields.Pinned.or(old.Pinned),
	})
	return newSavedView(saved), err
}

func createView(c *call, in *struct{ Body SavedViewFields }) (SavedView, error) {
	return c.saveView(SavedView{}, in.Body)
}

func changeView(c *call, in *struct{ Body SavedViewFields }) (SavedView, error) {
	view, err := c.lockView()
	if err != nil {
		return view, err
	}
	return c.saveView(view, in.Body)
}

func deleteView(c *call, _ *none) (none, error) {
	if _, err := c.lockView(); err != nil {
		return none{}, err
	}
	return none{}, c.tasks.DeleteView(c.ctx, c.by.User, c.id)
}

// checkVisible has nothing to check: a saved view holds only what its user sent.
func (SavedView) checkVisible(*call) error { return nil }
