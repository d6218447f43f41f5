package domain

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Names finds names as people type them. It is the one rule of quick add, mentions and pickers: letter case never
// matters, and accents and the shape of an apostrophe matter only where they tell two names apart.
type Names struct {
	// In loose, a key that several names share has the empty name.
	exact, loose map[string]string
	// longest is the most characters that a name can be typed with.
	longest int
}

// NewNames indexes the names.
func NewNames(all []string) Names {
	n := Names{exact: map[string]string{}, loose: map[string]string{}}
	for _, name := range all {
		n.exact[exactKey(name)] = name
		if other, taken := n.loose[looseKey(name)]; taken && other != name {
			n.loose[looseKey(name)] = ""
		} else {
			n.loose[looseKey(name)] = name
		}
		n.longest = max(n.longest, utf8.RuneCountInString(norm.NFD.String(name)), utf8.RuneCountInString(looseKey(name)))
	}
	return n
}

func exactKey(name string) string { return FoldCase(FoldSpace(name)) }

func looseKey(name string) string { return FoldSpace(foldText(name)) }

// Find returns the one name that the text stands for.
func (n Names) Find(typed string) (name string, ok bool) {
	if name, ok = n.exact[exactKey(typed)]; !ok {
		name = n.loose[looseKey(typed)]
	}
	return name, name != ""
}

var closingQuotes = map[rune]string{'"': `"`, '“': "”", '«': "»"}

// At returns the name that opens the text, and its length there, or 0. A name may stand between quotes.
// Names may hold spaces, so without quotes the longest that ends with a word wins.
func (n Names) At(text string) (name string, length int) {
	opener, size := utf8.DecodeRuneInString(text)
	if closer := closingQuotes[opener]; closer != "" {
		const spacesAndCloser = 3 // French puts a space on each side.
		if typed, _, closed := strings.Cut(FirstRunes(text[size:], n.longest+spacesAndCloser), closer); closed {
			if name, ok := n.Find(typed); ok {
				return name, size + len(typed) + len(closer)
			}
		}
	}
	for end := len(FirstRunes(text, n.longest)); end > 0 && !unicode.IsSpace(opener); end -= size {
		var last rune
		last, size = utf8.DecodeLastRuneInString(text[:end])
		next, _ := utf8.DecodeRuneInString(strings.TrimLeft(text[end:], "_")) // Underscores may close Markdown's italics.
		if unicode.IsSpace(last) || unicode.IsMark(next) || (ContinuesWord(next) && !unspaced(last)) {
			continue
		}
		if name, ok := n.Find(text[:end]); ok {
			return name, end
		}
	}
	return "", 0
}

// ContinuesWord reports whether r, next to a mention, would make it part of a longer word or of an address.
func ContinuesWord(r rune) bool {
	return r == '_' || r == '@' || (unicode.In(r, unicode.L, unicode.N, unicode.M) && !unspaced(r))
}

// unspaced reports whether r is of a script written without spaces, in which a word may end anywhere.
func unspaced(r rune) bool {
	return r == 'ー' || unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai)
}

// NameMatch is how well the start of a name, as typed so far, fits a name. Lower is better.
type NameMatch int

// The ways in which it can fit.
const (
	MatchesExactly NameMatch = iota
	MatchesLoosely
	MatchesStart
	MatchesLaterWord
	MatchesNot
)

// MatchName says how a name fits what has been typed of it.
func MatchName(name, typed string) NameMatch {
	switch typed = strings.Trim(typed, `"“”«»`); {
	case exactKey(name) == exactKey(typed):
		return MatchesExactly
	case looseKey(name) == looseKey(typed):
		return MatchesLoosely
	case strings.HasPrefix(looseKey(name), looseKey(typed)):
		return MatchesStart
	case Matches(name, typed):
		return MatchesLaterWord
	}
	return MatchesNot
}

// LookAlike reports whether two names differ only in what a reader cannot rely on seeing: letter case, spacing,
// characters that draw nothing, and variants of one letter such as its full-width form.
func LookAlike(a, b string) bool {
	return drawn(a) == drawn(b)
}

func drawn(name string) string {
	const brailleBlank = 0x2800
	return exactKey(norm.NFKC.String(strings.Map(func(r rune) rune {
		if r == brailleBlank || unicode.In(r, unicode.Cf, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point) {
			return -1
		}
		return r
	}, name)))
}
