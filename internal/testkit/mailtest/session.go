package mailtest

import (
	"io"
	"strings"

	"github.com/emersion/go-smtp"
)

// session is one client's conversation.
type session struct {
	server        *Server
	conn          *smtp.Conn
	authenticated bool
	recipients    []string
}

func (s *session) Mail(from string, options *smtp.MailOptions) error {
	_, encrypted := s.conn.TLSConnectionState()
	switch {
	case s.server.startTLS && !encrypted:
		return &smtp.SMTPError{Code: 530, Message: "Must issue STARTTLS first"}
	case s.server.username != "" && !s.authenticated:
		return smtp.ErrAuthRequired
	case s.server.hello != "" && s.conn.Hostname() != s.server.hello:
		return &smtp.SMTPError{Code: 550, Message: "Unknown client name"}
	}
	if options.UTF8 {
		from += " SMTPUTF8"
	}
	return s.server.ask(AtSender, from)
}

func (s *session) Rcpt(to string, _ *smtp.RcptOptions) error {
	if err := s.server.ask(AtRecipient, to); err != nil {
		return err
	}
	s.recipients = append(s.recipients, to)
	return nil
}

func (s *session) Data(r io.Reader) error {
	m, err := Parse(r)
	if err != nil {
		return err
	}
	// The envelope decides who gets a message, whatever its header says.
	m.To = strings.Join(s.recipients, ", ")
	if err := s.server.ask(AtMessage, m.To); err != nil {
		return err
	}
	s.server.keep(m)
	return nil
}

func (s *session) Reset() { s.recipients = nil }

func (s *session) Logout() error { return nil }
