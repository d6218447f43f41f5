// Package markdown renders users' notes and comments. Raw HTML stays text, line breaks are kept,
// only web and mail links are links, and no image is ever loaded.
package markdown

import (
	"html"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	tables "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/renderer"
	markup "github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// The parsers are goldmark's own, less the two for HTML, so that a tag is read as ordinary text.
// Indented code and underlined headings are left out too: people indent and draw lines without meaning them.
var engine = goldmark.New(
	goldmark.WithParser(parser.NewParser(
		parser.WithBlockParsers(
			util.Prioritized(parser.NewThematicBreakParser(), 200),
			util.Prioritized(parser.NewListParser(), 300),
			util.Prioritized(parser.NewListItemParser(), 400),
			util.Prioritized(parser.NewATXHeadingParser(), 600),
			util.Prioritized(parser.NewFencedCodeBlockParser(), 700),
			util.Prioritized(parser.NewBlockquoteParser(), 800),
			util.Prioritized(indentable{parser.NewParagraphParser()}, 1000),
		),
		parser.WithInlineParsers(
			util.Prioritized(boxParser{}, 0),
			util.Prioritized(parser.NewCodeSpanParser(), 100),
			util.Prioritized(parser.NewLinkParser(), 200),
			util.Prioritized(parser.NewAutoLinkParser(), 300),
			util.Prioritized(parser.NewEmphasisParser(), 500),
			util.Prioritized(mentionParser{}, 600),
		),
		parser.WithParagraphTransformers(parser.DefaultParagraphTransformers()...),
	)),
	goldmark.WithExtensions(
		extension.Linkify, extension.Strikethrough,
		extension.NewTable(extension.WithTableCellAlignMethod(extension.TableCellAlignAttribute)),
	),
	goldmark.WithRendererOptions(markup.WithHardWraps(), renderer.WithNodeRenderers(util.Prioritized(safeNodes{}, 1))),
)

type indentable struct{ parser.BlockParser }

func (indentable) CanAcceptIndentedLine() bool { return true }

// HTML renders a text. Names may be nil, where there are no mentions.
func HTML(source string, names Names) string {
	return OfTask(source, names, nil, "")
}

// OfTask renders a task's notes or one of its comments, which can show its files. With a form's id, the boxes are
// buttons of that form. Each sends [BoxName], for [Tick].
func OfTask(source string, names Names, files Files, formID string) string {
	if tooIntricate(source) {
		return Plain(source)
	}
	document := parse(source, names)
	for _, box := range nodesOf[*box](document) {
		box.formID = formID
	}
	eachFileLink(document, func(node ast.Node, name string) {
		if file, attached := files[name]; attached {
			node.SetAttributeString(fileAttribute, namedFile{file, name})
		}
	})
	// A wide table scrolls, which the keyboard can do only if it takes the focus.
	for _, table := range nodesOf[*tables.Table](document) {
		table.SetAttributeString("tabindex", "0")
	}
	var out strings.Builder
	if engine.Renderer().Render(&out, []byte(source), document) != nil {
		return Plain(source)
	}
	return out.String()
}

// nodesOf returns the nodes of one type, in the order of the text.
func nodesOf[N ast.Node](document ast.Node) (all []N) {
	_ = ast.Walk(document, func(node ast.Node, entering bool) (ast.WalkStatus, error) { // The walker never fails.
		if wanted, ok := node.(N); ok && entering {
			all = append(all, wanted)
		}
		return ast.WalkContinue, nil
	})
	return all
}

// Plain renders a text exactly as it was typed.
func Plain(source string) string {
	return `<p class="plain" dir="auto">` + html.EscapeString(source) + "</p>"
}

func parse(source string, names Names) ast.Node {
	context := parser.NewContext()
	context.Set(namesKey, names)
	return engine.Parser().Parse(text.NewReader([]byte(source)), parser.WithContext(context))
}
