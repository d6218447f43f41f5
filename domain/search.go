package domain

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Limits on searching.
const (
	// MaxSearch is the longest search, in characters.
	MaxSearch = 255
	// maxPiece is how many characters of a word count.
	maxPiece = 40
)

// SearchKeys returns what the index holds for a text. Text is folded, then cut into pieces: words, and
// each symbol by itself. A key is a piece followed by the one that touches it, so "R&D" gives "r&", "&d"
// and "d". A prefix look-up on keys then finds word beginnings and treats symbols as plain text.
func SearchKeys(text string) []string {
	var keys []string
	for chunk := range strings.FieldsSeq(foldText(text)) {
		pieces := cutPieces(chunk)
		for i, piece := range pieces {
			if i+1 < len(pieces) {
				piece += pieces[i+1]
			}
			keys = append(keys, piece)
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// SearchPrefixes returns the prefixes that a text's keys must all have for it to match the search.
func SearchPrefixes(search string) []string {
	var prefixes []string
	for chunk := range strings.FieldsSeq(foldText(search)) {
		pieces := cutPieces(chunk)
		if len(pieces) == 1 {
			prefixes = append(prefixes, pieces[0])
		}
		for i := 1; i < len(pieces); i++ {
			prefixes = append(prefixes, pieces[i-1]+pieces[i])
		}
	}
	slices.Sort(prefixes)
	return slices.Compact(prefixes)
}

// CleanSearch makes any input a search: one line of storable text, cut at [MaxSearch].
func CleanSearch(search string) string {
	return FirstRunes(CleanLine(MakeStorable(search)), MaxSearch)
}

func cutPieces(folded string) []string {
	var pieces []string
	for folded != "" {
		end := strings.IndexFunc(folded, func(r rune) bool { return !inWord(r) })
		switch end {
		case -1:
			end = len(folded)
		case 0:
			_, end = utf8.DecodeRuneInString(folded)
		}
		pieces = append(pieces, FirstRunes(folded[:end], maxPiece))
		folded = folded[end:]
	}
	return pieces
}

// inWord reports whether r joins its neighbours in a word.
// In scripts written without spaces, any character may begin one.
func inWord(r rune) bool {
	return unicode.In(r, unicode.L, unicode.N, unicode.M) &&
		(r < 0x0E00 || !unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai))
}

// spelledOut holds the lower-case characters that people type another way and Unicode does not decompose.
var spelledOut = map[rune]string{
	'œ': "oe", 'æ': "ae", 'ß': "ss", 'ø': "o", 'ł': "l", 'đ': "d", 'ı': "i", 'ς': "σ",
	'’': "'", '‘': "'", '“': `"`, '”': `"`, '‐': "-", '⁄': "/", '゛': "", '゜': "",
}

// foldText drops letter case and accents, and gives compatibility forms such as Ｐ, ｶ and ﬁ their usual ones.
// It works character by character, so a place in the result can be traced back to the text.
// Stored keys depend on it: a change needs a migration that has the tasks indexed again.
func foldText(text string) string {
	var folded strings.Builder
	for _, r := range text {
		folded.WriteString(foldRune(r))
	}
	return folded.String()
}

func foldRune(r rune) string {
	if r < utf8.RuneSelf {
		return string(unicode.ToLower(r))
	}
	usual := norm.NFKC.String(string(r))
	// An accent that stands alone, such as ´, would become a space.
	if len(usual) > 1 && usual[0] == ' ' {
		usual = string(r)
	}
	var folded string
	for _, part := range usual {
		folded += withoutAccents(unicode.ToLower(part))
	}
	return folded
}

func withoutAccents(r rune) string {
	if unicode.Is(unicode.Hangul, r) {
		return string(r)
	}
	var bare string
	for _, part := range norm.NFD.String(string(r)) {
		if spelling, ok := spelledOut[part]; ok {
			bare += spelling
		} else if !unicode.In(part, unicode.Mn, unicode.Cf) {
			bare += string(part)
		}
	}
	return bare
}

// FirstRunes is the first n characters of s.
func FirstRunes(s string, n int) string {
	for i := range s {
		if n == 0 {
			return s[:i]
		}
		n--
	}
	return s
}
