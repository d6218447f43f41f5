package api

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"

	"todolist/domain"
	"todolist/internal/tasks"
)

func (r registry) lists() {
	register(r, operation{"listLists", http.MethodGet, "/lists", "List the lists", http.StatusOK}, listLists)
	register(r, operation{"createList", http.MethodPost, "/lists", "Create a list", http.StatusCreated}, createList)
	register(r, operation{"getList", http.MethodGet, "/lists/{id}", "Read a list", http.StatusOK}, getList)
	register(r, operation{"changeList", http.MethodPatch, "/lists/{id}", "Rename, share or archive a list", http.StatusOK}, changeList)
	register(r, operation{"deleteList", http.MethodDelete, "/lists/{id}", "Delete a list", http.StatusNoContent}, deleteList)
	register(r, operation{"leaveList", http.MethodDelete, "/lists/{id}/membership", "Leave a members-only list", http.StatusNoContent}, leaveList)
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
	Color       color    `json:"color"`
}

// ListFields is what can be written in a list. A field left out is not changed, and null clears it.
type ListFields struct {
	Name        optional[string]   `json:"name,omitzero" doc:"Needed to create a list."`
	MembersOnly optional[bool]     `json:"members_only,omitzero"`
	Members     optional[[]string] `json:"members,omitzero" doc:"Usernames. Anyone who loses sight of the list is taken off its tasks."`
	Archived    optional[bool]     `json:"archived,omitzero"`
	Color       optional[color]    `json:"color,omitzero"`
}

// Person is a user as others see them.
type Person struct {
	ID          int64   `json:"id"`
	Username    string  `json:"username"`
	DisplayName *string `json:"display_name"`
}

func (l List) address() string { return fmt.Sprint("/lists/", l.ID) }

func (c *call) newList(team *domain.Team, l *domain.List) List {
	return List{
		ID: l.ID, Name: cmp.Or(l.Name, c.locale.T("lists.default")), Default: l.ID == domain.DefaultListID,
		Creator: username(team, l.CreatorID), MembersOnly: l.MembersOnly, Members: usernames(team, l.Members), Archived: l.Archived,
		Color: color(l.ShownColor()),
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
		func(user *domain.User) Person { return Person{user.ID, user.Username, textOrNull(user.DisplayName)} })
}

func createList(c *call, in *struct{ Body ListFields }) (List, error) {
	reader, err := c.read()
	if err != nil {
		return List{}, err
	}
	return c.saveList(reader.Team, &domain.List{}, in.Body)
}

// lockList holds the path's list, asks the voter and checks the request's preconditions.
func (c *call) lockList(attribute domain.Attribute) (*domain.Team, *domain.List, error) {
	if err := c.store.LockTeam(c.ctx); err != nil {
		return nil, nil, err
	}
	team, list, err := c.list(attribute)
	if err == nil {
		err = c.ifMatch(c.newList(team, list))
	}
	return team, list, err
}

func changeList(c *call, in *struct{ Body ListFields }) (List, error) {
	team, list, err := c.lockList(domain.ListManage)
	if err != nil {
		return List{}, err
	}
	return c.saveList(team, list, in.Body)
}

type listDeletion struct {
	Tasks string `query:"tasks" enum:"trash,move" doc:"What becomes of its tasks. Needed unless it has none."`
	To    int64  `query:"to" minimum:"1" doc:"The id of the list that they move to. By default, the team's."`
	Widen bool   `query:"widen" doc:"Allows a move to a list that more people see."`
}

func deleteList(c *call, in *listDeletion) (none, error) {
	fate := tasks.Fate{Trash: in.Tasks == "trash", MoveTo: in.To, Widen: in.Widen}
	if in.Tasks == "move" {
		fate.MoveTo = cmp.Or(in.To, domain.DefaultListID)
	}
	_, _, err := c.lockList(domain.ListManage)
	if err == nil {
		_, err = c.tasks.DeleteList(c.ctx, c.by, c.id, fate)
	}
	return none{}, err
}

func leaveList(c *call, _ *none) (none, error) {
	if _, _, err := c.lockList(domain.ListLeave); err != nil {
		return none{}, err
	}
	return none{}, c.tasks.LeaveList(c.ctx, c.by.User, c.id)
}

func (c *call) saveList(team *domain.Team, old *domain.List, fields ListFields) (List, error) {
	members, problem := userIDs(team, fields.Members.or(usernames(team, old.Members)))
	if problem != nil {
		return List{}, domain.Invalid{domain.FieldMembers: *problem}
	}
	list, err := c.tasks.SaveList(c.ctx, c.by.User, old.ID, domain.ListSettings{
		Name: fields.Name.or(old.Name), MembersOnly: fields.MembersOnly.or(old.MembersOnly),
		Members: members, Archived: fields.Archived.or(old.Archived), Color: domain.Color(fields.Color.or(color(old.Color))),
	})
	if err != nil {
		return List{}, err
	}
	return c.newList(team, list), nil
}
