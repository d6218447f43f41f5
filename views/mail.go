package views

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"todolist/domain"
	"todolist/internal/mail"
	"todolist/views/locales"
	"todolist/views/route"
)

// letter is a message before it is laid out as text and as HTML. Any part may be empty.
type letter struct {
	Language, Sender  string
	Subject, Greeting string
	Body, Quote       string
	Sections          []letterSection
	Button, URL, End  string
}

type letterSection struct {
	Title string
	// Links have a label and, as their value, an address.
	Links []option
}

// Mailer writes messages whose links start with the base URL.
type Mailer struct {
	BaseURL string
	// Host is the base URL's.
	Host string
	// NoPasswords is set where links sign people in, and set no password.
	NoPasswords bool
}

// Compose writes a message in its recipient's language and zone.
func (w Mailer) Compose(m *domain.Mail, content domain.MailContent) (mail.Message, error) {
	v := &Viewer{Locale: locales.For(m.Language, ""), User: m.To, Team: content.Team, Now: content.Now, Base: w.BaseURL}
	var l letter
	switch m.Kind {
	case domain.MailNotification:
		l = notificationLetter(v, content.Notification)
	case domain.MailDigest:
		l = digestLetter(v, content.Day)
	case domain.MailNotice:
		l = letter{
			Subject: v.T("event." + string(m.Event)), Button: v.T("mail.notice_button"), URL: v.URL(route.Security), End: v.T("mail.notice_end"),
			Body: v.T("mail.notice_body", "Site", v.SiteName(), "Name", m.To.Username, "When", v.Instant(v.local(m.CreatedAt))), Quote: v.T("event." + string(m.Event)),
		}
	case domain.MailWebhook:
		l = webhookLetter(v, content.Webhooks)
	case domain.MailTest:
		l = letter{Subject: v.T("mail.test_subject", "Site", v.SiteName()), Body: v.T("mail.test_body"), Button: v.T("mail.digest_button"), URL: v.URL(route.Home)}
	default:
		key := "mail." + string(m.Kind)
		l = letter{
			Subject: v.T(key+"_subject", "Site", v.SiteName()), Body: v.T(key+"_body", "Site", v.SiteName(), "Name", m.To.Username),
			Button: v.T("reset.title"), URL: v.URL(route.Reset, content.Token), End: v.T(key + "_end"),
		}
		if w.NoPasswords {
			l.Subject, l.Body = v.T("mail.invitation_subject", "Site", v.SiteName()), v.T("sso.mail_body", "Site", v.SiteName(), "Name", m.To.Username)
			l.Button, l.End = v.T("login.submit"), v.T(either(m.Kind == domain.MailInvitation, "users.lasts_a_week", "users.lasts_an_hour"))
		}
	}
	l.Language, l.Sender, l.Greeting = v.Code, v.SiteName(), v.T("mail.greeting", "Name", m.To.Name())

	var html strings.Builder
	err := letterHTML(l).Render(context.Background(), &html)
	message := mail.Message{
		ID: fmt.Sprintf("%d-%d", m.CreatedAt.UnixMicro(), m.ID), Date: m.CreatedAt, To: cmp.Or(m.Address, m.To.Email),
		Subject: l.Subject, Text: l.text(), HTML: html.String(), Site: w.Host,
	}
	if content.UnsubscribeToken != "" {
		message.Unsubscribe = v.URL(route.Unsubscribe, content.UnsubscribeToken)
	}
	return message, err
}

func notificationLetter(v *Viewer, n *domain.Notification) letter {
	return letter{
		Subject: v.T("filter.is", "Name", v.news(n), "Value", n.Task.Title),
		Body:    v.T("filter.is", "Name", v.news(n), "Value", taskLine(v, n.Task)), Quote: n.Comment,
		Button: v.T("help.open"), URL: newsURL(v, n), End: v.T("mail.choose", "URL", v.URL(route.Account)),
	}
}

func digestLetter(v *Viewer, day domain.TaskPage) letter {
	l := letter{
		Subject: v.T("mail.digest_subject", "Day", v.Day(v.Now, v.Now)), Body: v.T("mail.digest_body"),
		Button: v.T("mail.digest_button"), URL: v.URL(route.Home), End: v.T("mail.choose", "URL", v.URL(route.Account)),
	}
	for _, g := range (List{Place: route.ViewPlace(domain.ViewHome), TaskPage: day}).groups(v) {
		section := letterSection{Title: g.Title}
		for _, task := range g.Tasks {
			section.Links = append(section.Links, option{v.At(HomeOf(task)), taskLine(v, task)})
		}
		if len(section.Links) > 0 {
			l.Sections = append(l.Sections, section)
		}
	}
	if day.Pages > 1 {
		l.Body += " " + v.N("mail.digest_more", len(day.Tasks))
	}
	return l
}

func webhookLetter(v *Viewer, hooks []*domain.Webhook) letter {
	l := letter{Subject: v.T("webhooks.stopped"), Body: v.T("webhooks.mail_body", "Site", v.SiteName()), Button: v.T("webhooks.manage"), URL: v.URL(route.Webhooks)}
	for _, hook := range hooks {
		l.Sections = append(l.Sections, letterSection{Title: v.T("webhook_pause." + string(hook.Paused)), Links: []option{{v.URL(route.Webhook, hook.ID), hook.Host()}}})
	}
	return l
}

func taskLine(v *Viewer, task *domain.Task) string {
	if task.Due.IsZero() {
		return task.Title
	}
	return task.Title + " (" + v.due(task.Due, v.fullDay) + ")"
}

func (l letter) text() string {
	parts := []string{l.Greeting, l.Body}
	if l.Quote != "" {
		parts = append(parts, "> "+strings.ReplaceAll(l.Quote, "\n", "\n> "))
	}
	for _, section := range l.Sections {
		lines := section.Title
		for _, link := range section.Links {
			lines += "\n- " + link.Label + "\n  " + link.Value
		}
		parts = append(parts, lines)
	}
	return strings.Join(append(parts, l.URL, l.End), "\n\n") + "\n"
}
