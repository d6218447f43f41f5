package domain

import (
	"cmp"
	"net/mail"
	"slices"
	"strings"
	"time"
	"unicode"
)

// Limits on accounts, in characters.
const (
	MaxUsername    = 25
	MaxDisplayName = 60
	MaxEmail       = 60
	MinPassword    = 8
	MaxPassword    = 128
)

// The fields of an account.
const (
	FieldUsername       Field = "username"
	FieldDisplayName    Field = "display_name"
	FieldEmail          Field = "email"
	FieldRole           Field = "role"
	FieldPassword       Field = "password"
	FieldPasswordRepeat Field = "password_repeat"
)

// User is an account.
type User struct {
	ID int64
	Profile
	Preferences
	// PinnedLists are the ids of the lists at the top of the user's menu, in their order.
	PinnedLists []int64
	// ViewSorts holds the order that the user chose for a view, by the view's address.
	ViewSorts map[string]Sort
	// ViewLayouts does the same for the layout.
	ViewLayouts map[string]Layout
	// LastSeen is what the user's browser last asked for.
	LastSeen Locale
	// PasswordHash is empty until an invited user chooses a password, and for one who only signs in elsewhere.
	PasswordHash string
	// OIDC and LDAP are the identities that the account is linked to.
	OIDC, LDAP Identity
	// LeftLDAP is set while the account is disabled only because its entry has gone.
	LeftLDAP bool
	// EmailUnverified is set if the user typed their address, or a provider gave it without vouching for it.
	// It could be anyone's, so it links no identity.
	EmailUnverified bool
	// AuthVersion rises with each change that signs the user out. A session holds the one it began under.
	AuthVersion int64
	// Disabled keeps the account, and stops all that it can do or be sent.
	Disabled bool
	// TwoStep is set while the user has an authenticator or a passkey, so that their password is not enough.
	TwoStep   bool
	CreatedAt time.Time
	UpdatedAt time.Time
}

// Person is a user as others see them.
type Person struct {
	ID       int64
	Username string
}

// Person returns the public part of the account.
func (u *User) Person() *Person {
	return &Person{ID: u.ID, Username: u.Username}
}

// Profile is the part of an account that administrators edit.
type Profile struct {
	Username string
	Email    string
	Role     Role
	// DisplayName is optional, and the user can change it too.
	DisplayName string
}

// Name is what the pages call the user.
func (p Profile) Name() string {
	return cmp.Or(p.DisplayName, p.Username)
}

// CheckDisplayName checks a cleaned one.
func CheckDisplayName(name string) *Problem {
	if name == "" {
		return nil
	}
	if LookAlike(name, "") {
		return &Problem{Code: Blank}
	}
	return checkRequired(name, MaxDisplayName)
}

// Clean returns the profile as it is stored.
func (p Profile) Clean() Profile {
	return Profile{Username: CleanLine(p.Username), Email: CleanLine(p.Email), Role: p.Role, DisplayName: CleanLine(p.DisplayName)}
}

// Problems checks a cleaned profile. Uniqueness is left to [Team.ProfileProblems].
func (p Profile) Problems() Invalid {
	return p.problemsWithin(MaxEmail)
}

func (p Profile) problemsWithin(emailLimit int) Invalid {
	problems := Invalid{}
	problems.Add(FieldUsername, checkRequired(p.Username, MaxUsername))
	if LookAlike(p.Username, "") {
		problems.Add(FieldUsername, &Problem{Code: Blank})
	}
	if strings.ContainsFunc(p.Username, unicode.IsControl) {
		problems.Add(FieldUsername, &Problem{Code: Unreadable})
	}
	problems.Add(FieldEmail, CheckEmailWithin(p.Email, emailLimit))
	problems.Add(FieldDisplayName, CheckDisplayName(p.DisplayName))
	if !slices.Contains(AssignableRoles, p.Role) {
		problems.Add(FieldRole, &Problem{Code: NotAChoice})
	}
	return problems
}

// ProfileProblems is [Profile.Problems] for the user with that id, or 0 for a new one. It also refuses a new
// username or address that looks like another account's.
func (t *Team) ProfileProblems(id int64, p Profile) Invalid {
	return t.ProfileProblemsWithin(id, p, MaxEmail)
}

// ProfileProblemsWithin is [Team.ProfileProblems] with another limit on a new address.
func (t *Team) ProfileProblemsWithin(id int64, p Profile, emailLimit int) Invalid {
	own := t.User(id)
	if own != nil && own.Email == p.Email {
		emailLimit = MaxLongEmail
	}
	problems := p.problemsWithin(emailLimit)
	for field, value := range map[Field]func(Profile) string{
		FieldUsername: func(p Profile) string { return p.Username },
		FieldEmail:    func(p Profile) string { return p.Email },
	} {
		changed := own == nil || value(own.Profile) != value(p)
		if changed && slices.ContainsFunc(t.Users, func(u *User) bool { return u.ID != id && LookAlike(value(u.Profile), value(p)) }) {
			problems.Add(field, &Problem{Code: Taken})
		}
	}
	return problems
}

// SignsOut reports whether replacing p with next ends the user's sessions.
func (p Profile) SignsOut(next Profile) bool {
	return p.Username != next.Username || p.Role != next.Role
}

// CheckEmail accepts one bare address, with no display name or comment.
func CheckEmail(email string) *Problem {
	return CheckEmailWithin(email, MaxEmail)
}

// CheckEmailWithin is [CheckEmail] with another limit.
func CheckEmailWithin(email string, limit int) *Problem {
	if problem := checkRequired(email, limit); problem != nil {
		return problem
	}
	if parsed, err := mail.ParseAddress(email); err != nil || parsed.Address != email {
		return &Problem{Code: NotEmail}
	}
	return nil
}

// Directory is one page of the accounts, as an administrator sees them.
type Directory struct {
	Paging
	Search string
	Users  []*User
	// FailedMail holds, by user id, a message that is failing or was given up.
	FailedMail map[int64]*Mail
}
