package domain

import "slices"

// Role is a right that a user holds whatever the subject.
type Role string

// The roles. An account is given RoleUser or RoleAdmin; the others are only implied.
const (
	RoleUser       Role = "ROLE_USER"
	RoleAdmin      Role = "ROLE_ADMIN"
	RoleTaskManage Role = "ROLE_TASK_MANAGE"
)

// AssignableRoles are the roles that an administrator can give to an account.
var AssignableRoles = []Role{RoleUser, RoleAdmin}

// roleHierarchy lists the roles that each role implies.
var roleHierarchy = map[Role][]Role{
	RoleAdmin: {RoleTaskManage},
}

func (r Role) implies(other Role) bool {
	return r == other || slices.ContainsFunc(roleHierarchy[r], func(below Role) bool { return below.implies(other) })
}

// Has reports whether the user holds the role, directly or through the hierarchy.
// Every user has RoleUser; no user has nothing.
func (u *User) Has(role Role) bool {
	return u != nil && (role == RoleUser || u.Role.implies(role))
}
