package importer

import (
	"encoding/base64"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/JohannesKaufmann/dom"
	"github.com/JohannesKaufmann/html-to-markdown/v2/converter"
	"github.com/JohannesKaufmann/html-to-markdown/v2/plugin/base"
	"github.com/JohannesKaufmann/html-to-markdown/v2/plugin/commonmark"
	"github.com/JohannesKaufmann/html-to-markdown/v2/plugin/strikethrough"
	tables "github.com/JohannesKaufmann/html-to-markdown/v2/plugin/table"
	"golang.org/x/net/html"

	"todolist/domain"
)

// NoteUnreadHTML quotes a text that is past the limits on HTML.
const NoteUnreadHTML domain.NoteCode = "unread_html"

// Limits on one text in HTML, which bound the work of converting it.
const (
	maxHTMLTags  = 10_000
	maxHTMLDepth = 48
	maxCellSpan  = 10
)

// verbatimTag is an element whose text goes into the Markdown unescaped.
const verbatimTag = "todolist-verbatim"

var (
	// htmlMarks tells HTML from Markdown, which may have a tag here and there.
	htmlMarks = regexp.MustCompile(`(?i)^\s*<(?:p|h[1-6]|[ou]l|div|span|blockquote|pre|table|img|[hb]r|a|b|i|em|strong|code)[\s/>]` +
		`|^[^\x60]*</(?:p|div|li)>|^[^\x60\n]*(?:</(?:a|b|i|em|strong)>|<br ?/?>)[^\n]*$`)
	inlineImage = regexp.MustCompile(`^data:image/([a-z]+)[\w+.-]*;base64,`)
)

var htmlConverter = sync.OnceValue(func() *converter.Converter {
	c := converter.NewConverter(converter.WithPlugins(
		base.NewBasePlugin(),
		commonmark.NewCommonmarkPlugin(commonmark.WithListEndComment(false), commonmark.WithHorizontalRule("---")),
		strikethrough.NewStrikethroughPlugin(),
		tables.NewTablePlugin(
			tables.WithHeaderPromotion(true), tables.WithCellPaddingBehavior(tables.CellPaddingBehaviorMinimal),
		),
	))
	c.Register.RendererFor(verbatimTag, converter.TagTypeInline, func(_ converter.Context, w converter.Writer, n *html.Node) converter.RenderStatus {
		_, _ = w.WriteString(dom.CollectText(n)) // It writes to memory.
		return converter.RenderSuccess
	}, converter.PriorityEarly)
	return c
})

// markdownOf converts a text that is HTML, and leaves any other as it is. Images within it become the task's files.
func (d *recordDraft) markdownOf(text string) string {
	if !htmlMarks.MatchString(text) {
		return text
	}
	if strings.Count(text, "<") <= maxHTMLTags {
		if root, err := html.Parse(strings.NewReader(text)); err == nil && fitsHTMLDepth(root, maxHTMLDepth) {
			for _, n := range slices.Collect(root.Descendants()) {
				d.adaptElement(n)
			}
			if converted, err := htmlConverter().ConvertNode(root); err == nil {
				return string(converted)
			}
		}
	}
	d.job.note(d.Line, NoteUnreadHTML, text)
	return text
}

func fitsHTMLDepth(n *html.Node, depth int) bool {
	for child := range n.ChildNodes() {
		if depth == 0 || !fitsHTMLDepth(child, depth-1) {
			return false
		}
	}
	return true
}

// adaptElement rewrites what the converter would lose, mostly the additions of Vikunja's editor.
func (d *recordDraft) adaptElement(n *html.Node) {
	if n.Type != html.ElementNode {
		return
	}
	switch n.Data {
	case "li":
		writeTickBox(n)
	case "mention-user":
		if name := dom.GetAttributeOr(n, "data-id", ""); name != "" {
			dom.ReplaceNode(n, verbatim("@"+name))
		}
	case "img":
		d.adaptImage(n)
	case "td", "th":
		n.Attr = slices.DeleteFunc(n.Attr, func(a html.Attribute) bool { return loose(a.Val).number() > maxCellSpan || len(a.Val) > 9 })
	}
}

func verbatim(text string) *html.Node {
	n := &html.Node{Type: html.ElementNode, Data: verbatimTag}
	n.AppendChild(&html.Node{Type: html.TextNode, Data: text})
	return n
}

// writeTickBox puts Markdown's box before the text of an item that has one.
func writeTickBox(item *html.Node) {
	state, boxed := dom.GetAttribute(item, "data-checked")
	for n := range item.Descendants() {
		switch {
		case n.Type == html.ElementNode && (n.Data == "ul" || n.Data == "ol"):
			return
		case n.Type == html.ElementNode && n.Data == "input" && !boxed:
			_, checked := dom.GetAttribute(n, "checked")
			state, boxed = strconv.FormatBool(checked), dom.GetAttributeOr(n, "type", "") == "checkbox"
		case n.Type == html.TextNode && strings.TrimSpace(n.Data) != "":
			if !boxed {
				return
			}
			// The box goes outside any emphasis or link.
			for n.Parent != item && !dom.NameIsBlockNode(n.Parent.Data) {
				n = n.Parent
			}
			box := "[ ]"
			if state == "true" {
				box = "[x]"
			}
			n.Parent.InsertBefore(verbatim(box), n)
			n.Parent.InsertBefore(&html.Node{Type: html.TextNode, Data: " "}, n)
			return
		}
	}
}

func (d *recordDraft) adaptImage(n *html.Node) {
	source := dom.GetAttributeOr(n, "data-src", dom.GetAttributeOr(n, "src", ""))
	inline := inlineImage.FindStringSubmatch(source)
	if inline == nil {
		n.Attr = []html.Attribute{{Key: "src", Val: source}, {Key: "alt", Val: dom.GetAttributeOr(n, "alt", "")}}
		return
	}
	file := domain.RecordAttachment{Name: "image-" + strconv.Itoa(len(d.Attachments)+1) + "." + inline[1]}
	if content, err := base64.StdEncoding.DecodeString(source[len(inline[0]):]); err == nil {
		file.Size = int64(len(content))
		file.Open = func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(string(content))), nil }
	}
	d.attachFile(file)
	dom.ReplaceNode(n, &html.Node{Type: html.TextNode, Data: "(" + file.Name + ")"})
}
