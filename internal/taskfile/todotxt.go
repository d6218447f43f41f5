package taskfile

import (
	"regexp"
	"strings"
)

// TimeLayout is that of todo.txt's time: key, which gives a due: its time of day.
const TimeLayout = "15:04:05Z07:00"

// todo.txt has no escapes of its own. A title's word that would be read as something else gets a backslash
// before it, and a space in a tag is written %20.
var (
	anywhere = regexp.MustCompile(`^\\*(?:[+@].|(?i:due|time|rec|rrule|pri|created|t):.)`)
	atStart  = regexp.MustCompile(`^\\*(?:[xX]|\([A-Za-z]\)|\d{4}[-/.]\d\d?[-/.]\d\d?)$`)

	toTag   = strings.NewReplacer(" ", "%20", "%2", "%252")
	fromTag = strings.NewReplacer("%20", " ", "%252", "%2")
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

// EscapeTag makes one word of the name of a list or a label.
func EscapeTag(name string) string {
	return toTag.Replace(name)
}

// UnescapeTag undoes [EscapeTag].
func UnescapeTag(word string) string {
	return fromTag.Replace(word)
}
