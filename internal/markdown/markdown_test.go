package markdown_test

import (
	"flag"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/PuerkitoBio/goquery"
	"pgregory.net/rapid"

	"todolist/internal/markdown"
)

// TestMain makes every run check the same cases, unless -rapid.seed asks for others.
func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	os.Exit(m.Run())
}

func TestMarkdownIsRenderedAndHTMLStaysText(t *testing.T) {
	const link = `<a href="https://example.org/a" target="_blank" rel="noopener noreferrer nofollow">`
	for source, want := range map[string]string{
		"**a** _b_ ~~c~~ `<d>`":                "<strong>a</strong> <em>b</em> <del>c</del> <code>&lt;d&gt;</code>",
		"one\ntwo":                             "one<br>\ntwo",
		"<script>alert(1)</script>":            "&lt;script&gt;alert(1)&lt;/script&gt;",
		"a <!-- kept --> b":                    "a &lt;!-- kept --&gt; b",
		"    indented":                         ">indented</p>",
		"# Heading":                            ">Heading</h3>",
		"a|b\n-|-\n1|2":                        "<td>2</td>",
		"see https://example.org/a.":           link + "https://example.org/a</a>.",
		"![picture](https://example.org/a)":    link + "picture</a>",
		"name@example.org":                     `href="mailto:name@example.org"`,
		"[words](javascript:alert(1))":         ">words</p>",
		"[words](/logout)":                     ">words</p>",
		"[words](https:../logout)":             ">words</p>",
		strings.Repeat("-", 200) + "\n**end**": "<strong>end</strong>",
	} {
		if got := markdown.HTML(source, nil); !strings.Contains(got, want) {
			t.Errorf("%q gives %q, want %q in it", source, got, want)
		}
	}
}

func TestNoTextLoadsAnythingOrLinksOutsideTheWebAndMail(t *testing.T) {
	pieces := rapid.SampledFrom([]string{
		"[a](", "![a](", "[a]: ", "[a]", ")", "<", ">", `"`, " ", "\n", "\n\n", "*", "`", "```", "\\", "&#106;", "&colon;", "javascript:", "data:",
		"https:", "https://example.org", "//", "www.example.org", "mailto:", "a@example.org", "<img src=x>", " onclick=", "|", "# ", "- ",
	})
	safe := regexp.MustCompile(`^(?i:https?://[^/]|mailto:)`)
	const allowed = "p, br, a, em, strong, del, code, pre, ul, ol, li, blockquote, hr, h3, h4, h5, h6, table, thead, tbody, tr, th, td"
	rapid.Check(t, func(t *rapid.T) {
		html := markdown.HTML(strings.Join(rapid.SliceOfN(pieces, 3, 20).Draw(t, "pieces"), ""), nil)
		page, err := goquery.NewDocumentFromReader(strings.NewReader(html))
		if err != nil {
			t.Fatal(err)
		}
		for _, element := range page.Find("body *").EachIter() {
			if !element.Is(allowed) || element.Is("[src], [onclick]") || (element.Is("a") && !safe.MatchString(element.AttrOr("href", ""))) {
				t.Fatalf("%s", html)
			}
		}
	})
}

func TestTextThatWouldBeSlowToParseIsShownAsTyped(t *testing.T) {
	many := strings.Repeat
	for name, source := range map[string]string{
		"unclosed marks":             many("*a _b ", 5000),
		"marks around a form feed":   many(many("*a_ ", 700)+"\n\f\n", 30),
		"links left open":            many("[a](", 700) + many("b", 90_000),
		"nesting":                    many(">", 5000),
		"nesting with tabs":          many("-\t", 5000) + "a",
		"blank lines in a list":      "- - - a" + many("\n", 50_000) + "a",
		"short rows of a wide table": many("a|", 59) + "\n" + many("-|", 59) + "\n" + many("a\n", 2000),
		"a long address repeated":    "[a]:\n<" + many("a ", 20_000) + ">\n\n" + many("[x][a]", 300),
		"mentions":                   many(" @", 5000),
	} {
		if markdown.HTML(source, nil) != markdown.Plain(source) {
			t.Errorf("%s: it is parsed", name)
		}
	}
	long := many("## Part\n\nSome *notes*, with [a link](https://example.org) and `code`.\n\n- one\n  - two\n\na|b\n-|-\n1|2\n\n", 200)
	if got := strings.Count(markdown.HTML(long, nil), "<table "); got != 200 {
		t.Errorf("a long and ordinary text has %d tables, want 200", got)
	}
}
