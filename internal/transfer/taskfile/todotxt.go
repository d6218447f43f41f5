package taskfile

import (
	"net/url"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// TimeLayout is that of todo.txt's time: key, which gives a due: its time of day.
const TimeLayout = "15:04:05Z07:00"

// todo.txt has no escapes of its own. A title's word that would be read as something else gets a backslash
// before it, and a tag is percent-encoded where it must be.
var (
	anywhere = regexp.MustCompile(`^\\*(?:[+@].|(?i:due|time|rec|rrule|pri|created|t):.)`)
	atStart  = regexp.MustCompile(`^\\*(?:[xX]|\([A-Za-z]\)|\d{4}[-/.]\d\d?[-/.]\d\d?)$`)

	number = regexp.MustCompile(`^\d[\d.,:-]*%?$`)
)

func reserved(word string, first bool) bool {
	return anywhere.MatchString(word) || (first && atStart.MatchString(word))
}

// EscapeWord keeps a word of a title, which may be its first, from being read as todo.txt's syntax.
func EscapeWord(word string, first bool) string {
	if reserved(word, first) {
		return `\` + word
	}
	return word
}

// UnescapeWord undoes [EscapeWord]. Other backslashes stay.
func UnescapeWord(word string, first bool) string {
	if rest, escaped := strings.CutPrefix(word, `\`); escaped && reserved(rest, first) {
		return rest
	}
	return word
}

// IsNumber reports whether what follows a + or an @ is a telephone number, an amount or a time, and so no tag.
func IsNumber(text string) bool {
	return number.MatchString(text)
}

// EscapeTag makes one word, which is not a number, of the name of a list or a label.
func EscapeTag(name string) string {
	if IsNumber(name) {
		// A digit's code is 3 and the digit.
		return "%3" + strings.ReplaceAll(name, "%", "%25")
	}
	var word strings.Builder
	for _, r := range name {
		if r == '%' || unicode.IsSpace(r) {
			word.WriteString(url.PathEscape(string(r)))
		} else {
			word.WriteRune(r)
		}
	}
	return word.String()
}

// UnescapeTag undoes [EscapeTag]. A word that is not percent-encoded stays as it is.
func UnescapeTag(word string) string {
	if name, err := url.PathUnescape(word); err == nil && utf8.ValidString(name) {
		return name
	}
	return word
}
