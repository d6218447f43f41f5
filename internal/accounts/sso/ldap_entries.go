package sso

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/go-ldap/ldap/v3"

	"todolist/domain"
)

const (
	maxLogin = 256
	// disabledFlag is the bit of userAccountControl with which Active Directory disables an account.
	disabledFlag = 2
)

// Entry is someone in the directory. Their subject is the condition that finds them, such as entryUUID=….
type Entry struct {
	Person
	DN string
	// uid is what a posixGroup knows them by.
	uid string
}

func (l *LDAP) userFilter() string {
	return cmp.Or(l.UserFilter, "(objectClass=person)")
}

func (l *LDAP) loginAttributes() []string {
	if len(l.LoginAttributes) == 0 {
		return []string{"uid", "sAMAccountName", "userPrincipalName", "mail"}
	}
	return l.LoginAttributes
}

func (l *LDAP) idAttributes() []string {
	if l.IDAttribute == "" {
		return []string{"entryUUID", "objectGUID", "nsUniqueId"}
	}
	return []string{l.IDAttribute}
}

// Named finds the one entry that has this login. It fails with [domain.ErrNotFound] if there is none.
func (c *Connection) Named(login string) (*Entry, error) {
	if login == "" || len(login) > maxLogin || !domain.Storable(login) {
		return nil, domain.ErrNotFound
	}
	var conditions string
	for _, attribute := range c.loginAttributes() {
		conditions += "(" + attribute + "=" + ldap.EscapeFilter(login) + ")"
	}
	return c.one("(|" + conditions + ")")
}

// WithSubject finds an entry again, wherever it has moved and whatever it is now called, or fails with [domain.ErrNotFound].
func (c *Connection) WithSubject(subject string) (*Entry, error) {
	return c.one("(" + subject + ")")
}

// CheckNotEmpty fails if the directory shows no one, which is taken for a wrong setting.
func (c *Connection) CheckNotEmpty() error {
	_, err := c.some()
	return err
}

func (c *Connection) some() ([]*ldap.Entry, error) {
	found, err := c.search("")
	if err == nil && len(found) == 0 {
		err = domain.LDAPMisset.Because("no entry under %q matches %s; check TODOLIST_LDAP_BASE_DN, TODOLIST_LDAP_USER_FILTER, and what the account that searches may read", c.BaseDN, c.userFilter())
	}
	return found, err
}

// example finds someone who could sign in, among the first few entries. Failing that, it gives the last of those.
func (c *Connection) example() (entry *Entry, err error) {
	found, err := c.some()
	for _, candidate := range found {
		if entry, err = c.entry(candidate); err == nil && entry.Username != "" {
			break
		}
	}
	return entry, err
}

func (c *Connection) one(condition string) (*Entry, error) {
	found, err := c.search(condition)
	if err != nil {
		return nil, err
	}
	found = slices.DeleteFunc(found, disabled)
	switch len(found) {
	case 0:
		return nil, domain.ErrNotFound
	case 1:
		return c.entry(found[0])
	}
	return nil, domain.LDAPMisset.Because("%q and %q share a login or an id; change one, or narrow TODOLIST_LDAP_LOGIN_ATTRIBUTES", found[0].DN, found[1].DN)
}

func disabled(entry *ldap.Entry) bool {
	flags, _ := strconv.ParseInt(entry.GetEqualFoldAttributeValue("userAccountControl"), 10, 64) // Other directories have none.
	return flags&disabledFlag != 0
}

// search returns the first few people who meet the condition.
func (c *Connection) search(condition string) ([]*ldap.Entry, error) {
	const most = 10
	attributes := slices.Concat(c.idAttributes(), c.loginAttributes(), []string{c.emailAttribute(), "displayName", "cn", "uid", "userAccountControl"})
	result, err := c.conn.Search(ldap.NewSearchRequest(c.BaseDN, ldap.ScopeWholeSubtree, ldap.NeverDerefAliases, most, 0, false,
		"(&"+c.userFilter()+condition+")", attributes, nil))
	if err != nil && !ldap.IsErrorWithCode(err, ldap.LDAPResultSizeLimitExceeded) {
		return nil, ldapFailure(err, "the directory refuses the search; check TODOLIST_LDAP_BASE_DN, and that TODOLIST_LDAP_BIND_DN may read it")
	}
	return result.Entries, nil
}

func (l *LDAP) emailAttribute() string {
	return cmp.Or(l.EmailAttribute, "mail")
}

func (l *LDAP) entry(found *ldap.Entry) (*Entry, error) {
	text := func(attribute string) string {
		return domain.CleanLine(domain.MakeStorable(found.GetEqualFoldAttributeValue(attribute)))
	}
	e := &Entry{DN: found.DN, uid: text("uid")}
	e.Name, e.Email = cmp.Or(text("displayName"), text("cn")), firstEmail(text(l.emailAttribute()))
	for _, attribute := range l.loginAttributes() {
		e.Username = cmp.Or(e.Username, text(attribute))
	}
	for _, attribute := range l.idAttributes() {
		if id := found.GetEqualFoldRawAttributeValue(attribute); len(id) > 0 && e.Subject == "" {
			e.Identity = domain.Identity{Issuer: domain.LDAPIssuer, Subject: strings.ToLower(attribute) + "=" + ldap.EscapeFilter(string(id))}
		}
	}
	if e.Subject == "" {
		return nil, domain.LDAPMisset.Because("%q shows none of %v; set TODOLIST_LDAP_ID_ATTRIBUTE to an attribute that never changes", e.DN, l.idAttributes())
	}
	if e.EmailVerified = l.LinkByEmail; !l.LinkByEmail {
		e.NoLinking = "TODOLIST_LDAP_LINK_BY_EMAIL is not set"
	}
	if !l.CreateAccounts {
		e.NoAccount = domain.NoAccount.Because("no account is linked to %q; set TODOLIST_LDAP_CREATE_ACCOUNTS, or link one with: todolist user link", e.DN)
	}
	return e, nil
}

// Verify reports whether the directory takes the password. The connection can search no more afterwards.
func (c *Connection) Verify(entry *Entry, password string) (right bool, err error) {
	if password == "" {
		return false, nil // LDAP takes a bind without one for an anonymous one, which succeeds.
	}
	err = c.conn.Bind(entry.DN, password)
	// Besides a wrong password, these are how directories refuse an account that is locked or has none.
	if err == nil || ldap.IsErrorAnyOf(err, ldap.LDAPResultInvalidCredentials, ldap.LDAPResultInappropriateAuthentication,
		ldap.LDAPResultUnwillingToPerform, ldap.LDAPResultConstraintViolation) {
		return err == nil, nil
	}
	return false, ldapFailure(err, "the directory refuses to check passwords; if it wants encryption, unset TODOLIST_LDAP_PLAIN_TEXT")
}
