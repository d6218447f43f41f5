// Package mail delivers messages to an SMTP server or, where there is none, to a folder.
package mail

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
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
	// Unsubscribe is the address at which the recipient stops such messages, if they can.
	Unsubscribe string
	// Site is the host name of the installation that sends the message. It may be empty.
	Site string
}

// Sender delivers messages. After an error, the same message may be sent again, but see [ErrMessageRefused].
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

// composed is a message in MIME, with the address for its envelope.
type composed struct {
	*gomail.Msg
	to *netmail.Address
}

// compose takes a normalized message.
func compose(from *netmail.Address, m Message) (composed, error) {
	to, err := parseAddress(m.To)
	if err != nil {
		return composed{}, failure{ErrMessageRefused, fmt.Errorf("the recipient %q is not one e-mail address", m.To)}
	}
	msg := gomail.NewMsg(gomail.WithNoDefaultUserAgent())
	setAddress(msg, gomail.HeaderFrom, from)
	setAddress(msg, gomail.HeaderTo, to)
	setSubject(msg, m.Subject)
	msg.SetDateWithValue(m.Date)
	msg.SetMessageIDWithValue(m.ID + "@" + domainOf(from))
	// RFC 3834: out-of-office responders leave such mail unanswered.
	msg.SetGenHeader("Auto-Submitted", "auto-generated")
	if m.Unsubscribe != "" {
		if err := setUnsubscribe(msg, m.Unsubscribe); err != nil {
			return composed{}, errors.New("the base URL cannot be written in a mail's header") // err quotes the token.
		}
	}
	msg.SetBodyString(gomail.TypeTextPlain, m.Text)
	if m.HTML != "" {
		msg.AddAlternativeString(gomail.TypeTextHTML, m.HTML)
	}
	return composed{msg, to}, nil
}
