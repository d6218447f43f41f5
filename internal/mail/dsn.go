package mail

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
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
	discard bool // null://null, which sets nothing else

	host               string
	address            string // host and port
	username, password string
	localDomain        string

	implicitTLS bool // TLS from the first byte
	autoTLS     bool // STARTTLS when it is offered
	requireTLS  bool
	verifyPeer  bool
	// symfonyUsesTLS marks a DSN that means port 25 here, and port 465 to Symfony.
	symfonyUsesTLS bool
}

const (
	microsoftAdvice = "for Microsoft 365, add a connector for this server's IP address and use " +
		"smtp://YOUR-DOMAIN.mail.protection.outlook.com:25?require_tls=true"
	// microsoftRefusesPasswords is the status with which it refuses SMTP AUTH that has no OAuth.
	microsoftRefusesPasswords = "5.7.139"
)

var errMalformedDSN = errors.New(
	"MAILER_DSN must look like smtp://user:password@host:port, with special characters URL-encoded")

// parseDSN never quotes the DSN in an error: in a malformed one, any part may be the password.
func parseDSN(dsn string) (settings, error) {
	switch scheme, _, _ := strings.Cut(strings.ToLower(dsn), "://"); scheme {
	case "smtp", "smtps":
	case "null":
		return settings{discard: true}, nil
	default:
		return settings{}, errors.New("MAILER_DSN must start with smtp:// or smtps://, or be null://null; " + adviceFor(scheme))
	}
	u, err := url.Parse(dsn)
	if err != nil {
		return settings{}, errMalformedDSN
	}
	host, err := asciiDomain(u.Hostname())
	// An unencoded / ? or # in the credentials would make the user pass for the host.
	if err != nil || host == "" || strings.Contains(u.Path+u.RawQuery+u.Fragment, "@") {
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
		host:        host,
		address:     net.JoinHostPort(host, port),
		username:    u.User.Username(),
		implicitTLS: u.Scheme == "smtps" || port == portSMTPS,
		autoTLS:     true,
		verifyPeer:  true,
	}
	s.password, _ = u.User.Password()
	if err := s.readOptions(u.Query()); err != nil {
		return settings{}, err
	}
	s.symfonyUsesTLS = u.Port() == "" && !s.implicitTLS && s.autoTLS && host != "localhost"
	return s, nil
}

// adviceFor says what to use in place of one of Symfony's other transports.
func adviceFor(scheme string) string {
	switch {
	case scheme == "sendmail", strings.HasPrefix(scheme, "sendmail+"), scheme == "native":
		return "in place of sendmail, use this machine's mail server at smtp://localhost:25"
	case strings.HasPrefix(scheme, "microsoft"):
		return microsoftAdvice
	case strings.HasPrefix(scheme, "failover("), strings.HasPrefix(scheme, "roundrobin("):
		return "name one server, and mail will wait while it is away"
	}
	return "for a mail provider, use its SMTP server, as in smtp://user:password@host:587"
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
	return s.readLocalDomain(query.Get("local_domain"))
}

func (s *settings) readLocalDomain(name string) (err error) {
	if ip, err := netip.ParseAddr(name); err == nil {
		name = addressLiteral(ip)
	}
	s.localDomain, err = asciiDomain(name)
	if err != nil || strings.ContainsFunc(name, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }) {
		return errors.New("the option local_domain in MAILER_DSN must be a host name")
	}
	return nil
}
