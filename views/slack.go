package views

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"todolist/domain"
	"todolist/internal/markdown"
	"todolist/views/locales"
	"todolist/views/route"
)

const (
	// maxQuoted keeps a message within the 3,000 characters of a Slack block, even if every one must be escaped.
	maxQuoted = 150
	// zeroWidthSpace parts a sign from what would give it a meaning.
	zeroWidthSpace = "\u200b"
)

var (
	// slackEscapes keeps <!channel> and <address|label> from being read. Mattermost reads those too.
	slackEscapes = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;")
	// markdownEscapes are for Mattermost, which reads Markdown, emoji, formulas, @mentions and ~channels.
	markdownEscapes = strings.NewReplacer(
		`\`, `\\`, "*", `\*`, "_", `\_`, "`", "\\`", "[", `\[`, "]", `\]`, "|", `\|`, "$", `\$`,
		"~", `\~`+zeroWidthSpace, "#", "#"+zeroWidthSpace, "@", "@"+zeroWidthSpace, ":", ":"+zeroWidthSpace,
	)
)

// SlackWriter writes the messages of webhooks as one sentence, in their owner's language, for the site at that address.
// Slack shows the blocks, whose plain text it does not interpret. Mattermost ignores them, and shows the text.
func SlackWriter(baseURL string) func(domain.WebhookContent) ([]byte, error) {
	type object = map[string]any
	return func(c domain.WebhookContent) ([]byte, error) {
		v := &Viewer{Locale: locales.For(c.Owner.MailLanguage(), ""), User: c.Owner, Team: c.Team, Base: baseURL}
		sentence := slackEscapes.Replace(domain.FoldSpace(webhookSentence(v, c)))
		text := markdownEscapes.Replace(sentence)
		if first, _ := utf8.DecodeRuneInString(text); !unicode.IsLetter(first) {
			text = zeroWidthSpace + text // A name such as "- 1." would open a list.
		}
		blocks := []object{{"type": "section", "text": object{"type": "plain_text", "text": sentence, "emoji": false}}}
		if c.Task != nil && !c.Task.Trashed() {
			address := v.URL(route.Task, c.Task.ID)
			text += " " + address
			blocks = append(blocks, object{"type": "context", "elements": []object{{"type": "mrkdwn", "text": "<" + address + "|" + v.T("help.open") + ">"}}})
		}
		return json.Marshal(object{"text": text, "blocks": blocks, "mrkdwn": false, "unfurl_links": false})
	}
}

// fieldKeys name the fields that have no label in a task's form.
var fieldKeys = map[domain.Field]string{
	domain.FieldDone: "task.completed", domain.FieldDeleted: "view.trash", domain.FieldAttachments: "files.title", domain.FieldPlain: "task.content",
}

func webhookSentence(v *Viewer, c domain.WebhookContent) string {
	name, title, list := v.T("slack.someone"), v.T("webhooks.task", "Number", c.TaskID), v.T("lists.hidden")
	if actor := c.Team.User(c.ActorID); actor != nil {
		name = actor.Name()
	}
	if c.Task != nil {
		title, list = v.T("slack.quoted", "Text", c.Task.Title), v.ListName(c.Task.List)
	}
	var comment string
	if c.Comment != nil {
		whole := markdown.Text(c.Comment.Body)
		if comment = domain.FirstRunes(whole, maxQuoted); comment != whole {
			comment += "…"
		}
	}
	var fields []string
	for _, field := range c.Changed {
		fields = append(fields, strings.ToLower(v.T(cmp.Or(fieldKeys[field], "task."+string(field)))))
	}
	return v.N("slack."+strings.ReplaceAll(string(c.Type), ".", "_"), c.Tasks,
		"Name", name, "Task", title, "List", list, "Comment", comment, "Fields", strings.Join(slices.Compact(fields), ", "), "Site", v.SiteName())
}
