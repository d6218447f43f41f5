package mail

import (
	"bytes"
	netmail "net/mail"
	"strings"
	"testing"
	"time"

	"todolist/internal/mailtest"
)

const sender = "ToDo & Co <todolist@localhost>"

func sample() Message {
	return Message{
		ID:      "reset-1",
		To:      "user@example.org",
		Subject: "Équipe Ventes : choisissez un mot de passe pour votre compte ToDo & Co, dès aujourd’hui 🔑",
		Text:    "Bonjour,\n.\nhttps://example.org/reset?token=" + strings.Repeat("é", 600) + "\n",
		HTML:    `<p lang="fr">À bientôt</p>`,
		Date:    time.Date(2031, 1, 2, 9, 35, 0, 0, time.UTC),
	}
}

func asReceived(m Message) mailtest.Received {
	return mailtest.Received{To: m.To, Subject: m.Subject, Text: m.Text, HTML: m.HTML}
}

func headerOf(t *testing.T, m Message) netmail.Header {
	t.Helper()
	from, err := parseFrom(sender)
	if err != nil {
		t.Fatal(err)
	}
	msg, err := compose(from, m.normalized())
	if err != nil {
		t.Fatal(err)
	}
	var raw bytes.Buffer
	if _, err := msg.WriteTo(&raw); err != nil {
		t.Fatal(err)
	}
	parsed, err := netmail.ReadMessage(&raw)
	if err != nil {
		t.Fatal(err)
	}
	return parsed.Header
}

func TestHeadersAreTheSameOnEveryRetry(t *testing.T) {
	header := headerOf(t, sample())
	for name, want := range map[string]string{
		"From":           `"ToDo & Co" <todolist@localhost>`,
		"Message-ID":     "<reset-1@localhost>",
		"Date":           "Thu, 02 Jan 2031 09:35:00 +0000",
		"Auto-Submitted": "auto-generated",
	} {
		if got := header.Get(name); got != want {
			t.Errorf("%s = %q, want %q", name, got, want)
		}
	}
}

func TestAMessageWithoutIDOrDateGetsItsOwn(t *testing.T) {
	first, second := Message{}.normalized(), Message{}.normalized()
	if first.ID == second.ID || first.Date.IsZero() {
		t.Errorf("got %+v and %+v", first, second)
	}
}

func TestLineBreaksCannotAddAHeader(t *testing.T) {
	m := sample()
	m.Subject = "Hello\r\nBcc: other@example.org"
	m.ID = "1>\r\nBcc: other@example.org"
	header := headerOf(t, m)

	if bcc, subject := header.Get("Bcc"), header.Get("Subject"); bcc != "" || subject != "Hello Bcc: other@example.org" {
		t.Errorf("Bcc = %q, Subject = %q", bcc, subject)
	}
	if id := header.Get("Message-ID"); strings.Contains(id, "Bcc") || id != headerOf(t, m).Get("Message-ID") {
		t.Errorf("Message-ID = %q, want a stable digest", id)
	}
}

func TestTheRecipientMustBeOneAddress(t *testing.T) {
	server := mailtest.Start(t)
	for name, to := range map[string]string{
		"empty":         "",
		"no domain":     "user",
		"two addresses": "user@example.org, other@example.org",
		"a line break":  "user@example.org\r\nBcc: other@example.org",
	} {
		t.Run(name, func(t *testing.T) {
			m := sample()
			m.To = to
			err := newSMTP(t, server.DSN()).Send(t.Context(), m)
			if err == nil || !strings.Contains(err.Error(), "the recipient") || len(server.Messages()) != 0 {
				t.Errorf("error %v with %d delivered", err, len(server.Messages()))
			}
		})
	}
}
