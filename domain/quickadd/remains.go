package quickadd

import (
	"slices"
	"strings"
	"unicode"
)

// hint is what a token could be in a date. Its zero value is a word of the title, or one kept as text.
type hint int

const (
	// dayHint names a day: "Tue/Thu", "3-5 April", "yesterday".
	dayHint hint = 1 << iota
	// repeatHint says how often: "hourly", "3 times", "every few weeks".
	repeatHint
	// periodHint is a month: "in May", "mid-April".
	periodHint
	// subjectHint may be a day, or what the task is about: "Easter", "sat".
	subjectHint
	// partHint is a part of the day.
	partHint
	// numberHint is a number, or a word such as "next", that counts no noun.
	numberHint
	// pieceHint is any other piece: "2-4pm", "3 weeks", "London time".
	pieceHint
	// filler may stand between the pieces of a date. So may a mark.
	filler
	// dueItself is a token that was understood.
	dueItself
)

// remains is a line whose due has been chosen, with the hint that each token gives.
type remains struct {
	*scanner
	taken []phrase
	hints []hint
}

// remainsOf looks at words one by one and needs no grammar, so it sees dates that no phrase can read.
func (s *scanner) remainsOf(taken, passed []phrase, marks []Part) remains {
	r := remains{scanner: s, taken: taken, hints: make([]hint, len(s.tokens))}
	for _, p := range taken {
		r.set(p.from, p.to, dueItself)
	}
	for i, t := range s.tokens {
		if slices.ContainsFunc(marks, func(mark Part) bool { return mark.Start <= t.start && t.start < mark.End }) {
			r.hints[i] = filler
		}
	}
	r.mark(r.listedHint)
	for _, p := range passed {
		// A date long past is a reference, and "weekly" may describe a noun.
		switch {
		case s.isPast(p), p.adjective:
		case !p.repeat.IsZero():
			r.set(p.from, p.to, repeatHint)
		case !p.day.IsZero():
			r.set(p.from, p.to, dayHint)
		default:
			r.set(p.from, p.to, pieceHint)
		}
	}
	r.mark(r.everyHint)
	r.mark(r.zoneHint)
	// What a word is depends on its neighbours: the surest are settled first, and a second look uses them.
	for range 2 {
		for _, hintAt := range []func(int) hint{r.compoundHint, r.nameHint, r.unitHint, r.numberHint} {
			r.mark(func(i int) (hint, int) { return hintAt(i), i + 1 })
		}
	}
	r.mark(func(i int) (hint, int) { return r.fillerHint(i), i + 1 })
	return r
}

// set gives a hint to the tokens that have none.
func (r remains) set(from, to int, h hint) {
	for i := from; i < to; i++ {
		if t := r.tokens[i]; r.hints[i] == 0 && !t.plain && !t.quoted {
			r.hints[i] = h
		}
	}
}

// mark asks for the hint that starts at each token that has none, and for its end.
func (r remains) mark(hintAt func(i int) (h hint, to int)) {
	for i := range r.tokens {
		if r.hints[i] == 0 {
			h, to := hintAt(i)
			r.set(i, to, h)
		}
	}
}

func (r remains) isDue(i int) bool {
	return i >= 0 && i < len(r.tokens) && r.hints[i] == dueItself
}

// follows reports whether the token comes after a piece of a date, with at most two small words between.
func (r remains) follows(i int) bool {
	for j := i - 1; j >= max(0, i-3); j-- {
		if key := r.tokens[j].key; r.hints[j] != 0 && r.hints[j] != filler {
			return true
		} else if r.lang.purposes.has(key) || (r.hints[j] == 0 && r.fillerHint(j) == 0) {
			break
		}
	}
	return false
}

// countsNoun reports whether a word that cannot be part of a date follows, as in "3 boxes" and "2h de route".
func (r remains) countsNoun(i int) bool {
	next := i + 1
	if r.lang.complements.has(r.after(next)) {
		next++
	}
	return r.hasNounAt(i+1) && r.fillerHint(next) == 0
}

func (r remains) listedHint(i int) (hint, int) {
	c := r.cursorAt(i)
	h, _ := lookUp(c, r.lang.hints)
	return h, c.at
}

func (r remains) fillerHint(i int) hint {
	key := r.tokens[i].key
	if r.lang.fillers.has(key) || r.lang.links.has(key) || r.lang.shifts.has(key) || r.lang.ordinals.has(key) || r.isNumber(i) ||
		!strings.ContainsFunc(key, func(c rune) bool { return unicode.In(c, unicode.L, unicode.N) }) {
		return filler
	}
	return 0
}

// hasNounAt reports whether the token is a word of the title that the one before may count or describe.
func (r remains) hasNounAt(i int) bool {
	word := r.after(i)
	if r.lang.complements.has(word) {
		i++
		word = r.after(i)
	}
	return strings.ContainsFunc(word, unicode.IsLetter) && r.hints[i] == 0 && !r.lang.connectives.has(word)
}
