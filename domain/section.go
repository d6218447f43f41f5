package domain

import "slices"

// Limits on sections.
const (
	MaxSections    = 100
	MaxSectionName = 60
	// MaxTaskLimit is the highest limit that a section can be given.
	MaxTaskLimit = 9999
)

// The fields of a section, besides its name.
const (
	FieldLimit Field = "limit"
	FieldPlace Field = "position"
)

// Section is a named part of a list, and a column of its board.
type Section struct {
	ID, ListID int64
	Name       string
	// Limit is how many open tasks it should hold at most, or 0. It only warns.
	Limit int
}

// Section returns one of the list's sections, or nil.
func (l *List) Section(id int64) *Section {
	if i := l.SectionPlace(id); i > 0 {
		return l.Sections[i-1]
	}
	return nil
}

// SectionPlace is a section's place in the list, from 1. The tasks of no section come before them, at 0.
func (l *List) SectionPlace(id int64) int {
	return 1 + slices.IndexFunc(l.Sections, func(s *Section) bool { return s.ID == id })
}

// SectionIDs are those of the list's sections in order, after 0 for no section.
func (l *List) SectionIDs() []int64 {
	ids := []int64{0}
	for _, section := range l.Sections {
		ids = append(ids, section.ID)
	}
	return ids
}

// SectionNamed returns the list's section of that name, whatever its letter case, or nil.
func (l *List) SectionNamed(name string) *Section {
	if i := slices.IndexFunc(l.Sections, func(s *Section) bool { return FoldCase(s.Name) == FoldCase(name) }); i >= 0 {
		return l.Sections[i]
	}
	return nil
}

// Validate checks a section whose name has been cleaned, as a part of that list.
func (s *Section) Validate(list *List) error {
	problems := Invalid{}
	problems.Add(FieldName, checkRequired(s.Name, MaxSectionName))
	if other := list.SectionNamed(s.Name); other != nil && other.ID != s.ID {
		problems.Add(FieldName, &Problem{Code: SectionTaken})
	}
	if s.ID == 0 && len(list.Sections) >= MaxSections {
		problems.Add(FieldName, &Problem{Code: TooMany, Limit: MaxSections})
	}
	if s.Limit < 0 || s.Limit > MaxTaskLimit {
		problems.Add(FieldLimit, &Problem{Code: NotANumber, Limit: MaxTaskLimit})
	}
	return problems.Err()
}

// Section returns a section of any list, or nil. It asks no voter.
func (t *Team) Section(id int64) *Section {
	return t.sections[id]
}
