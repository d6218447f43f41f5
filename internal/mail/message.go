// Package mail delivers messages to an SMTP server or, where there is none, to a folder.
package mail

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	netmail "net/mail"
	"regexp"
	"strings"
	"time"
	"unicode"

	gomail "github.com/wneessen/go-mail"
)

// Message is a mail to one person.
type Message struct {
	// ID stays the same across retries, so that a message delivered twice can be recognised. It goes into the
	// Message-ID and the file name, so it must be unique and no secret. If it is empty, one is made up.
	ID      string
	To      string
	Subject string
	Text    string
	// HTML is an alternative to Text, and may be empty.
	HTML string
	// Date is the time of sending if it is zero.
	Date time.Time
}

// Sender delivers messages. After an error, the same message may be sent again.
type Sender interface {
	Send(ctx context.Context, m Message) error
}

var plainID = regexp.MustCompile(`^[A-Za-z0-9_-]{1,64}$`)

// normalized returns m with a date, an ID that is safe in a header and a file name, and a subject on one line.
func (m Message) normalized() Message {
	if m.ID == "" {
		m.ID = rand.Text()
	} else if !plainID.MatchString(m.ID) {
		digest := sha256.Sum256([]byte(m.ID))
		m.ID = hex.EncodeToString(digest[:16])
	}
	if m.Date.IsZero() {
		m.Date = time.Now()
	}
	m.Subject = strings.Join(strings.FieldsFunc(m.Subject, unicode.IsControl), " ")
	return m
}

func parseFrom(from string) (*netmail.Address, error) {
	address, err := netmail.ParseAddress(from)
	if err != nil {
		return nil, fmt.Errorf("the sender %q must look like todolist@example.org or Name <todolist@example.org>", from)
	}
	return address, nil
}

// compose turns a normalized message into MIME.
func compose(from *netmail.Address, m Message) (*gomail.Msg, error) {
	msg := gomail.NewMsg(gomail.WithNoDefaultUserAgent())
	if err := msg.To(m.To); err != nil {
		return nil, fmt.Errorf("the recipient %q is not one e-mail address", m.To)
	}
	msg.FromMailAddress(from)
	msg.Subject(m.Subject)
	msg.SetDateWithValue(m.Date)
	msg.SetMessageIDWithValue(m.ID + from.Address[strings.LastIndex(from.Address, "@"):])
	// RFC 3834: out-of-office responders leave such mail unanswered.
	msg.SetGenHeader("Auto-Submitted", "auto-generated")
	msg.SetBodyString(gomail.TypeTextPlain, m.Text)
	if m.HTML != "" {
		msg.AddAlternativeString(gomail.TypeTextHTML, m.HTML)
	}
	return msg, nil
}
