package markdown

import (
	"fmt"
	"html"
	"net/url"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/util"
)

// safeNodes renders the nodes that goldmark would render too freely.
// Write errors are ignored, as everything is written to memory.
type safeNodes struct{}

func (safeNodes) RegisterFuncs(nodes renderer.NodeRendererFuncRegisterer) {
	nodes.Register(ast.KindLink, renderLink)
	nodes.Register(ast.KindImage, renderLink)
	nodes.Register(ast.KindAutoLink, renderAutoLink)
	nodes.Register(ast.KindHeading, renderHeading)
	nodes.Register(ast.KindParagraph, renderParagraph)
	nodes.Register(kindMention, renderMention)
	nodes.Register(kindBox, renderBox)
}

// opening is the start tag of a link, or nothing if the address is not a web or mail address.
// Relative links are refused too: one to /logout would sign out whoever followed it.
func opening(address string) string {
	parsed, err := url.Parse(address)
	if err != nil {
		return ""
	}
	// To a browser, a web address without a host is relative.
	web := (parsed.Scheme == "http" || parsed.Scheme == "https") && parsed.Host != ""
	if !web && (parsed.Scheme != "mailto" || parsed.Opaque == "") {
		return ""
	}
	return `<a href="` + html.EscapeString(address) + `" target="_blank" rel="noopener noreferrer nofollow">`
}

// renderLink also renders an image, as a link to it. Without a safe address, only the words remain.
func renderLink(w util.BufWriter, _ []byte, node ast.Node, entering bool) (ast.WalkStatus, error) {
	_, inLink := node.Parent().(*ast.Link)
	if file, named := node.AttributeString(fileAttribute); named && !inLink {
		return renderFile(w, node, file.(namedFile), entering), nil
	}
	address := string(util.URLEscape(destinationOf(node), true))
	tag := opening(address)
	if inLink {
		tag = ""
	}
	switch {
	case entering && !node.HasChildren():
		_, _ = w.WriteString(tag + html.EscapeString(address))
	case entering:
		_, _ = w.WriteString(tag)
	case tag != "":
		_, _ = w.WriteString("</a>")
	}
	return ast.WalkContinue, nil
}

func renderAutoLink(w util.BufWriter, source []byte, node ast.Node, entering bool) (ast.WalkStatus, error) {
	if !entering {
		return ast.WalkContinue, nil
	}
	link := node.(*ast.AutoLink)
	address, label := string(link.URL(source)), html.EscapeString(string(link.Label(source)))
	if link.AutoLinkType == ast.AutoLinkEmail && !strings.HasPrefix(address, "mailto:") {
		address = "mailto:" + address
	}
	if tag := opening(address); tag != "" {
		label = tag + label + "</a>"
	}
	_, _ = w.WriteString(label)
	return ast.WalkContinue, nil
}

// renderHeading ranks a text's headings below the page's own.
func renderHeading(w util.BufWriter, _ []byte, node ast.Node, entering bool) (ast.WalkStatus, error) {
	return wrap(w, fmt.Sprint("h", min(node.(*ast.Heading).Level+2, 6)), entering)
}

func renderParagraph(w util.BufWriter, _ []byte, _ ast.Node, entering bool) (ast.WalkStatus, error) {
	return wrap(w, "p", entering)
}

// wrap lets each block find its own direction, so that right-to-left text reads properly beside other text.
func wrap(w util.BufWriter, tag string, entering bool) (ast.WalkStatus, error) {
	if entering {
		_, _ = w.WriteString("<" + tag + ` dir="auto">`)
	} else {
		_, _ = w.WriteString("</" + tag + ">\n")
	}
	return ast.WalkContinue, nil
}
