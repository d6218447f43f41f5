package domain

import (
	"strings"
	"unicode/utf8"
)

// Span is a piece of a text, which a search matched or not.
type Span struct {
	Text    string
	Matched bool
}

// Highlight cuts a text into spans, marking where each word of the search begins a word. It loses nothing.
func Highlight(text, search string) []Span {
	terms := strings.Fields(foldText(search))
	var spans []Span
	add := func(piece string, matched bool) {
		if piece != "" {
			spans = append(spans, Span{piece, matched})
		}
	}
	plainFrom, previous := 0, ' '
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRuneInString(text[at:])
		matched := 0
		if !inWord(previous) || !inWord(r) {
			for _, term := range terms {
				matched = max(matched, matchLength(text[at:], term))
			}
		}
		if matched > 0 {
			add(text[plainFrom:at], false)
			add(text[at:at+matched], true)
			size, plainFrom = matched, at+matched
		}
		at += size
		previous, _ = utf8.DecodeLastRuneInString(text[:at])
	}
	add(text[plainFrom:], false)
	return spans
}

// matchLength is the length of the start of the text that folds to the term, or 0.
// A term that ends inside a character, as "o" does in "œ", takes all of it, and its accents.
func matchLength(text, term string) int {
	for at, r := range text {
		folded := foldRune(r)
		switch {
		case folded == "" && at > 0:
		case term == "":
			return at
		case folded != "" && (strings.HasPrefix(term, folded) || strings.HasPrefix(folded, term)):
			term = term[min(len(folded), len(term)):]
		default:
			return 0
		}
	}
	if term == "" {
		return len(text)
	}
	return 0
}

// Excerpt returns about a line of the text, from a little before the search's first match.
// It is empty if nothing matches.
func Excerpt(text, search string) string {
	const before, length = 24, 160
	spans := Highlight(text, search)
	if len(spans) == 0 || (len(spans) == 1 && !spans[0].Matched) {
		return ""
	}
	if lead := []rune(spans[0].Text); !spans[0].Matched && len(lead) > before {
		text = "…" + string(lead[len(lead)-before:]) + text[len(spans[0].Text):]
	}
	return CleanLine(firstRunes(text, length))
}

// Matches reports whether each word of the search begins a word of the text.
func Matches(text, search string) bool {
	for term := range strings.FieldsSeq(search) {
		if Excerpt(text, term) == "" {
			return false
		}
	}
	return true
}
