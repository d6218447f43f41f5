package domain

import "slices"

// Limits on saved views.
const (
	// MaxSavedViews is for each user.
	MaxSavedViews    = 100
	MaxSavedViewName = 60
	maxViewAddress   = 8000
)

// FieldAddress is the page that a saved view shows.
const FieldAddress Field = "address"

// SavedView is one user's name for a view with its filters, order and layout.
type SavedView struct {
	ID, UserID int64
	Name       string
	// Address is the path and the query of its page.
	Address string
	// Pinned puts it in the user's menu.
	Pinned bool
}

// Validate checks a view whose name has been cleaned.
func (v *SavedView) Validate(team *Team) error {
	problems := Invalid{}
	problems.Add(FieldName, checkRequired(v.Name, MaxSavedViewName))
	problems.Add(FieldAddress, checkRequired(v.Address, maxViewAddress))
	if v.ID == 0 && len(team.SavedViews[v.UserID]) >= MaxSavedViews {
		problems.Add(FieldName, &Problem{Code: TooMany, Limit: MaxSavedViews})
	}
	return problems.Err()
}

// SavedView returns one of the user's own saved views, or nil.
func (t *Team) SavedView(user *User, id int64) *SavedView {
	own := t.SavedViews[user.ID]
	if i := slices.IndexFunc(own, func(v *SavedView) bool { return v.ID == id && Can(user, SavedViewEdit, v) }); i >= 0 {
		return own[i]
	}
	return nil
}
