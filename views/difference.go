package views

import (
	"regexp"
	"slices"
	"strings"

	"github.com/a-h/templ"
	"github.com/aymanbagabas/go-udiff/lcs"
)

const (
	// contextPieces is how many words and spaces are kept on each side of a change.
	contextPieces = 16
	// longestDifference is in bytes of HTML. Past it a text has been rewritten, and reads better whole.
	longestDifference = 20_000
)

var wordOrOther = regexp.MustCompile(`(?s)[\pL\pN\pM]+|.`)

// difference shows the words removed from a text and those added, with a little of what stands around them.
// It is nil where the two versions say it better.
func difference(before, after string) templ.Component {
	if before == "" || after == "" {
		return nil
	}
	numbers := map[string]rune{}
	number := func(text string) (pieces []string, numbered []rune) {
		pieces = wordOrOther.FindAllString(text, -1)
		for _, piece := range pieces {
			if numbers[piece] == 0 {
				numbers[piece] = rune(len(numbers) + 1) //nolint:gosec // A text has far fewer words than that.
			}
			numbered = append(numbered, numbers[piece])
		}
		return pieces, numbered
	}
	old, oldNumbers := number(before)
	now, newNumbers := number(after)
	var html strings.Builder
	write := func(open string, pieces []string, end string) {
		if len(pieces) > 0 {
			html.WriteString(open + templ.EscapeString(strings.Join(pieces, "")) + end)
		}
	}
	// Of the unchanged pieces, it keeps so many at the start and so many at the end.
	unchanged := func(pieces []string, start, end int) {
		if len(pieces) > start+end+contextPieces {
			pieces = slices.Concat(pieces[:start], []string{" […] "}, pieces[len(pieces)-end:])
		}
		write("", pieces, "")
	}
	copied, start := 0, 0
	for _, change := range lcs.DiffRunes(oldNumbers, newNumbers) {
		unchanged(old[copied:change.Start], start, contextPieces)
		write("<del>", old[change.Start:change.End], "</del>")
		write("<ins>", now[change.ReplStart:change.ReplEnd], "</ins>")
		copied, start = change.End, contextPieces
	}
	unchanged(old[copied:], start, 0)
	if html.Len() > longestDifference {
		return nil
	}
	return templ.Raw(html.String())
}
