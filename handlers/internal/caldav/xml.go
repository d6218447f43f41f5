package caldav

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/gofiber/fiber/v2"
)

// The namespaces.
const (
	nsDAV    = "DAV:"
	nsCalDAV = "urn:ietf:params:xml:ns:caldav"
	nsServer = "http://calendarserver.org/ns/"
	nsApple  = "http://apple.com/ns/ical/"
)

const (
	xmlType    = "application/xml; charset=utf-8"
	namespaces = ` xmlns:D="DAV:" xmlns:C="` + nsCalDAV + `" xmlns:CS="` + nsServer + `" xmlns:A="` + nsApple + `"`
)

var prefixes = map[string]string{nsDAV: "D:", nsCalDAV: "C:", nsServer: "CS:", nsApple: "A:"}

// Limits on a request's XML. Its size is that of any request.
const (
	maxElements = 50_000
	maxDepth    = 16
	// maxProperties bounds what is answered for each resource.
	maxProperties = 200
)

func dav(local string) xml.Name { return xml.Name{Space: nsDAV, Local: local} }
func cal(local string) xml.Name { return xml.Name{Space: nsCalDAV, Local: local} }

// node is an element of a request. Its methods take nil for one that is absent.
type node struct {
	name       xml.Name
	attributes []xml.Attr
	text       []byte
	children   []*node
}

func (n *node) all(name xml.Name) (found []*node) {
	for _, child := range n.elements() {
		if child.name == name {
			found = append(found, child)
		}
	}
	return found
}

func (n *node) elements() []*node {
	if n == nil {
		return nil
	}
	return n.children
}

func (n *node) child(name xml.Name) *node {
	return append(n.all(name), nil)[0]
}

func (n *node) value() string {
	if n == nil {
		return ""
	}
	return strings.TrimSpace(string(n.text))
}

func (n *node) attribute(local string) string {
	for _, attribute := range n.attributes {
		if attribute.Name.Local == local {
			return attribute.Value
		}
	}
	return ""
}

func badRequest(format string, args ...any) error {
	return fiber.NewError(fiber.StatusBadRequest, fmt.Sprintf(format, args...))
}

// readXML is nil for an empty body. It expands no entity that the body defines.
func readXML(body []byte) (*node, error) {
	decoder, open := xml.NewDecoder(bytes.NewReader(bytes.TrimPrefix(body, []byte("\ufeff")))), []*node{{}}
	for count := 0; ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return append(open[0].children, nil)[0], nil
		}
		if err != nil {
			return nil, badRequest("The XML cannot be read: %.200s", err)
		}
		switch inner := open[len(open)-1]; token := token.(type) {
		case xml.StartElement:
			if count++; count > maxElements {
				return nil, fiber.NewError(fiber.StatusRequestEntityTooLarge, fmt.Sprintf("The XML has more than %d elements.", maxElements))
			} else if len(open) > maxDepth {
				return nil, badRequest("The XML is nested more than %d deep.", maxDepth)
			}
			open = append(open, &node{name: token.Name, attributes: token.Attr})
			inner.children = append(inner.children, open[len(open)-1])
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			if inner.text = append(inner.text, token...); len(open) == 1 && inner.value() != "" {
				return nil, badRequest("The body is not XML.")
			}
		case xml.Directive:
			return nil, badRequest("The XML may not have a document type.")
		}
	}
}

func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // A builder takes everything.
	return escaped.String()
}

// element writes one around XML.
func element(name xml.Name, inner ...string) string {
	tag, declaration := prefixes[name.Space]+name.Local, ""
	if prefixes[name.Space] == "" {
		declaration = ` xmlns="` + escape(name.Space) + `"`
	}
	if content := strings.Join(inner, ""); content != "" {
		return "<" + tag + declaration + ">" + content + "</" + tag + ">"
	}
	return "<" + tag + declaration + "/>"
}

func href(path string) string {
	return element(dav("href"), escape(path))
}

func statusElement(status int) string {
	return element(dav("status"), fmt.Sprint("HTTP/1.1 ", status, " ", http.StatusText(status)))
}

// propstat is empty without properties.
func propstat(status int, properties []string) string {
	if len(properties) == 0 {
		return ""
	}
	return element(dav("propstat"), element(dav("prop"), properties...), statusElement(status))
}

func response(path string, inner ...string) string {
	return element(dav("response"), href(path), strings.Join(inner, ""))
}

func document(root, inner string) string {
	return xml.Header + "<" + root + namespaces + ">" + inner + "</" + root + ">"
}
