package quickadd

import (
	"strings"
	"unicode"
)

// standsAlone reports whether the words around a phrase leave it free to be the task's due.
func (s *scanner) standsAlone(p phrase) bool {
	lang := s.lang
	before, after := s.before(p.from), s.after(p.to)
	nounLike := !p.led && !p.first.adverb
	complement := lang.complements.has(after) || (lang.dayFirst && strings.HasPrefix(after, "d'"))
	switch {
	case s.tokens[p.from].bracketed != strings.Contains(s.tokens[p.to-1].tail, ")"),
		lang.binders.has(before) && !s.isLetterName(p.from-1), after != "" && s.cursorAt(p.to).take(lang.spoilers),
		nounLike && lang.determiners.has(before) && !s.isLetterName(p.from-1),
		lang.numberedNouns.has(before) && unicode.IsDigit(rune(s.line[s.tokens[p.from].start])),
		// "2 days before Friday".
		lang.units.has(before) && (s.tokens[p.from].key == "before" || s.tokens[p.from].key == "avant"),
		// "Lundi de Pâques", "in 3 days of work".
		complement && after != "par" && !p.first.adverb && !p.timed,
		s.endsHourRange(p), s.isPast(p):
		return false
	case p.adjective:
		// "Weekly report", and a name such as "Team Weekly".
		return p.from > 0 && after == "" && !s.isCapitalised(p.from)
	case !lang.describesNouns, p.closed, p.first.firm, after == "", lang.connectives.has(after):
		return true
	}
	// What opens the line with a preposition or a day and a time is no adjective: "Friday 3pm call the bank".
	return p.from == 0 && (p.led || (p.timed && !p.day.IsZero()))
}

// isLetterName tells the A of "plan A" from an article or a preposition.
func (s *scanner) isLetterName(i int) bool {
	return i > 0 && s.text(i, i+1) == "A" && strings.ToUpper(s.line) != s.line
}

func (s *scanner) isCapitalised(i int) bool {
	word := s.text(i, i+1)
	return unicode.IsUpper(rune(word[0])) && strings.ToUpper(word) != word
}

// isPast reports whether a date has passed, which makes it a reference unless it is recent and has a preposition.
func (s *scanner) isPast(p phrase) bool {
	return p.day.Valid() && p.day.Compare(s.today) < 0 && (!p.led || p.day.Compare(s.today.AddDays(-31)) < 0)
}

// endsHourRange recognises the end of "de 9 à 10h".
func (s *scanner) endsHourRange(p phrase) bool {
	_, afterNumber := atoi(s.before(p.from))
	return afterNumber && s.tokens[p.from].key == "a" && s.before(p.from-1) == "de"
}

// rangeEnd is the token after a range or a choice that starts with the phrase, such as "Monday or Tuesday"
// and "14h à 16h". Without one, it is the phrase's own end.
func (s *scanner) rangeEnd(p phrase) int {
	if !p.repeat.IsZero() || p.to == len(s.tokens) || !s.lang.links.has(s.tokens[p.to].key) || p.to+1 == len(s.tokens) {
		return p.to
	}
	for _, from := range []int{p.to, p.to + 1} {
		if other, ok := s.phraseAt(from); ok && p.rivals(other.when) {
			return other.to
		}
	}
	// "April 3 to 5".
	if c := s.cursorAt(p.to + 1); c.dayNumber(new(int)) && c.ends() && strings.ContainsAny(s.tokens[p.to-1].key, "0123456789") {
		return c.at
	}
	return p.to
}
