package quickadd

import (
	"slices"
	"strings"
)

// holdHalfOf reports whether some of the date would stay in the title if the due were taken. It would when
//   - the due names no day, and the title does: "Monday meeting at 3pm";
//   - the day is not one of the repeat's: "every Monday morning, Friday evening";
//   - the title opens with the week or month that the day is in: "next week call Bob on Friday";
//   - the hint of a date is next to the due, with only small words between: "Mon, Wed or maybe Friday".
func (r remains) holdHalfOf(due when) bool {
	if due.day.IsZero() && !strings.Contains(due.repeat.Rule, ";BY") &&
		slices.ContainsFunc(r.hints, func(h hint) bool { return h&(dayHint|repeatHint) != 0 }) {
		return true
	}
	if !due.day.IsZero() && !due.starting && due.repeat.First(due.day.UTC()) != due.day {
		return true
	}
	return slices.ContainsFunc(r.taken, func(p phrase) bool {
		return (!p.first.adverb && r.opensWithPeriod(due)) || r.goesOnBefore(p, due) || r.goesOnAfter(p, due)
	})
}

func (r remains) opensWithPeriod(due when) bool {
	opening := r.runFrom(0, 1, due)
	if opening.kinds&(dayHint|periodHint) == 0 {
		return false
	}
	return r.hints[opening.last] == periodHint ||
		slices.ContainsFunc(r.tokens[:opening.last+1], func(t token) bool { return r.lang.units[t.key] >= weeks })
}

// run is the hints and fillers on one side of a phrase, from one token up to another.
type run struct {
	from, to int
	// first and last are the tokens of its outer hints.
	first, last int
	// kinds are those of its hints, or none.
	kinds hint
}

// runFrom gathers the run that begins at a token, and goes one way from it.
func (r remains) runFrom(start, step int, due when) run {
	found := run{first: len(r.tokens), last: -1}
	i := start
	for ; i >= 0 && i < len(r.tokens) && r.hints[i] != 0 && r.hints[i] != dueItself; i += step {
		// A part of the day changes a time, and says nothing against a day alone.
		if h := r.hints[i]; h != filler && (h != partHint || due.timed || due.part != 0) {
			found.kinds, found.first, found.last = found.kinds|h, min(found.first, i), max(found.last, i)
		}
	}
	found.from, found.to = min(start, i+1), max(start+1, i)
	return found
}

// goesOnBefore reports whether the date begins before the phrase. It does not if what is there belongs to a noun
// of the title, and the phrase is a day by itself: "pay the rent for April on Friday".
func (r remains) goesOnBefore(p phrase, due when) bool {
	left := r.runFrom(p.from-1, -1, due)
	if left.kinds == 0 {
		return false
	}
	owned := left.from > 0 && left.kinds&numberHint == 0 &&
		slices.ContainsFunc(r.tokens[left.from:left.first+1], func(t token) bool { return r.isOwner(t.key) })
	switch {
	case left.kinds&repeatHint != 0, r.isLinked(left.first, p.from):
		return true
	case p.day.IsZero() && p.repeat.IsZero():
		return !owned || left.kinds != periodHint
	case left.kinds == subjectHint, p.first.firm && left.kinds&(dayHint|periodHint) == 0:
		return false
	case p.first.adverb:
		return !owned && left.kinds != periodHint
	}
	// "The week of March 22 on Tuesday" and "for Monday Tuesday".
	narrows := left.kinds&pieceHint != 0 && left.kinds&dayHint != 0
	lists := r.lang.weekdays.has(r.tokens[left.last].key) && r.lang.weekdays.has(r.tokens[p.from].key)
	return !owned || narrows || lists
}

// goesOnAfter reports whether the date continues after the phrase. It does not if what is there is what the task
// is for: "on Friday for Easter", "tomorrow for the Monday meeting".
func (r remains) goesOnAfter(p phrase, due when) bool {
	if p.to < len(r.tokens) && !r.tokens[p.to].plain && !due.repeat.IsZero() && r.lang.exceptions.has(r.tokens[p.to].key) {
		return true
	}
	right := r.runFrom(p.to, 1, due)
	if right.kinds == 0 {
		return false
	}
	isPurpose := r.lang.purposes.has(r.tokens[p.to].key)
	hasArticle := slices.ContainsFunc(r.tokens[p.to:right.first], func(t token) bool { return r.lang.the.has(t.key) })
	isApart := (isPurpose && right.kinds&^(periodHint|subjectHint) == 0) || ((isPurpose || (hasArticle && r.lang.describesNouns)) && r.hasNounAt(right.last+1))
	return !isApart || due.day.IsZero() || !due.repeat.IsZero() || right.kinds&repeatHint != 0 || r.isLinked(p.to, right.first)
}

// isLinked reports whether a comma or a word such as "or" and "before" lies between two tokens, or is one of them.
func (r remains) isLinked(from, to int) bool {
	for i := from; i <= to; i++ {
		key := r.tokens[i].key
		if (i < to && r.tokens[i].tail == ",") || r.lang.relatives.has(key) || (r.lang.links.has(key) && r.hints[i] != dueItself) {
			return true
		}
	}
	return false
}

func (r remains) isOwner(key string) bool {
	elided, _, _ := strings.Cut(key, "'")
	return r.lang.owners.has(elided)
}
