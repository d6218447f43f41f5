package views

import (
	"context"
	"fmt"
	"strings"

	"todolist/domain"
	"todolist/internal/mail"
	"todolist/views/locales"
	"todolist/views/route"
)

// letter is a message before it is laid out as text and as HTML.
type letter struct {
	Language, Sender       string
	Subject, Greeting      string
	Body, Button, URL, End string
}

// Mailer writes messages whose links start with the base URL.
type Mailer struct {
	BaseURL string
}

// Compose writes a message around the token of its link.
func (w Mailer) Compose(m *domain.Mail, token string) (mail.Message, error) {
	locale := locales.For(m.Language, "")
	key := "mail." + string(m.Kind)
	l := letter{
		Language: locale.Code, Sender: locale.T("app.name"),
		Subject:  locale.T(key + "_subject"),
		Greeting: locale.T("mail.greeting", "Name", m.To.Username),
		Body:     locale.T(key+"_body", "Name", m.To.Username),
		Button:   locale.T("reset.title"),
		URL:      w.BaseURL + route.Reset.Path(token),
		End:      locale.T(key + "_end"),
	}
	var html strings.Builder
	err := letterHTML(l).Render(context.Background(), &html)
	return mail.Message{
		ID: fmt.Sprintf("%d-%d", m.CreatedAt.UnixMicro(), m.ID), Date: m.CreatedAt, To: m.To.Email, Subject: l.Subject,
		Text: strings.Join([]string{l.Greeting, l.Body, l.URL, l.End}, "\n\n") + "\n",
		HTML: html.String(),
	}, err
}
