package markdown

import (
	"html"
	"slices"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"todolist/domain"
)

// Names returns the user whom the "@" that opens a text mentions, and the mention's length, or nil.
type Names func(text string) (user *domain.User, length int)

// NamesOn finds the users who can see a task. Mentioning anyone else is ordinary text.
func NamesOn(team *domain.Team, task *domain.Task) Names {
	return func(text string) (*domain.User, int) {
		if user, length := team.MentionAt(text); domain.Can(user, domain.TaskView, task) {
			return user, length
		}
		return nil, 0
	}
}

// Mentions returns the ids of the users that a text mentions, outside code and addresses.
func Mentions(source string, names Names) []int64 {
	if tooIntricate(source) {
		return nil
	}
	var ids []int64
	_ = ast.Walk(parse(source, names), func(node ast.Node, _ bool) (ast.WalkStatus, error) { // The walker never fails.
		if m, ok := node.(*mention); ok && !slices.Contains(ids, m.userID) {
			ids = append(ids, m.userID)
		}
		return ast.WalkContinue, nil
	})
	return ids
}

var (
	namesKey    = parser.NewContextKey()
	kindMention = ast.NewNodeKind("Mention")
)

type mention struct {
	ast.BaseInline
	userID int64
	typed  string
}

func (*mention) Kind() ast.NodeKind { return kindMention }

func (m *mention) Dump(source []byte, level int) { ast.DumpHelper(m, source, level, nil, nil) }

type mentionParser struct{}

func (mentionParser) Trigger() []byte { return []byte{'@'} }

func (mentionParser) Parse(_ ast.Node, reader text.Reader, context parser.Context) ast.Node {
	const longest = 2 + 4*(domain.MaxUsername+1) // The "@", a name and the character after it, in bytes.
	names, _ := context.Get(namesKey).(Names)
	if names == nil || domain.ContinuesWord(reader.PrecendingCharacter()) {
		return nil
	}
	line, _ := reader.PeekLine()
	user, length := names(string(line[:min(len(line), longest)]))
	if user == nil {
		return nil
	}
	reader.Advance(length)
	return &mention{userID: user.ID, typed: string(line[:length])}
}

func renderMention(w util.BufWriter, _ []byte, node ast.Node, entering bool) (ast.WalkStatus, error) {
	if entering {
		_, _ = w.WriteString(`<bdi class="mention">` + html.EscapeString(node.(*mention).typed) + "</bdi>")
	}
	return ast.WalkContinue, nil
}
