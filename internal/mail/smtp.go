package mail

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	netmail "net/mail"
	"strings"
	"time"

	gomail "github.com/wneessen/go-mail"
	"github.com/wneessen/go-mail/smtp"
)

// SMTP sends each message over a connection of its own. It is safe for concurrent use.
type SMTP struct {
	settings
	from       *netmail.Address
	startTimer func(after time.Duration, expire func()) timer
}

// NewSMTP checks dsn, which has the format of Symfony's MAILER_DSN, and from. It does not connect.
//
// The scheme smtps:// and the port 465 both mean TLS; otherwise STARTTLS is used when it is offered. The options are
// verify_peer, auto_tls, require_tls and local_domain. With null://null there is no server, and messages are discarded.
func NewSMTP(dsn, from string) (*SMTP, error) {
	parsed, err := parseDSN(dsn)
	if err != nil {
		return nil, err
	}
	sender, err := parseFrom(from)
	if err != nil {
		return nil, err
	}
	return &SMTP{settings: parsed, from: sender, startTimer: startTimer}, nil
}

// Discards reports whether the sender was made from null://null.
func Discards(sender Sender) bool {
	s, ok := sender.(*SMTP)
	return ok && s.discard
}

// Send returns nil once the server has accepted m. It may wait for minutes, unless ctx ends.
func (s *SMTP) Send(ctx context.Context, m Message) error {
	if s.discard {
		return nil
	}
	msg, err := compose(s.from, m.normalized())
	if err != nil {
		return err
	}
	if err := s.converse(ctx, m.Site, msg); err != nil {
		return fmt.Errorf("cannot send mail through %s: %w", s.address, err)
	}
	return nil
}

func (s *SMTP) converse(ctx context.Context, site string, msg composed) error {
	conn, err := s.connect(ctx)
	if err != nil {
		if s.symfonyUsesTLS {
			return fmt.Errorf("%w (MAILER_DSN names no port; for 465 with TLS, as in Symfony, write smtps://)", err)
		}
		return err
	}
	defer conn.release()
	stopWatching := context.AfterFunc(ctx, func() { conn.hangUp(ctx.Err()) })
	defer stopWatching()

	client, err := s.open(ctx, conn, site)
	if err != nil {
		return conn.explain(err)
	}
	body, err := s.transmit(conn, client, msg)
	if err != nil && !answered(err) {
		return conn.explain(err)
	}
	if err == nil {
		stopWatching()
		err = confirm(ctx, conn, body)
	}
	conn.allow(partingTimeout)
	_ = client.Quit() // A failure to say goodbye must not cause a second delivery.
	return err
}

// open takes the conversation through the greeting, TLS and authentication.
func (s *SMTP) open(ctx context.Context, conn *connection, site string) (*smtp.Client, error) {
	dialer, err := gomail.NewClient(s.host, s.options(conn, site)...)
	if err != nil {
		return nil, err
	}
	client, err := dialer.DialToSMTPClientWithContext(ctx)
	switch {
	case errors.Is(err, smtp.ErrUnencrypted):
		err = errors.New("the server offers no TLS, so the password was not sent (add auto_tls=false to MAILER_DSN to send it in clear)")
	case err != nil && strings.Contains(err.Error(), microsoftRefusesPasswords):
		err = fmt.Errorf("%w; %s", err, microsoftAdvice)
	}
	return client, refusedAs(ErrSettingsRefused, err)
}

// transmit sends the envelope and the message. Closing what it returns sends the final dot.
func (s *SMTP) transmit(conn *connection, client *smtp.Client, msg composed) (io.Closer, error) {
	// A refusal of MAIL is about the sender, unless it may be about what this recipient needs.
	international, refusal := msg.to.Address, ErrMessageRefused
	if isASCII(international) || !isASCII(s.from.Address) {
		international, refusal = s.from.Address, ErrSettingsRefused
	}
	if offered, _ := client.Extension("SMTPUTF8"); !offered && !isASCII(international) {
		return nil, failure{refusal, fmt.Errorf("the server lacks SMTPUTF8, which the address %s needs", international)}
	}
	// Asking for it without need would keep the message from the servers further on that lack it.
	client.SkipSMTPUTF8(isASCII(international))
	if err := client.Mail(bracketed(s.from)); err != nil {
		return nil, refusedAs(refusal, fmt.Errorf("the sender: %w", err))
	}
	if err := client.Rcpt(bracketed(msg.to)); err != nil {
		return nil, refusedAs(ErrMessageRefused, fmt.Errorf("the recipient: %w", err))
	}
	conn.allow(dataStartTimeout)
	body, err := client.Data()
	if err != nil {
		return nil, refusedAs(ErrMessageRefused, fmt.Errorf("the message: %w", err))
	}
	conn.allow(dataBlockTimeout)
	_, err = msg.WriteTo(body)
	return body, err
}

// confirm sends the final dot and reads its answer. If ctx ends it waits a moment more, since the server may
// well have the message by now.
func confirm(ctx context.Context, conn *connection, body io.Closer) error {
	defer context.AfterFunc(ctx, func() { time.AfterFunc(partingTimeout, func() { conn.hangUp(ctx.Err()) }) })()
	conn.allow(dataEndTimeout)
	err := body.Close()
	if err == nil {
		return nil
	}
	if answered(err) {
		return refusedAs(ErrMessageRefused, fmt.Errorf("the message: %w", err))
	}
	return failure{ErrUnconfirmed, fmt.Errorf("the message was sent, and may have arrived: %w", conn.explain(err))}
}

func (s *SMTP) options(conn net.Conn, site string) []gomail.Option {
	if s.implicitTLS {
		conn = tls.Client(conn, s.tlsConfig())
	}
	options := []gomail.Option{
		gomail.WithDialContextFunc(func(context.Context, string, string) (net.Conn, error) { return conn, nil }),
		gomail.WithHELO(cmp.Or(s.localDomain, helloName(site, conn.LocalAddr()))),
		gomail.WithTLSConfig(s.tlsConfig()),
		gomail.WithTLSPolicy(s.startTLSPolicy()),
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
