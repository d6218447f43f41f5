package quickadd

import (
	"strings"
	"unicode"
)

// titleWithout cuts the parts out of the line, along with the punctuation that only set them apart.
func titleWithout(line string, parts []Part) string {
	var pieces []string
	from := 0
	for i := 0; i <= len(parts); i++ {
		to := len(line)
		if i < len(parts) {
			to = parts[i].Start
		}
		piece := line[from:to]
		if i > 0 {
			// Punctuation that touched a part goes to the words before it.
			rest := strings.TrimLeft(piece, closing)
			tail := piece[:len(piece)-len(rest)]
			if n := len(pieces); n > 0 && tail != "" && !strings.ContainsAny(lastRune(pieces[n-1]), ".!?") {
				pieces[n-1] = trimSeparator(pieces[n-1]) + tail
			}
			piece = rest
		}
		if piece = strings.TrimSpace(piece); i > 0 && len(pieces) == 0 {
			piece = trimLeadingSeparator(piece)
		} else if i > 0 && trimSeparator(pieces[len(pieces)-1]) != pieces[len(pieces)-1] {
			piece = trimLeadingSeparator(piece)
		}
		if piece != "" {
			pieces = append(pieces, piece)
		}
		if i < len(parts) {
			from = parts[i].End
		}
	}
	title := strings.Join(pieces, " ")
	if rest := strings.TrimSpace(line[from:]); len(parts) > 0 && (rest == "" || rest == "." || rest == ",") {
		title = trimSeparator(strings.TrimSuffix(title, rest))
	}
	return title
}

const dashes = "-–—"

func trimSeparator(text string) string {
	if rest := strings.TrimRight(text, dashes); strings.TrimRightFunc(rest, unicode.IsSpace) != rest {
		text = rest
	}
	return strings.TrimRightFunc(text, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",;:", r) })
}

func trimLeadingSeparator(text string) string {
	if rest := strings.TrimLeft(text, dashes+",;:"); rest == "" || strings.TrimSpace(rest) != rest {
		return strings.TrimSpace(rest)
	}
	return text
}

// hasSubstance reports whether the text is more than punctuation.
func hasSubstance(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return unicode.In(r, unicode.L, unicode.N, unicode.So) })
}
