package domain

import (
	"iter"
	"strings"
)

// Span is a piece of a text, which a search matched or not.
type Span struct {
	Text    string
	Matched bool
}

// Highlight cuts a text into spans, marking where each word of the search begins a word. It loses nothing.
func Highlight(text, search string) []Span {
	var spans []Span
	add := func(piece string, matched bool) {
		if piece != "" {
			spans = append(spans, Span{piece, matched})
		}
	}
	plainFrom := 0
	for from, to := range matchesIn(text, search) {
		add(text[plainFrom:from], false)
		add(text[from:to], true)
		plainFrom = to
	}
	add(text[plainFrom:], false)
	return spans
}

// matchesIn yields where each match starts and ends, in order.
func matchesIn(text, search string) iter.Seq2[int, int] {
	terms := strings.Fields(foldText(search))
	return func(yield func(from, to int) bool) {
		end, withinWord := 0, false
		for at, r := range text {
			// As in the index, what folds to nothing neither joins words nor parts them,
			// and a word may begin inside a character, as "2" does in "½".
			for offset, part := range foldRune(r) {
				begins := !withinWord || !inWord(part)
				if withinWord = inWord(part); !begins || at < end {
					continue
				}
				for _, term := range terms {
					end = max(end, at+matchLength(text[at:], offset, term))
				}
				if end > at && !yield(at, end) {
					return
				}
			}
		}
	}
}

// matchLength is the length of the start of the text whose folding, from that offset in its first character's,
// is the term, or 0. A term that ends inside a character, as "o" does in "œ", takes all of it, and its accents.
func matchLength(text string, offset int, term string) int {
	for at, r := range text {
		folded := foldRune(r)
		if at == 0 {
			folded = folded[offset:]
		}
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
	for from := range matchesIn(text, search) {
		if lead := []rune(text[:from]); len(lead) > before {
			text = "…" + string(lead[len(lead)-before:]) + text[from:]
		}
		return CleanLine(FirstRunes(text, length))
	}
	return ""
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
