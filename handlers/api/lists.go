package api

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"

	"todolist/domain"
)

func (r registry) lists() {
	register(r, operation{"listLists", http.MethodGet, "/lists", "List the lists", http.StatusOK}, listLists)
	register(r, operation{"createList", http.MethodPost, "/lists", "Create a list", http.StatusCreated}, createList)
	register(r, operation{"getList", http.MethodGet, "/lists/{id}", "Read a list", http.StatusOK}, getList)
	register(r, operation{"changeList", http.MethodPatch, "/lists/{id}", "Rename, share or archive a list", http.StatusOK}, changeList)
	register(r, operation{"listPeople", http.MethodGet, "/lists/{id}/people", "List who can see a list and be assigned in it", http.StatusOK}, listPeople)
	register(r, operation{"listEvents", http.MethodGet, "/lists/{id}/events", "List what has changed in a list since a cursor", http.StatusOK}, listEvents)
}

// List is a set of tasks with one audience.
type List struct {
	ID          int64    `json:"id"`
	Name        string   `json:"name"`
	Default     bool     `json:"default" doc:"The whole team's list, which no one can change. Its name is translated."`
	Creator     *string  `json:"creator"`
	MembersOnly bool     `json:"members_only" doc:"Hides it from all but its members, its creator and administrators."`
	Members     []string `json:"members" nullable:"false" doc:"Usernames."`
	Archived    bool     `json:"archived"`
}

// ListFields is what can be written in a list. A field left out is not changed, and null clears it.
type ListFields struct {
	Name        optional[string]   `json:"name,omitzero" doc:"Needed to create a list."`
	MembersOnly optional[bool]     `json:"members_only,omitzero"`
	Members     optional[[]string] `json:"members,omitzero" doc:"Usernames. Anyone who loses sight of the list is taken off its tasks."`
	Archived    optional[bool]     `json:"archived,omitzero"`
}

// Person is a user as others see them.
type Person struct {
	ID       int64  `json:"id"`
	Username string `json:"username"`
}

func (l List) address() string { return fmt.Sprint("/lists/", l.ID) }

func (c *call) newList(team *domain.Team, l *domain.List) List {
	return List{
		ID: l.ID, Name: cmp.Or(l.Name, c.locale.T("lists.default")), Default: l.ID == domain.DefaultListID,
		Creator: username(team, l.CreatorID), MembersOnly: l.MembersOnly, Members: usernames(team, l.Members), Archived: l.Archived,
	}
}

func listLists(c *call, in *Paging) (page Page[List], err error) {
	reader, err := c.read()
	if err != nil {
		return page, err
	}
	return paginate(*in, "lists", reader.Team.ListsFor(c.by.User, domain.ListView),
		func(list *domain.List) string { return idKey(list.ID) },
		func(list *domain.List) List { return c.newList(reader.Team, list) })
}

// list reads the path's list, with the team that it belongs to.
func (c *call) list(needs ...domain.Attribute) (*domain.Team, *domain.List, error) {
	reader, err := c.read()
	if err != nil {
		return nil, nil, err
	}
	list, err := reader.List(c.id, needs...)
	return reader.Team, list, err
}

func getList(c *call, _ *none) (List, error) {
	team, list, err := c.list()
	if err != nil {
		return List{}, err
	}
	return c.newList(team, list), nil
}

func listPeople(c *call, in *Paging) (page Page[Person], err error) {
	team, list, err := c.list()
	if err != nil {
		return page, err
	}
	enabled := slices.DeleteFunc(team.Audience(list), func(user *domain.User) bool { return user.Disabled })
	return paginate(*in, "people", enabled,
		func(user *domain.User) string { return idKey(user.ID) },
		func(user *domain.User) Person { return Person(*user.Person()) })
}

func createList(c *call, in *struct{ Body ListFields }) (List, error) {
	reader, err := c.read()
	if err != nil {
		return List{}, err
	}
	return c.saveList(reader.Team, &domain.List{}, in.Body)
}

func changeList(c *call, in *struct{ Body ListFields }) (List, error) {
	if err := c.store.LockTeam(c.ctx); err != nil {
		return List{}, err
	}
	team, list, err := c.list(domain.ListManage)
	if err == nil {
		err = c.ifMatch(c.newList(team, list))
	}
	if err != nil {
		return List{}, err
	}
	return c.saveList(team, list, in.Body)
}

func (c *call) saveList(team *domain.Team, old *domain.List, fields ListFields) (List, error) {
	members, problem := userIDs(team, fields.Members.or(usernames(team, old.Members)))
	if problem != nil {
		return List{}, domain.Invalid{domain.FieldMembers: *problem}
	}
	list, err := c.tasks.SaveList(c.ctx, c.by.User, old.ID, domain.ListSettings{
		Name: fields.Name.or(old.Name), MembersOnly: fields.MembersOnly.or(old.MembersOnly),
		Members: members, Archived: fields.Archived.or(old.Archived),
	})
	if err != nil {
		return List{}, err
	}
	return c.newList(team, list), nil
}
