package sso

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"todolist/domain"
)

// Check tries the settings, and says each thing that it finds. It stops at the first fault.
// It looks for the person with that login, or if it is empty for anyone.
func (l *LDAP) Check(ctx context.Context, login string, say func(string)) error {
	c, err := l.Connect(ctx)
	if err != nil {
		return err
	}
	defer c.Close()
	if _, encrypted := c.conn.TLSConnectionState(); encrypted {
		say("The directory answers, and its certificate is trusted.")
	} else {
		say("The directory answers. Passwords are sent to it without encryption.")
	}
	var entry *Entry
	if login == "" {
		entry, err = c.example()
	} else if err = c.CheckNotEmpty(); err == nil {
		entry, err = c.Named(login)
	}
	if errors.Is(err, domain.ErrNotFound) {
		return fmt.Errorf("no enabled entry has %q in any of %v and matches %s; check TODOLIST_LDAP_LOGIN_ATTRIBUTES and TODOLIST_LDAP_USER_FILTER",
			login, l.loginAttributes(), l.userFilter())
	}
	if err != nil {
		return err
	}
	if entry.Username == "" && login == "" {
		return fmt.Errorf("%q shows none of %v; check TODOLIST_LDAP_LOGIN_ATTRIBUTES and TODOLIST_LDAP_USER_FILTER", entry.DN, l.loginAttributes())
	}
	say(fmt.Sprintf("Found %q: login %q, name %q, address %q.", entry.DN, entry.Username, entry.Name, cmp.Or(entry.Email, "none")))
	if err := c.SetRole(entry, time.Minute); err != nil || entry.Role == "" {
		return err
	}
	say(fmt.Sprintf("The administrators' group gives that entry %s.", entry.Role))
	return nil
}
