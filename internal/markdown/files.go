package markdown

import (
	"fmt"
	"html"
	"net/url"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/util"

	"todolist/domain"
)

// fileScheme begins the address of one of the task's own attachments, which the rest names: ![](attachment:plan.png).
// A name, unlike an id, still holds in a copy of the task and in another installation.
const fileScheme = "attachment:"

const fileAttribute = "file"

// File is an attachment as a text shows it. Picture is the address of its thumbnail, if it has one.
type File struct {
	Address, Picture string
	Width, Height    int
}

// Files are a task's attachments, by name.
type Files map[string]File

// eachFileLink visits the links and images that name an attachment.
func eachFileLink(document ast.Node, visit func(node ast.Node, name string)) {
	for _, node := range nodesOf[ast.Node](document) {
		if escaped, isFile := strings.CutPrefix(string(util.UnescapePunctuations(destinationOf(node))), fileScheme); isFile {
			if name, err := url.PathUnescape(escaped); err == nil {
				visit(node, domain.FileName(name, nil))
			}
		}
	}
}

func destinationOf(node ast.Node) []byte {
	switch n := node.(type) {
	case *ast.Link:
		return n.Destination
	case *ast.Image:
		return n.Destination
	}
	return nil
}

// FileNames are those of the attachments that a text refers to.
func FileNames(source string) (names []string) {
	if strings.Contains(source, fileScheme) && !tooIntricate(source) {
		eachFileLink(parse(source, nil), func(_ ast.Node, name string) { names = append(names, name) })
	}
	return names
}

// namedFile is the attachment that a node has been found to name.
type namedFile struct {
	File
	name string
}

// renderFile shows an image as its thumbnail, and anything else as a link that downloads it.
func renderFile(w util.BufWriter, node ast.Node, file namedFile, entering bool) ast.WalkStatus {
	address, name := html.EscapeString(file.Address), html.EscapeString(file.name)
	switch {
	case !entering:
		_, _ = w.WriteString("</a>")
	case node.Kind() == ast.KindImage && file.Picture != "":
		_, _ = fmt.Fprintf(w, `<a href="%s" hx-boost="false" data-picture="%[2]s"><img src="%[2]s" alt="%s" width="%d" height="%d" loading="lazy">`,
			address, html.EscapeString(file.Picture), name, file.Width, file.Height)
		return ast.WalkSkipChildren
	default:
		if _, _ = fmt.Fprintf(w, `<a href="%s" hx-boost="false" download>`, address); !node.HasChildren() {
			_, _ = w.WriteString(name)
		}
	}
	return ast.WalkContinue
}
