package domain

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

var (
	toLineFeeds = strings.NewReplacer("\r\n", "\n", "\r", "\n")
	toOneLine   = strings.NewReplacer("\r\n", " ", "\r", " ", "\n", " ", "\t", " ")
)

// CleanLine trims a one-line value and turns its line breaks and tabs into spaces.
func CleanLine(s string) string {
	return strings.TrimSpace(toOneLine.Replace(s))
}

// CleanText gives a multi-line value LF line ends, so that a browser's CRLF neither counts twice
// nor reads as an edit, and drops trailing space. Indentation is kept.
func CleanText(s string) string {
	return strings.TrimRightFunc(toLineFeeds.Replace(s), unicode.IsSpace)
}

// FoldSpace gives text single plain spaces, in place of any run of spaces, no-break spaces and line ends.
func FoldSpace(text string) string {
	return strings.Join(strings.Fields(text), " ")
}

// Storable reports whether PostgreSQL can hold s unchanged: valid UTF-8 without NUL.
func Storable(s string) bool {
	return utf8.ValidString(s) && !strings.ContainsRune(s, 0)
}

// MakeStorable replaces whatever [Storable] refuses with U+FFFD.
func MakeStorable(s string) string {
	return strings.ReplaceAll(strings.ToValidUTF8(s, "\uFFFD"), "\x00", "\uFFFD")
}

// FoldCase returns the key under which names that differ only by letter case are equal.
func FoldCase(s string) string {
	return norm.NFC.String(cases.Fold().String(norm.NFD.String(s)))
}

// checkText checks optional text. Limits count characters, not bytes.
func checkText(s string, limit int) *Problem {
	switch {
	case !Storable(s):
		return &Problem{Code: Unreadable}
	case utf8.RuneCountInString(s) > limit:
		return &Problem{Code: TooLong, Limit: limit}
	}
	return nil
}

// checkRequired is checkText for a value that must show at least one visible character.
func checkRequired(s string, limit int) *Problem {
	if problem := checkText(s, limit); problem != nil {
		return problem
	}
	if !strings.ContainsFunc(s, isVisible) {
		return &Problem{Code: Blank}
	}
	return nil
}

func isVisible(r rune) bool {
	return !unicode.IsSpace(r) && !unicode.In(r, unicode.Cc, unicode.Cf)
}
