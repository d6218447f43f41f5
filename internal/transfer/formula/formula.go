// Package formula keeps a spreadsheet from running a cell's text.
package formula

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Guard puts an apostrophe before text that could be taken for a formula, or for text already guarded.
func Guard(text string) string {
	if risky(text) {
		return "'" + text
	}
	return text
}

// Unguard undoes [Guard].
func Unguard(cell string) string {
	if text, marked := strings.CutPrefix(cell, "'"); marked && risky(text) {
		return text
	}
	return cell
}

// risky looks past whatever a spreadsheet may skip. Some also take the full-width signs.
func risky(text string) bool {
	text = strings.TrimLeft(text, "'")
	first, _ := utf8.DecodeRuneInString(strings.TrimLeftFunc(text, func(c rune) bool {
		return c == '"' || unicode.IsSpace(c) || unicode.In(c, unicode.Cc, unicode.Cf)
	}))
	return strings.ContainsRune("=+-@＝＋－＠", first) || strings.HasPrefix(text, "\t") || strings.HasPrefix(text, "\r")
}
