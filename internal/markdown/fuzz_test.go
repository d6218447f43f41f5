package markdown_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/PuerkitoBio/goquery"

	"todolist/internal/markdown"
)

func FuzzHTML(f *testing.F) {
	for _, seed := range []string{
		"<script>alert(1)</script> <img src=x onerror=y>", `![a](https://example.org/a "b") [c](javascript:d) [e](&#106;avascript&colon;f)`,
		"[a]\n\n[a]: <data:text/html,b>", "<https://example.org/\"a> <javascript:a> www.example.org a@example.org", "[![a](//b)](https:/c)",
		"```\"><b\nc\n```\n# d\n> 3. e", "a|b\n:-|-:\n`\\|`|~~*c*~~ @member", "- [ ] \"><b a=c\n- [x]",
	} {
		f.Add(seed)
	}
	const elements = "html, head, body, p, br, a, em, strong, del, code, pre, ul, ol, li, blockquote, hr, h3, h4, h5, h6, table, thead, tbody, tr, th, td, span.check"
	attributes := []string{"href", "target", "rel", "dir", "class", "align", "start", "tabindex", "role", "aria-checked", "aria-label", "aria-disabled"}
	safe := regexp.MustCompile(`^(?i:https?://[^/\\]|mailto:)`)
	f.Fuzz(func(t *testing.T, source string) {
		html := markdown.HTML(source, nil)
		page, err := goquery.NewDocumentFromReader(strings.NewReader(html))
		if err != nil {
			t.Fatal(err)
		}
		allowed := page.Find(elements)
		if allowed.Length() != page.Find("*").Length() {
			t.Fatalf("%q gives a forbidden element: %s", source, html)
		}
		for _, node := range allowed.Nodes {
			for _, a := range node.Attr {
				if !slices.Contains(attributes, a.Key) || (a.Key == "href" && !safe.MatchString(a.Val)) {
					t.Fatalf("%q gives %s=%q", source, a.Key, a.Val)
				}
			}
		}
	})
}
