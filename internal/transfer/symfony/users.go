package symfony

import (
	"cmp"
	"database/sql"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"todolist/domain"
	"todolist/internal/accounts/password"
)

type userRow struct {
	id                                                     int64
	username, password, email, roles, createdAt, updatedAt sql.NullString
}

// fitUsers returns one account for each row, in the same order.
func (s *Source) fitUsers(rows []userRow) []*domain.User {
	// Values that fit are reserved first, so that no replacement takes one from its rightful holder.
	names, addresses := holders{}, holders{}
	for _, row := range rows {
		if validName(row.username.String) {
			names.claim(row.username.String, row.id)
		}
		if validAddress(row.email.String) {
			addresses.claim(row.email.String, row.id)
		}
	}
	users := make([]*domain.User, len(rows))
	for i, row := range rows {
		note := s.options.about("user", row.id)
		user := &domain.User{ID: s.users.keepID(row.id, note), PasswordHash: row.password.String}
		user.Username = fitName(row, user.ID, names, note)
		user.Email = fitAddress(row, user.ID, addresses, note)
		user.Role = fitRoles(row.roles.String, note)
		if !password.Recognised(user.PasswordHash) {
			user.PasswordHash = "" // It may be a password in clear, so it is neither kept nor shown.
			note("the password is in an unknown format; %q must reset it, or be given one with `todolist user password`", user.Username)
		}
		created, updated := s.instant("created_at", row.createdAt, note), s.instant("updated_at", row.updatedAt, note)
		user.CreatedAt = cmp.Or(created, updated, s.options.Now)
		user.UpdatedAt = cmp.Or(updated, user.CreatedAt)
		users[i] = user
	}
	return users
}

// holders has the id of the row that holds each case-folded value.
type holders map[string]int64

// claim gives the value to the row unless another has it, and returns its holder.
func (h holders) claim(value string, id int64) int64 {
	key := domain.FoldCase(value)
	if _, held := h[key]; !held {
		h[key] = id
	}
	return h[key]
}

// claimVariant gives the row the first free value among those made from "-7", "-7-2", "-7-3"…
func (h holders) claimVariant(rowID, userID int64, variant func(suffix string) string) string {
	value := variant(fmt.Sprint("-", userID))
	for n := 2; h.claim(value, rowID) != rowID; n++ {
		value = variant(fmt.Sprint("-", userID, "-", n))
	}
	return value
}

func validName(name string) bool {
	_, problem := domain.Profile{Username: name}.Problems()[domain.FieldUsername]
	return !problem && name == domain.CleanLine(name)
}

func validAddress(address string) bool {
	return domain.CheckEmail(address) == nil && address == domain.CleanLine(address)
}

func fitName(row userRow, userID int64, names holders, note noter) string {
	old := row.username.String
	name := strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == unicode.ReplacementChar {
			return -1
		}
		return r
	}, domain.CleanLine(old))
	name = strings.TrimSpace(domain.FirstRunes(name, domain.MaxUsername))
	if validName(old) {
		name = old
	} else if !validName(name) {
		name = fmt.Sprint("user-", userID)
	}
	why := "is not a valid one"
	if holder := names.claim(name, row.id); holder != row.id {
		why = fmt.Sprintf("cannot be told from that of user %d", holder)
		name = names.claimVariant(row.id, userID, func(suffix string) string {
			return domain.FirstRunes(name, domain.MaxUsername-len(suffix)) + suffix
		})
	}
	if name != old {
		note("the username %q %s, so they now sign in as %q", old, why, name)
	}
	return name
}

func fitAddress(row userRow, userID int64, addresses holders, note noter) string {
	address, why := domain.CleanLine(row.email.String), "is not a valid one"
	if validAddress(address) {
		holder := addresses.claim(address, row.id)
		if holder == row.id {
			return address
		}
		why = fmt.Sprintf("cannot be told from that of user %d", holder)
	}
	// RFC 2606 keeps .invalid from ever receiving mail.
	address = addresses.claimVariant(row.id, userID, func(suffix string) string { return "user" + suffix + "@todolist.invalid" })
	note("the address %q %s, so it is now %s, which receives no mail", row.email.String, why, address)
	return address
}

func fitRoles(text string, note noter) domain.Role {
	var roles []domain.Role
	if text != "" && json.Unmarshal([]byte(text), &roles) != nil {
		var keyed map[string]domain.Role // PHP writes an array with gaps in its keys as an object.
		if json.Unmarshal([]byte(text), &keyed) != nil {
			note("the roles %q cannot be read, so the account has %s", text, domain.RoleUser)
			return domain.RoleUser
		}
		roles = slices.Sorted(maps.Values(keyed))
	}
	user := domain.User{Profile: domain.Profile{Role: domain.RoleUser}}
	if slices.Contains(roles, domain.RoleAdmin) {
		user.Role = domain.RoleAdmin
	}
	for _, role := range roles {
		if !user.Has(role) {
			note("the role %q cannot be given here; the account has %s", role, user.Role)
		}
	}
	return user.Role
}
