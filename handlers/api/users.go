package api

import (
	"cmp"
	"fmt"
	"net/http"
	"time"

	"todolist/domain"
	"todolist/views/route"
)

func (r registry) users() {
	register(r, operation{"getMe", http.MethodGet, "/users/me", "Read the token's own account", http.StatusOK}, getMe)
	register(r, operation{"listUsers", http.MethodGet, "/users", "List the accounts (administrators)", http.StatusOK}, listUsers)
	register(r, operation{"inviteUser", http.MethodPost, "/users", "Create an account and mail it a link (administrators)", http.StatusCreated}, inviteUser)
	register(r, operation{"getUser", http.MethodGet, "/users/{id}", "Read an account (administrators)", http.StatusOK}, getUser)
	register(r, operation{"changeUser", http.MethodPatch, "/users/{id}", "Change an account (administrators)", http.StatusOK}, changeUser)
	register(r, operation{"deleteUser", http.MethodDelete, "/users/{id}", "Delete another's account (administrators)", http.StatusNoContent}, deleteUser)
	register(r, operation{"sendLink", http.MethodPost, "/users/{id}/password-link", "Mail a link to choose a password (administrators)", http.StatusOK}, sendLink)
}

// User is an account.
type User struct {
	ID           int64     `json:"id"`
	Username     string    `json:"username"`
	DisplayName  *string   `json:"display_name"`
	Email        string    `json:"email"`
	Role         role      `json:"role"`
	Invited      bool      `json:"invited" doc:"No password has been chosen yet, and no identity is linked."`
	LinkedToOIDC bool      `json:"linked_to_oidc" doc:"The account is linked to an identity at an OpenID provider."`
	LinkedToLDAP bool      `json:"linked_to_ldap" doc:"The account is linked to an entry of an LDAP directory."`
	Disabled     bool      `json:"disabled" doc:"The account cannot sign in."`
	CreatedAt    time.Time `json:"created_at"`
	PasswordLink string    `json:"password_link,omitzero" doc:"When a link has just been made and no mail server is set: the link, to pass on."`
}

// UserFields is what administrators write in an account. A field left out is not changed.
type UserFields struct {
	Username    optional[string] `json:"username,omitzero" doc:"Needed to create an account."`
	Email       optional[string] `json:"email,omitzero" doc:"Needed to create an account."`
	DisplayName optional[string] `json:"display_name,omitzero"`
	Role        optional[role]   `json:"role,omitzero" doc:"By default, ROLE_USER."`
}

func (u User) address() string { return fmt.Sprint("/users/", u.ID) }

func (u User) withoutSecret() any {
	u.PasswordLink = ""
	return u
}

func newUser(u *domain.User) User {
	return User{
		ID: u.ID, Username: u.Username, Email: u.Email, Role: role(u.Role), Invited: u.Invited(),
		LinkedToOIDC: u.OIDC.Subject != "", LinkedToLDAP: u.LDAP.Subject != "",
		DisplayName: textOrNull(u.DisplayName), Disabled: u.Disabled, CreatedAt: u.CreatedAt.UTC(),
	}
}

func (f UserFields) profile(old User) domain.Profile {
	return domain.Profile{
		Username: f.Username.or(old.Username), Email: f.Email.or(old.Email), Role: domain.Role(f.Role.or(old.Role)),
		DisplayName: f.DisplayName.or(*cmp.Or(old.DisplayName, new(""))),
	}
}

func getMe(c *call, _ *none) (User, error) {
	return newUser(c.by.User), nil
}

type userQuery struct {
	Paging
	Search string `query:"q" doc:"Words that the username or the address must hold."`
}

func listUsers(c *call, in *userQuery) (page Page[User], err error) {
	users, err := c.accounts.Users(c.ctx, c.by.User, domain.CleanSearch(in.Search))
	if err != nil {
		return page, err
	}
	return paginate(in.Paging, "users", users, func(user *domain.User) string { return idKey(user.ID) }, newUser)
}

func getUser(c *call, _ *none) (User, error) {
	user, err := c.accounts.User(c.ctx, c.by.User, c.id)
	if err != nil {
		return User{}, err
	}
	return newUser(user), nil
}

func inviteUser(c *call, in *struct{ Body UserFields }) (User, error) {
	profile := in.Body.profile(User{Role: role(domain.RoleUser)})
	shown, err := c.accounts.InviteUser(c.ctx, c.by.User, profile, c.locale.Code)
	if err != nil {
		return User{}, err
	}
	reader, err := c.read()
	if err != nil {
		return User{}, err
	}
	return c.withLink(newUser(reader.Team.UserNamed(profile.Clean().Username)), shown), nil
}

func (c *call) withLink(user User, shownToken string) User {
	if shownToken != "" {
		user.PasswordLink = c.cfg.BaseURL.String() + route.Reset.Path(shownToken)
	}
	return user
}

// holdUser locks and reads the path's account, and checks the preconditions.
func (c *call) holdUser() (User, error) {
	if err := c.store.LockTeam(c.ctx); err != nil {
		return User{}, err
	}
	current, err := getUser(c, nil)
	if err != nil {
		return User{}, err
	}
	return current, c.ifMatch(current)
}

func changeUser(c *call, in *struct{ Body UserFields }) (User, error) {
	old, err := c.holdUser()
	if err == nil {
		err = c.accounts.EditUser(c.ctx, c.by.User, c.id, in.Body.profile(old))
	}
	if err != nil {
		return User{}, err
	}
	return getUser(c, nil)
}

func deleteUser(c *call, _ *none) (none, error) {
	_, err := c.holdUser()
	if err == nil {
		err = c.accounts.DeleteUser(c.ctx, c.by.User, c.id)
	}
	return none{}, err
}

func sendLink(c *call, _ *none) (User, error) {
	user, err := c.holdUser()
	if err != nil {
		return User{}, err
	}
	shown, err := c.accounts.SendReset(c.ctx, c.by.User, c.id, c.locale.Code)
	return c.withLink(user, shown), err
}
