package mail

import (
	"bytes"
	"mime"
	netmail "net/mail"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"todolist/internal/testkit/mailtest"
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
	return headerFrom(t, sender, m)
}

// headerFrom also checks that the header is ASCII, in lines that RFC 2047 allows.
func headerFrom(t *testing.T, sender string, m Message) netmail.Header {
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
	head, _, _ := strings.Cut(raw.String(), "\r\n\r\n")
	for line := range strings.SplitSeq(head, "\r\n") {
		if !isASCII(line) || len(line) > 76 && !strings.HasPrefix(line, "List-Unsubscribe:") {
			t.Errorf("the header has the line %q", line)
		}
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

func TestAnyTextInAHeaderReadsAsTyped(t *testing.T) {
	for _, text := range []string{
		"=?UTF-8?Q?caf=C3=A9?=", "Due now: =?utf-8?b?Y2Fmw6k=?= and =?UTF-8?Q?more?=", "é =?UTF-8?Q?x?=", "a=?b", "=?UTF-8?Q?=0D=0ABcc:_x?=",
		"plain", `"Quoted", <odd> (text) \ _ ? =`, "two  spaces", " padded ", "Équipe, « ventes »",
		strings.Repeat("x", 255), strings.Repeat("word ", 50) + "end", strings.Repeat("a🔑", 127),
	} {
		m := sample()
		m.Subject = text
		quoted := `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(text) + `" <todolist@bücher.example>`
		header := headerFrom(t, quoted, m)
		if got, err := new(mime.WordDecoder).DecodeHeader(header.Get("Subject")); err != nil || got != text {
			t.Errorf("the subject %q reads %q, %v", text, got, err)
		}
		if got, err := netmail.ParseAddress(header.Get("From")); err != nil || got.Name != text {
			t.Errorf("the name %q reads %v, %v", text, got, err)
		}
		// Mail programs decode words even between quotes, and each word by itself.
		if strings.Contains(text, "=?") && strings.Contains(header.Get("From"), `"`) {
			t.Errorf("the name %q is merely quoted", text)
		}
		for word := range strings.FieldsSeq(header.Get("Subject")) {
			if decoded, err := new(mime.WordDecoder).Decode(word); err == nil && !utf8.ValidString(decoded) {
				t.Errorf("%s splits a character", word)
			}
		}
	}
}

func TestUnsubscribeHeaders(t *testing.T) {
	long := "/unsubscribe/" + strings.Repeat("x", 100)
	for _, tt := range []struct{ address, want, wantPost string }{
		{"", "", ""},
		{"https://example.org" + long, "<https://example.org" + long + ">", "List-Unsubscribe=One-Click"},
		{"https://b%C3%BCcher.example:8443/u", "<https://xn--bcher-kva.example:8443/u>", "List-Unsubscribe=One-Click"},
		{"http://[::1]:8080/u", "<http://[::1]:8080/u>", ""},
	} {
		m := sample()
		m.Unsubscribe = tt.address
		header := headerOf(t, m)
		if got, post := header.Get("List-Unsubscribe"), header.Get("List-Unsubscribe-Post"); got != tt.want || post != tt.wantPost {
			t.Errorf("%q gives %q and %q", tt.address, got, post)
		}
	}
}
