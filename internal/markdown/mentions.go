package markdown

import (
	"html"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"todolist/domain"
)

// Names returns the user whom the "@" that opens a text mentions, and the mention's length, or nil.
type Names func(text string) (user *domain.User, length int)

// NamesIn finds the users whom a comment names, if they can see its task. Mentioning anyone else is ordinary text.
// The comment must have been through [WithPresentNames].
func NamesIn(team *domain.Team, comment *domain.Comment) Names {
	named := comment.Mentions.IDs()
	return func(text string) (*domain.User, int) {
		if user, length := team.MentionAt(text); domain.Can(user, domain.TaskView, comment.Task) && slices.Contains(named, user.ID) {
			return user, length
		}
		return nil, 0
	}
}

// Mentions returns the users whom a text that is being written names, outside code and addresses.
func Mentions(source string, team *domain.Team) domain.Mentions {
	var users []*domain.User
	for _, m := range mentionsIn(source, team.MentionAt) {
		users = append(users, m.user)
	}
	return domain.MentionsOf(users...)
}

// WithPresentNames rewrites each mention that would no longer name the person it was written for.
// One whose person is gone is escaped, if it would now name someone else.
func WithPresentNames(source string, written domain.Mentions, team *domain.Team) string {
	if written == "" {
		return source
	}
	var out strings.Builder
	copied := 0
	for _, m := range mentionsIn(source, domain.NewTeam(written.Users(), nil, nil).MentionAt) {
		out.WriteString(source[copied:m.start])
		out.WriteString(spellMention(team, team.User(m.user.ID), source[m.start:m.end], source[m.end:]))
		copied = m.end
	}
	return out.String() + source[copied:]
}

// spellMention returns the first way of writing a mention that names the user, or no one if that is nil.
func spellMention(team *domain.Team, user *domain.User, typed, following string) string {
	following = domain.FirstRunes(following, longestMention)
	if user == nil {
		if other, _ := team.MentionAt(typed + following); other != nil {
			return `\` + typed
		}
		return typed
	}
	for _, spelled := range []string{typed, "@" + user.Username, `@"` + user.Username + `"`} {
		if named, length := team.MentionAt(spelled + following); named == user && length == len(spelled) {
			return spelled
		}
	}
	return "@“" + user.Username + "”"
}

// mentionsIn returns the mentions in the order of the text.
func mentionsIn(source string, names Names) []*mention {
	if !strings.Contains(source, "@") || tooIntricate(source) {
		return nil
	}
	return nodesOf[*mention](parse(source, names))
}

// longestMention is in characters. It allows for accents typed apart, for quotes, and for the character that follows.
const longestMention = 4 * domain.MaxUsername

var (
	namesKey    = parser.NewContextKey()
	kindMention = ast.NewNodeKind("Mention")
)

type mention struct {
	ast.BaseInline
	user *domain.User
	// start and end place it in the source.
	start, end int
}

func (*mention) Kind() ast.NodeKind { return kindMention }

func (m *mention) Dump(source []byte, level int) { ast.DumpHelper(m, source, level, nil, nil) }

type mentionParser struct{}

func (mentionParser) Trigger() []byte { return []byte{'@'} }

func (mentionParser) Parse(_ ast.Node, reader text.Reader, context parser.Context) ast.Node {
	names, _ := context.Get(namesKey).(Names)
	if before := reader.PrecendingCharacter(); names == nil || (before != '_' && domain.ContinuesWord(before)) {
		return nil
	}
	line, segment := reader.PeekLine()
	user, length := names(string(line[:min(len(line), longestMention*utf8.UTFMax)]))
	if user == nil {
		return nil
	}
	reader.Advance(length)
	return &mention{user: user, start: segment.Start, end: segment.Start + length}
}

func renderMention(w util.BufWriter, _ []byte, node ast.Node, entering bool) (ast.WalkStatus, error) {
	if entering {
		_, _ = w.WriteString(`<bdi class="mention">@` + html.EscapeString(node.(*mention).user.Username) + "</bdi>")
	}
	return ast.WalkContinue, nil
}
