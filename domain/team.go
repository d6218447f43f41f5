package domain

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// MaxTeamName is in characters.
const MaxTeamName = 40

// Team is what changes seldom and every page needs: the accounts, the lists and the labels' colours.
// It is shared between requests and never changed.
type Team struct {
	// Users and Lists are in the order of their names, with the default list first.
	Users []*User
	Lists []*List
	// Name is the installation's, or empty if it has not been given one.
	Name string
	// SavedViews are by user id, in the order of their names.
	SavedViews map[int64][]*SavedView
	// StoppedWebhooks are the ids of the users who have a webhook that has paused by itself.
	StoppedWebhooks []int64

	users     map[int64]*User
	sections  map[int64]*Section
	named     map[string]*User
	usernames Names
	lists     map[int64]*List
	colors    map[string]Color
}

// NewTeam indexes its parts. Colors holds the colours that were chosen, by label.
func NewTeam(users []*User, lists []*List, colors map[string]Color) *Team {
	t := &Team{
		Users: users, Lists: lists, colors: colors,
		users: map[int64]*User{}, named: map[string]*User{}, lists: map[int64]*List{}, sections: map[int64]*Section{},
	}
	var usernames []string
	for _, user := range users {
		t.users[user.ID], t.named[FoldCase(user.Username)] = user, user
		usernames = append(usernames, user.Username)
	}
	t.usernames = NewNames(usernames)
	for _, list := range lists {
		t.lists[list.ID] = list
		for _, section := range list.Sections {
			t.sections[section.ID] = section
		}
	}
	slices.SortStableFunc(t.Lists, func(a, b *List) int { return strings.Compare(foldText(a.Name), foldText(b.Name)) })
	return t
}

// User returns an account, or nil.
func (t *Team) User(id int64) *User {
	return t.users[id]
}

// UserNamed returns the account with that name, whatever its letter case, or nil.
func (t *Team) UserNamed(name string) *User {
	return t.named[FoldCase(name)]
}

// List returns a list, or nil.
func (t *Team) List(id int64) *List {
	return t.lists[id]
}

// ListNamed returns the list of that name on which the user is granted the attribute, or nil.
func (t *Team) ListNamed(user *User, attribute Attribute, name string) *List {
	for _, list := range t.ListsFor(user, attribute) {
		if list.Called(name) {
			return list
		}
	}
	return nil
}

// ListsFor returns the lists on which the user is granted the attribute.
func (t *Team) ListsFor(user *User, attribute Attribute) []*List {
	return slices.DeleteFunc(slices.Clone(t.Lists), func(list *List) bool { return !Can(user, attribute, list) })
}

// Pinned returns the lists that the user has pinned and that are still in use, in their order.
func (t *Team) Pinned(user *User) (lists []*List) {
	for _, id := range user.PinnedLists {
		if list := t.List(id); Can(user, ListAdd, list) {
			lists = append(lists, list)
		}
	}
	return lists
}

// Audience returns the users who can see a list.
func (t *Team) Audience(list *List) []*User {
	return slices.DeleteFunc(slices.Clone(t.Users), func(user *User) bool { return !Can(user, ListView, list) })
}

// Widens reports whether more people can see a task once it has moved from one list to the other.
func (t *Team) Widens(from, to *List) bool {
	return from != nil && to != nil && from.MembersOnly &&
		(!to.MembersOnly || slices.ContainsFunc(t.Audience(to), func(user *User) bool { return !Can(user, ListView, from) }))
}

// Assignable returns the users to offer as assignees: all but the disabled ones, unless they are already kept.
func (t *Team) Assignable(kept func(*User) bool) []*User {
	return slices.DeleteFunc(slices.Clone(t.Users), func(user *User) bool { return user.Disabled && !kept(user) })
}

// Color is a label's colour.
func (t *Team) Color(label string) Color {
	if color, chosen := t.colors[label]; chosen {
		return color
	}
	return DefaultColor(label)
}

// HasColor reports whether that spelling of a label has been given a colour.
func (t *Team) HasColor(label string) bool {
	return t.colors[label] != ""
}

// Attach gives a task its list and its owner's name. The voters deny everything on a task without its list.
func (t *Team) Attach(task *Task) {
	task.List = t.List(task.ListID)
	if task.Owner != nil && t.User(task.Owner.ID) != nil {
		task.Owner = t.User(task.Owner.ID).Person()
	}
}

// Scope is the lists whose tasks someone can see, as their ids between commas. It is TASK_VIEW worked out
// ahead for SQL, and users with the same rights have equal scopes. Its zero value sees nothing.
type Scope string

// Scope includes the deleted lists, for their tasks in the trash.
func (t *Team) Scope(user *User) Scope {
	var ids []int64
	for _, list := range t.Lists {
		if Can(user, TaskView, &Task{List: list}) {
			ids = append(ids, list.ID)
		}
	}
	slices.Sort(ids)
	return Scope(JoinIDs(ids))
}

// JoinIDs writes ids between commas.
func JoinIDs(ids []int64) string {
	var text []byte
	for i, id := range ids {
		if i > 0 {
			text = append(text, ',')
		}
		text = strconv.AppendInt(text, id, 10)
	}
	return string(text)
}

// SplitIDs reads what JoinIDs writes, and returns each id once, in order.
func SplitIDs(text string) (ids []int64, ok bool) {
	for part := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' }) {
		id, err := strconv.ParseInt(part, 10, 64)
		if err != nil {
			return nil, false
		}
		ids = append(ids, id)
	}
	return sortedIDs(ids), true
}

// SplitNames cuts a filter's usernames at its commas, other than those that are part of someone's name.
func (t *Team) SplitNames(text string) (names []string) {
	for parts := strings.Split(text, ","); len(parts) > 0; {
		n := min(len(parts), MaxUsername)
		for n > 1 && t.UserNamed(strings.Join(parts[:n], ",")) == nil {
			n--
		}
		names, parts = append(names, strings.Join(parts[:n], ",")), parts[n:]
	}
	return names
}

// ProfileFor is an ordinary account for someone who is known by a name and an address. Its username is the name, or
// if that cannot be one, the start of the address, with a number if it is taken.
func (t *Team) ProfileFor(name, email string) Profile {
	profile := Profile{Username: name, Email: email, Role: RoleUser}.Clean()
	if _, unfit := profile.Problems()[FieldUsername]; !unfit && !strings.ContainsAny(name, " @") && t.UserNamed(name) == nil {
		return profile
	}
	if !strings.Contains(name, "@") {
		profile.DisplayName = CleanLine(FirstRunes(name, MaxDisplayName))
	}
	start, _, _ := strings.Cut(profile.Email, "@")
	profile.Username = FirstRunes(cmp.Or(start, "user"), MaxUsername-4)
	for n, stem := 2, profile.Username; t.UserNamed(profile.Username) != nil; n++ {
		profile.Username = stem + strconv.Itoa(n)
	}
	return profile
}
