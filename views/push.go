package views

import (
	"strconv"

	"todolist/domain"
	"todolist/internal/markdown"
	"todolist/internal/push"
	"todolist/views/locales"
	"todolist/views/route"
)

// A device shows no more than these many characters, and a push has little room.
const maxPushTitle, maxPushQuote = 100, 200

// PushWriter writes pushes whose links start with the base URL's path.
type PushWriter struct {
	Base string
}

// Compose writes a push in its recipient's language and zone.
func (w PushWriter) Compose(content domain.PushContent) push.Message {
	v := &Viewer{Locale: locales.For(content.To.MailLanguage(), ""), User: content.To, Team: content.Team, Now: content.Now, Base: w.Base}
	message := push.Message{Language: v.Code, Unread: content.Unread}
	n := content.Notification
	if n == nil {
		message.Title, message.Body = v.T("mail.test_subject", "Site", v.SiteName()), v.T("push.test_body")
		message.Path, message.Tag = v.URL(route.Device), "test-"+strconv.FormatInt(content.Now.UnixMilli(), 10)
		return message
	}
	message.Title, message.Body = shorten(n.Task.Title, maxPushTitle), v.news(n)
	message.Path, message.Tag = newsURL(v, n), domID("news", n.ID)
	if quote := domain.FoldSpace(markdown.Text(n.Comment)); quote != "" {
		message.Body = v.T("filter.is", "Name", message.Body, "Value", shorten(quote, maxPushQuote))
	}
	return message
}

func shorten(text string, limit int) string {
	if domain.FirstRunes(text, limit) == text {
		return text
	}
	return domain.FirstRunes(text, limit-1) + "…"
}
