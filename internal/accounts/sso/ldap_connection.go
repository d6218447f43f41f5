package sso

import (
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"net"
	"net/url"
	"time"

	"github.com/go-ldap/ldap/v3"

	"todolist/domain"
)

// ldapTimeout bounds connecting, and then each request.
const ldapTimeout = 5 * time.Second

// LDAP is a directory, with the operator's settings for it. Each use opens a connection of its own.
type LDAP struct {
	// URL is ldaps, or ldap for StartTLS.
	URL *url.URL
	// PlainText leaves StartTLS out.
	PlainText bool
	// Authorities are trusted in place of the system's, if set.
	Authorities *x509.CertPool
	// BindDN is empty for anonymous searches.
	BindDN, BindPassword string
	BaseDN               string
	// These four have defaults that suit OpenLDAP and Active Directory.
	UserFilter      string
	LoginAttributes []string
	IDAttribute     string
	EmailAttribute  string

	AdminGroup     string
	CreateAccounts bool
	LinkByEmail    bool
}

// Connection is bound as the account that searches.
type Connection struct {
	*LDAP
	conn *ldap.Conn
	// These are nil until the administrators' group has been read.
	admins    *members
	adminsErr error
	// Close ends the connection. The end of its context does too.
	Close func()
}

// Connect opens a connection.
func (l *LDAP) Connect(ctx context.Context) (*Connection, error) {
	secure := l.URL.Scheme == "ldaps"
	port := ldap.DefaultLdapPort
	if secure {
		port = ldap.DefaultLdapsPort
	}
	dialer := net.Dialer{Timeout: ldapTimeout}
	socket, err := dialer.DialContext(ctx, "tcp", net.JoinHostPort(l.URL.Hostname(), cmp.Or(l.URL.Port(), port)))
	if err != nil {
		return nil, domain.LDAPDown.Because("the directory does not answer; check that it is running, and TODOLIST_LDAP_URL (%v)", err)
	}
	stop := context.AfterFunc(ctx, func() { _ = socket.Close() })
	conn, err := l.encrypt(ctx, socket, secure)
	if err != nil {
		stop()
		_ = socket.Close()
		return nil, err
	}
	c := &Connection{LDAP: l, conn: conn, Close: func() { stop(); _ = conn.Close() }}
	if l.BindDN == "" {
		return c, nil
	}
	if err := conn.Bind(l.BindDN, l.BindPassword); err != nil {
		c.Close()
		return nil, ldapFailure(err, "the directory refuses the account that searches; check TODOLIST_LDAP_BIND_DN and TODOLIST_LDAP_BIND_PASSWORD")
	}
	return c, nil
}

func (l *LDAP) encrypt(ctx context.Context, socket net.Conn, secure bool) (*ldap.Conn, error) {
	config := &tls.Config{ServerName: l.URL.Hostname(), RootCAs: l.Authorities, MinVersion: tls.VersionTLS12}
	// go-ldap's own time-out does not cover a handshake.
	_ = socket.SetDeadline(time.Now().Add(ldapTimeout))
	defer func() { _ = socket.SetDeadline(time.Time{}) }()
	stream := socket
	if secure {
		encrypted := tls.Client(socket, config)
		if err := encrypted.HandshakeContext(ctx); err != nil {
			return nil, tlsFailure(err)
		}
		stream = encrypted
	}
	conn := ldap.NewConn(stream, secure)
	conn.SetTimeout(ldapTimeout)
	conn.Start()
	if !secure && !l.PlainText {
		if err := conn.StartTLS(config); err != nil {
			_ = conn.Close()
			return nil, tlsFailure(err)
		}
	}
	return conn, nil
}

func tlsFailure(err error) error {
	if refused, ok := errors.AsType[*ldap.Error](err); ok && refused.ResultCode < ldap.ErrorNetwork {
		return domain.LDAPMisset.Because("the directory refuses StartTLS; give it a certificate, or use ldaps:// in TODOLIST_LDAP_URL (%v)", err)
	}
	return domain.LDAPDown.Because("no encrypted connection to the directory; check TODOLIST_LDAP_CA_FILE, and that TODOLIST_LDAP_URL has the name in its certificate (%v)", err)
}

// ldapFailure tells a directory that has gone from one that answers with a refusal, which gets the advice.
func ldapFailure(err error, advice string) error {
	refused, ok := errors.AsType[*ldap.Error](err)
	if !ok || ldap.IsErrorAnyOf(refused, ldap.ErrorNetwork, ldap.LDAPResultBusy, ldap.LDAPResultUnavailable) {
		return domain.LDAPDown.Because("the directory has stopped answering; check that it is running (%v)", err)
	}
	return domain.LDAPMisset.Because("%s (%v)", advice, err)
}
