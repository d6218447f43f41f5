package mail

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	netmail "net/mail"
	"time"

	gomail "github.com/wneessen/go-mail"
	"github.com/wneessen/go-mail/smtp"
)

// sendTimeout bounds a whole conversation, from connecting to hanging up.
const sendTimeout = 30 * time.Second

// SMTP sends each message over a connection of its own. It is safe for concurrent use.
type SMTP struct {
	settings
	from    *netmail.Address
	timeout time.Duration
}

// NewSMTP checks dsn, which has the format of Symfony's MAILER_DSN, and from. It does not connect.
//
// The scheme smtps:// and the port 465 both mean TLS; otherwise STARTTLS is used when it is offered. The options are
// verify_peer, auto_tls, require_tls and local_domain.
func NewSMTP(dsn, from string) (*SMTP, error) {
	parsed, err := parseDSN(dsn)
	if err != nil {
		return nil, err
	}
	sender, err := parseFrom(from)
	if err != nil {
		return nil, err
	}
	return &SMTP{settings: parsed, from: sender, timeout: sendTimeout}, nil
}

// Send returns nil once the server has accepted m.
func (s *SMTP) Send(ctx context.Context, m Message) error {
	msg, err := compose(s.from, m.normalized())
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, s.timeout)
	defer cancel()

	client, err := gomail.NewClient(s.host, s.options(ctx)...)
	if err == nil {
		err = client.DialAndSendWithContext(ctx, msg)
	}
	switch {
	case err == nil, msg.IsDelivered(): // A failure to say goodbye must not cause a second delivery.
		return nil
	case ctx.Err() != nil:
		return fmt.Errorf("gave up waiting for the mail server %s: %w", s.address, ctx.Err())
	case errors.Is(err, smtp.ErrUnencrypted):
		return fmt.Errorf("the mail server %s offers no TLS, so the password was not sent "+
			"(add auto_tls=false to MAILER_DSN to send it in clear)", s.address)
	default:
		return fmt.Errorf("cannot send mail through %s: %w", s.address, err)
	}
}

func (s *SMTP) options(ctx context.Context) []gomail.Option {
	options := []gomail.Option{
		// The deadline of ctx comes first, so a timeout is always reported in the same way.
		gomail.WithTimeout(s.timeout + time.Minute),
		gomail.WithDialContextFunc(func(context.Context, string, string) (net.Conn, error) { return s.dial(ctx) }),
		gomail.WithTLSConfig(s.tlsConfig()),
		gomail.WithTLSPolicy(s.startTLSPolicy()),
		gomail.WithoutNoop(),
		gomail.WithoutRset(),
	}
	if s.localDomain != "" {
		options = append(options, gomail.WithHELO(s.localDomain))
	}
	if s.username != "" {
		// A password crosses the network in clear only where TLS was turned off on purpose.
		auth := gomail.WithOpportunisticSMTPAuth(gomail.SMTPAuthPlain, gomail.SMTPAuthLogin)
		if !s.autoTLS {
			auth = gomail.WithOpportunisticSMTPAuth(gomail.SMTPAuthPlainNoEnc, gomail.SMTPAuthLoginNoEnc)
		}
		options = append(options, auth, gomail.WithUsername(s.username), gomail.WithPassword(s.password))
	}
	return options
}

// dial returns a connection that closes when ctx ends. go-mail watches a context only while it connects, and leaves
// the connection open when the greeting or authentication fails.
func (s *SMTP) dial(ctx context.Context) (net.Conn, error) {
	conn, err := new(net.Dialer).DialContext(ctx, "tcp", s.address)
	if err != nil {
		return nil, err
	}
	context.AfterFunc(ctx, func() { _ = conn.Close() })
	if s.implicitTLS {
		return tls.Client(conn, s.tlsConfig()), nil
	}
	return conn, nil
}

func (s *SMTP) tlsConfig() *tls.Config {
	return &tls.Config{
		ServerName:         s.host,
		MinVersion:         tls.VersionTLS12,
		InsecureSkipVerify: !s.verifyPeer, //nolint:gosec // Only when the operator writes verify_peer=0.
	}
}

func (s *SMTP) startTLSPolicy() gomail.TLSPolicy {
	switch {
	case s.implicitTLS:
		return gomail.NoTLS // The connection is encrypted already.
	case s.requireTLS:
		return gomail.TLSMandatory
	case s.autoTLS:
		return gomail.TLSOpportunistic
	default:
		return gomail.NoTLS
	}
}
