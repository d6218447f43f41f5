package markdown

import (
	"cmp"
	"fmt"
	"html"
	"regexp"
	"strconv"
	"strings"

	"todolist/domain"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// BoxName is the field that a box sends; see [OfTask].
const BoxName = "box"

var (
	kindBox  = ast.NewNodeKind("Box")
	boxesKey = parser.NewContextKey()
	boxStart = regexp.MustCompile(`^\[[ xX]\](\s|$)`)
)

// box is the "[ ]" or "[x]" that opens an item of a list.
type box struct {
	ast.BaseInline
	// mark places, in the source, the character between the brackets.
	mark   int
	ticked bool
	label  string
	// name tells it by its label and its rank among boxes with the same one, so lines can come and go around it.
	name, formID string
}

func (*box) Kind() ast.NodeKind { return kindBox }

func (b *box) Dump(source []byte, level int) { ast.DumpHelper(b, source, level, nil, nil) }

type boxParser struct{}

func (boxParser) Trigger() []byte { return []byte{'['} }

func (boxParser) Parse(parent ast.Node, reader text.Reader, context parser.Context) ast.Node {
	line, segment := reader.PeekLine()
	if _, inItem := parent.Parent().(*ast.ListItem); !inItem || parent.PreviousSibling() != nil || parent.HasChildren() || !boxStart.Match(line) {
		return nil
	}
	reader.Advance(len("[ ]"))
	b := &box{mark: segment.Start + 1, ticked: line[1] != ' ', label: strings.TrimSpace(string(line[len("[ ]"):]))}
	seen := context.ComputeIfAbsent(boxesKey, func() any { return map[string]int{} }).(map[string]int)
	b.name = fmt.Sprint(domain.Fingerprint(b.label), "-", seen[b.label])
	seen[b.label]++
	return b
}

func renderBox(w util.BufWriter, _ []byte, node ast.Node, entering bool) (ast.WalkStatus, error) {
	b := node.(*box)
	shared := fmt.Sprintf(`class="check" role="checkbox" aria-checked="%t" aria-label="%s"`, b.ticked, html.EscapeString(cmp.Or(b.label, "…")))
	switch {
	case !entering:
	case b.formID == "":
		_, _ = fmt.Fprintf(w, `<span %s aria-disabled="true"></span>`, shared)
	default:
		_, _ = fmt.Fprintf(w, `<button id="box-%[1]s" %[2]s form="%[3]s" name="%[4]s" value="%[1]s %[5]t"></button>`, b.name, shared, b.formID, BoxName, !b.ticked)
	}
	return ast.WalkContinue, nil
}

// Tick returns the notes with one box in the state that its button asks for. It changes nothing if that box is gone.
func Tick(source, sent string) string {
	name, wanted, _ := strings.Cut(sent, " ")
	if tooIntricate(source) {
		return source
	}
	for _, b := range nodesOf[*box](parse(source, nil)) {
		if b.name == name && wanted == strconv.FormatBool(!b.ticked) {
			return source[:b.mark] + map[bool]string{false: "x", true: " "}[b.ticked] + source[b.mark+1:]
		}
	}
	return source
}
