package quickadd

import (
	"regexp"
	"slices"
)

var (
	zoneShape = regexp.MustCompile(`^(?:(?:utc|gmt)?[+−-]\d\d?(?::?\d\d)?|(?:africa|america|asia|australia|europe|pacific|us)/.+)$`)
	zoneNames = wordsOf(timeZones + "|eastern|pacific|zulu")
	// zoneAdjectives are zones unless they describe a noun.
	zoneAdjectives = wordsOf("central|mountain|local")
	// shortZones are also words, unless they are in capitals.
	shortZones = wordsOf("EST|ET|PT|CT|MT|AST|WET|UK|US|NY|NYC|SF|Z|HE|HNE|HAE")
)

// zoneHint finds the zone that follows a time.
func (r remains) zoneHint(i int) (hint, int) {
	if i == 0 || !r.endsTime(i-1) {
		return 0, i
	}
	c, key := r.cursorAt(i), r.tokens[i].key
	if r.lang.dayFirst && c.take(r.lang.zoneWords) {
		// "Heure de Paris", "heure locale".
		c.take(r.lang.complements)
		return pieceHint, min(c.at+1, len(r.tokens))
	}
	// "In New York time", but not "at the same time" or "to log time".
	for j := i; !r.lang.dayFirst && j < i+3 && r.after(j+1) != ""; j++ {
		if word := r.tokens[j].key; word != "in" && r.lang.connectives.has(word) {
			break
		} else if word != "in" && r.lang.zoneWords.has(r.after(j+1)) {
			return pieceHint, j + 2
		}
	}
	if zoneShape.MatchString(key) || shortZones.has(r.text(i, i+1)) || zoneNames.has(key) || (zoneAdjectives.has(key) && !r.countsNoun(i)) {
		return pieceHint, i + 1
	}
	return 0, i
}

func (r remains) endsTime(i int) bool {
	key := r.tokens[i].key
	return timeShape.MatchString(key) || meridiems.has(key) || r.lang.clocks.has(key) || r.isNumber(i) && !r.lang.fillers.has(key) ||
		r.lang.hourWords.has(key) || r.hints[i] == pieceHint ||
		slices.ContainsFunc(r.taken, func(p phrase) bool { return p.to == i+1 && p.timed })
}
