package markdown

import (
	"html"
	"regexp"
	"strings"
)

var (
	tag = regexp.MustCompile(`<[^>]*>`)
	// An address ends before the punctuation of the sentence around it.
	address = regexp.MustCompile(`\b(?:https?://|www\.)(?:[^\s<>"«»“”()]|\([^\s<>"()]*\))*(?:[^\s<>"«»“”().,;:!?'’]|\([^\s<>"()]*\))`)
)

// Text is what a reader sees of a text, without its marks.
func Text(source string) string {
	return html.UnescapeString(tag.ReplaceAllString(HTML(source, nil), ""))
}

// Line renders one line that is not Markdown, such as a title, with its web addresses as links.
func Line(line string) string {
	var out strings.Builder
	copied := 0
	for _, at := range address.FindAllStringIndex(line, -1) {
		if link := opening(withScheme(line[at[0]:at[1]])); link != "" {
			out.WriteString(html.EscapeString(line[copied:at[0]]) + link + html.EscapeString(line[at[0]:at[1]]) + "</a>")
			copied = at[1]
		}
	}
	return out.String() + html.EscapeString(line[copied:])
}

// FirstAddress is the first web address in a line, or empty.
func FirstAddress(line string) string {
	if first := withScheme(address.FindString(line)); opening(first) != "" {
		return first
	}
	return ""
}

func withScheme(address string) string {
	if strings.HasPrefix(address, "www.") {
		return "https://" + address
	}
	return address
}
