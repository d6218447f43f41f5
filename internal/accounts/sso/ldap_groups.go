package sso

import (
	"slices"
	"strings"
	"time"

	"github.com/go-ldap/ldap/v3"

	"todolist/domain"
)

// maxMembers bounds the administrators' group, with the groups inside it. Each member costs one request.
const maxMembers = 1000

type members struct {
	dns  map[string]bool
	uids []string
}

// dnKey is the same for the spellings of a DN that differ in spaces, escapes or letter case.
func dnKey(dn string) string {
	if parsed, err := ldap.ParseDN(dn); err == nil {
		dn = parsed.String()
	}
	return strings.ToLower(dn)
}

// SetRole gives the entry the role that the administrators' group says, if there is such a setting.
// It gives up on a group that takes longer than patience to read.
func (c *Connection) SetRole(e *Entry, patience time.Duration) error {
	if c.AdminGroup == "" {
		return nil
	}
	if c.admins == nil && c.adminsErr == nil {
		c.admins, c.adminsErr = c.readAdmins(time.Now().Add(patience))
	}
	if c.adminsErr != nil {
		return c.adminsErr
	}
	e.Role = roleOf(c.admins.dns[dnKey(e.DN)] || slices.Contains(c.admins.uids, e.uid))
	return nil
}

// readAdmins goes down from the group, which needs neither memberOf nor Active Directory's own rule for nested groups.
func (c *Connection) readAdmins(deadline time.Time) (*members, error) {
	all := &members{dns: map[string]bool{dnKey(c.AdminGroup): true}}
	for queue := []string{c.AdminGroup}; len(queue) > 0; queue = queue[1:] {
		result, err := c.conn.Search(ldap.NewSearchRequest(queue[0], ldap.ScopeBaseObject, ldap.NeverDerefAliases, 0, 0, false,
			"(objectClass=*)", []string{"member", "uniqueMember", "memberUid"}, nil))
		if queue[0] != c.AdminGroup && ldap.IsErrorAnyOf(err, ldap.LDAPResultNoSuchObject, ldap.LDAPResultReferral, ldap.LDAPResultInvalidDNSyntax) {
			continue // A member may have been deleted, or be in another domain.
		}
		if err != nil {
			return nil, ldapFailure(err, "the administrators' group cannot be read; TODOLIST_LDAP_ADMIN_GROUP must be its whole DN")
		}
		for _, group := range result.Entries {
			all.uids = append(all.uids, group.GetEqualFoldAttributeValues("memberUid")...)
			for _, dn := range slices.Concat(group.GetEqualFoldAttributeValues("member"), group.GetEqualFoldAttributeValues("uniqueMember")) {
				if key := dnKey(dn); !all.dns[key] {
					all.dns[key], queue = true, append(queue, dn)
				}
			}
		}
		if len(all.dns) > maxMembers || time.Now().After(deadline) {
			return nil, domain.LDAPMisset.Because("TODOLIST_LDAP_ADMIN_GROUP is slow to read, or has more than %d members; choose a smaller group", maxMembers)
		}
	}
	if len(all.dns) == 1 && len(all.uids) == 0 {
		return nil, domain.LDAPMisset.Because("TODOLIST_LDAP_ADMIN_GROUP shows no member; check it, and what the account that searches may read")
	}
	return all, nil
}
