package mail

import (
	"errors"
	"fmt"
	"net"
	"net/url"
	"strconv"
	"strings"
	"unicode"
)

const (
	portSMTP  = "25"
	portSMTPS = "465"
)

// settings is what a Symfony MAILER_DSN says.
type settings struct {
	host               string
	address            string // host and port
	username, password string
	localDomain        string

	implicitTLS bool // TLS from the first byte
	autoTLS     bool // STARTTLS when it is offered
	requireTLS  bool
	verifyPeer  bool
}

var errMalformedDSN = errors.New(
	"MAILER_DSN must look like smtp://user:password@host:port, with special characters URL-encoded")

// parseDSN never quotes the DSN in an error: in a malformed one, any part may be the password.
func parseDSN(dsn string) (settings, error) {
	u, err := url.Parse(dsn)
	if err != nil {
		return settings{}, errMalformedDSN
	}
	if u.Scheme != "smtp" && u.Scheme != "smtps" {
		return settings{}, errors.New("MAILER_DSN must start with smtp:// or smtps://")
	}
	// An unencoded / ? or # in the credentials would make the user pass for the host.
	if u.Hostname() == "" || strings.Contains(u.Path+u.RawQuery+u.Fragment, "@") {
		return settings{}, errMalformedDSN
	}

	port := u.Port()
	if port == "" {
		port = portSMTP
		if u.Scheme == "smtps" {
			port = portSMTPS
		}
	}
	if n, err := strconv.ParseUint(port, 10, 16); err != nil || n == 0 {
		return settings{}, errors.New("the port in MAILER_DSN must be between 1 and 65535")
	}

	s := settings{
		host:        u.Hostname(),
		address:     net.JoinHostPort(u.Hostname(), port),
		username:    u.User.Username(),
		implicitTLS: u.Scheme == "smtps" || port == portSMTPS,
		autoTLS:     true,
		verifyPeer:  true,
	}
	s.password, _ = u.User.Password()
	if err := s.readOptions(u.Query()); err != nil {
		return settings{}, err
	}
	return s, nil
}

// readOptions ignores the options it does not know, so that a DSN written for Symfony keeps working.
func (s *settings) readOptions(query url.Values) error {
	switches := map[string]*bool{"auto_tls": &s.autoTLS, "require_tls": &s.requireTLS, "verify_peer": &s.verifyPeer}
	for name, value := range switches {
		switch strings.ToLower(query.Get(name)) {
		case "":
		case "1", "true", "on", "yes":
			*value = true
		case "0", "false", "off", "no":
			*value = false
		default:
			return fmt.Errorf("the option %s in MAILER_DSN must be true or false", name)
		}
	}
	s.localDomain = query.Get("local_domain")
	if strings.ContainsFunc(s.localDomain, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }) {
		return errors.New("the option local_domain in MAILER_DSN must be a host name")
	}
	return nil
}
