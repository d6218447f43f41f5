package domain

import (
	"cmp"
	"slices"
)

const (
	// DefaultListID is the whole team's list. It has no name of its own and no one can change it.
	DefaultListID int64 = 1
	// MaxListName is in characters.
	MaxListName = 60
	// MaxLists bounds the lists of an installation, archived ones included.
	MaxLists = 1000
)

// defaultListNames are what the default list is called, in the order of [Languages].
var defaultListNames = []string{"Team", "Équipe"}

// The fields of a list.
const (
	FieldName        Field = "name"
	FieldMembersOnly Field = "members_only"
	FieldMembers     Field = "members"
	FieldArchived    Field = "archived"
	// FieldTasks is what becomes of the tasks of a list that is deleted.
	FieldTasks Field = "tasks"
)

// List is a set of tasks with one audience.
type List struct {
	ID int64
	// CreatorID is 0 once that account is deleted.
	CreatorID int64
	// Deleted is set while the list is kept only for its tasks in the trash. Restoring one brings it back.
	Deleted bool
	// Sections are in their order.
	Sections []*Section
	ListSettings
}

// Called reports whether the list has that name, whatever its letter case. The default list has one in each language.
func (l *List) Called(name string) bool {
	same := func(own string) bool { return CompareNames(own, name) == 0 }
	if l.ID == DefaultListID {
		return slices.ContainsFunc(defaultListNames, same)
	}
	return same(l.Name)
}

// ListSettings is what a list's creator chooses.
type ListSettings struct {
	Name string
	// MembersOnly hides the list from all but its members, its creator and managers.
	MembersOnly bool
	// Members are user ids, in order.
	Members []int64
	// Archived takes the list out of the menu and the views by day, stops its reminders and closes it to new tasks.
	Archived bool
	// Color is empty until someone chooses one; see [List.ShownColor].
	Color Color
}

// ShownColor is the colour chosen for the list, or else one that differs from those of the lists made around it.
func (l *List) ShownColor() Color {
	return cmp.Or(l.Color, ColorNumber(l.ID))
}

// Clean returns the settings as they are stored, with only those members who have an account.
func (s ListSettings) Clean(team *Team) ListSettings {
	s.Name = CleanLine(s.Name)
	s.Members = slices.DeleteFunc(sortedIDs(s.Members), func(id int64) bool { return team.User(id) == nil })
	return s
}

// Validate checks cleaned settings for the list with that id, or 0 for a new one. A name need only differ
// from those that the user can see: refusing any other would reveal it.
func (s ListSettings) Validate(team *Team, user *User, id int64) error {
	problems := Invalid{}
	problems.Add(FieldName, checkRequired(s.Name, MaxListName))
	problems.Add(FieldColor, choiceProblem(s.Color == "" || slices.Contains(Colors, s.Color)))
	taken := slices.ContainsFunc(team.ListsFor(user, ListView), func(other *List) bool {
		return other.ID != id && (other.Called(drawn(s.Name)) || LookAlike(other.Name, s.Name))
	})
	renamed := id == 0 || team.List(id).Name != s.Name
	if renamed && taken {
		problems.Add(FieldName, &Problem{Code: NameTaken})
	}
	if id == 0 && len(team.Lists) >= MaxLists {
		problems.Add(FieldName, &Problem{Code: TooMany, Limit: MaxLists})
	}
	return problems.Err()
}

func sortedIDs(ids []int64) []int64 {
	return slices.Compact(slices.Sorted(slices.Values(ids)))
}
