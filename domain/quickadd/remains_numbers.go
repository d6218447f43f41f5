package quickadd

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// everyHint finds "every few weeks", "3 times a day" and "3x".
func (r remains) everyHint(i int) (hint, int) {
	c := r.cursorAt(i)
	times, per, _ := strings.Cut(c.peek(), "/")
	if n, isTimes := strings.CutSuffix(times, "x"); isTimes && isFigures(n) && (r.lang.units.has(per) || !r.countsNoun(i)) {
		return repeatHint, i + 1
	}
	if c.try(func() bool { return c.count(new(int)) && c.take(r.lang.often) }) {
		return repeatHint, c.at
	}
	if !c.take(r.lang.every) {
		return 0, i
	}
	for range 4 {
		word := c.peek()
		if c.take(r.lang.weekend) || into(c, r.lang.units, new(unit)) || into(c, r.lang.parts, new(dayPart)) || timeShape.MatchString(word) {
			return repeatHint, c.at
		}
		if word == "" || r.fillerHint(c.at) == 0 {
			break
		}
		c.at++
	}
	return 0, i
}

// unitHint finds days, weeks and months that are counted or chosen: "3 weeks", "the week after", "semaine 12".
func (r remains) unitHint(i int) hint {
	c := r.cursorAt(i)
	length, ok := lookUp(c, r.lang.units)
	if !ok || len(r.tokens[i].key) == 1 {
		return 0
	}
	if c.over(".") && r.lang.shifts.has(c.peek()) && r.lang.dayFirst {
		return pieceHint // "Sem. prochaine".
	}
	lang, before, after := r.lang, r.before(i), r.after(c.at)
	counted := before != "" && r.isNumber(i-1)
	switch {
	case length <= hours:
		// A meeting may last 2 hours, but "à neuf heures" and "10 minutes before" are times.
		if counted && (lang.relatives.has(after) || lang.at.has(r.before(i-1)) || (r.follows(i-1) && (r.hasDelay() || r.followsUnit(i-1)))) {
			return pieceHint
		}
	case r.endsDelay(i) && !r.countsNoun(c.at-1):
		return dayHint
	case before == "par", before == "per":
		return repeatHint
	case counted && (length == weeks || length == fortnights || lang.purposes.has(r.before(i-1))),
		lang.relatives.has(after) && (counted || lang.the.has(before)),
		lang.shifts.has(before), lang.shifts.has(after) && !r.isDue(c.at),
		length == weeks && (lang.complements.has(after) || r.isDayNumber(c.at)),
		r.follows(i) && !r.countsNoun(c.at-1):
		return pieceHint
	}
	return 0
}

// hasDelay reports whether the due is some hours or minutes from now.
func (r remains) hasDelay() bool {
	return slices.ContainsFunc(r.taken, func(p phrase) bool { return !p.at.IsZero() })
}

// endsDelay recognises the last word of "in a few days" and "in 2 or 3 weeks".
func (r remains) endsDelay(i int) bool {
	for j := i - 1; j > 0 && r.fillerHint(j) != 0 && !r.lang.the.has(r.tokens[j].key); j-- {
		if r.lang.in.has(r.before(j)) {
			return true
		}
	}
	return false
}

// numberHint finds the numbers that may be an hour or a day, and the words that choose a day.
func (r remains) numberHint(i int) hint {
	key, before := r.tokens[i].key, r.before(i)
	switch {
	case r.choosesDay(i):
		return numberHint
	case !r.isLoneNumber(i):
	case r.cursorAt(i).ordinal(new(int)):
		// "Our 10th" is an anniversary, and "le 11e" a district.
		isOwned := strings.HasSuffix(before, "'s") || (r.lang.determiners.has(before) && !r.lang.the.has(before))
		if (!isOwned && r.cursorAt(i).dayNumber(new(int))) || r.follows(i) {
			return dayHint | numberHint
		}
	case lengthShape.MatchString(key) && r.lang.owners.has(before):
	case r.startsList(i), r.follows(i), r.lang.at.has(before), r.lang.numberLeads.has(before) && !r.lang.numbers.has(key),
		isRising(key), r.isFrenchHour(i):
		return numberHint
	}
	return 0
}

// isLoneNumber recognises a possible day or hour that counts nothing, numbers nothing and is not in a telephone number.
func (r remains) isLoneNumber(i int) bool {
	key, before, after := r.tokens[i].key, r.before(i), r.after(i+1)
	inFigures := (isFigures(before) && !r.isDue(i-1)) || (isFigures(after) && !r.isDue(i+1) && !r.lang.at.has(before))
	return r.isNumber(i) && mayBeDayOrHour(key) && !r.lang.fillers.has(key) && !inFigures &&
		!r.countsNoun(i) && !r.lang.units.has(after) && !r.lang.numberedNouns.has(strings.TrimSuffix(before, "s"))
}

// startsList recognises the 3 of "3 or 4 April" and "3, 4 April".
func (r remains) startsList(i int) bool {
	next := i + 1
	if next < len(r.tokens) && r.lang.links.has(r.tokens[next].key) && !r.isDue(next) {
		next++
	} else if r.tokens[i].tail != "," {
		return false
	}
	return next < len(r.tokens) && strings.IndexAny(r.tokens[next].key, "0123456789") == 0
}

// isFrenchHour tells "réunion 14h30" from "yoga 1h" and "facturer 12h".
func (r remains) isFrenchHour(i int) bool {
	hour, _, _ := strings.Cut(r.tokens[i].key, "h")
	n, _ := atoi(hour)
	return r.lang.dayFirst && lengthShape.MatchString(r.tokens[i].key) && n >= 8 && !r.lang.quantifiers.has(r.before(i))
}

// isRising tells the hours 2-4 and 9-5 from the score 3-1 and the meeting 1-1.
func isRising(key string) bool {
	first, second, _ := strings.Cut(rangeDashes.Replace(key), "-")
	from, _ := atoi(first)
	to, ok := atoi(second)
	return ok && (from < to || from >= 7)
}

// choosesDay recognises "most Mondays", "2nd Tuesday" and "Friday next", but not "fix that Friday".
func (r remains) choosesDay(i int) bool {
	lang, key, next := r.lang, r.tokens[i].key, r.after(i+1)
	isShift := lang.shifts.has(key) && !lang.this.has(key) && key != "that"
	switch {
	case next == "", r.isDue(i-1) && (r.isDue(i+1) || lang.nextAfter.has(key) && !r.countsNoun(i)):
		return isShift && r.isDue(i-1)
	case !lang.weekdays.has(next) && !lang.plurals.has(next) && !lang.next.has(next) && (!isShift || !lang.months.has(next)):
		return false
	case isShift:
		// In "le client suivant vendredi" the word goes with the one before.
		return !lang.spoilers.has(key)
	}
	var nth int
	return r.cursorAt(i).ordinal(&nth) && nth <= 5
}

// isNumber recognises 3, 3-5, 3.30, 3h, "3rd" and "three".
func (r remains) isNumber(i int) bool {
	key := r.tokens[i].key
	return numberShape.MatchString(key) || lengthShape.MatchString(key) || r.lang.numbers.has(key)
}

func (r remains) isDayNumber(i int) bool {
	return i >= 0 && i < len(r.tokens) && !r.isDue(i) && numberShape.MatchString(r.tokens[i].key) && mayBeDayOrHour(r.tokens[i].key)
}

var numberShape = regexp.MustCompile(`^~?\d+(?:st|nd|rd|th|er|e|eme)?(?:[.,/&–—-]\d+(?:st|nd|rd|th|er)?)?$`)

// mayBeDayOrHour rules out the figures that are neither a day, an hour, nor a time such as 930.
func mayBeDayOrHour(key string) bool {
	n, inFigures := atoi(lettersOrDigits.FindString(key))
	if !inFigures {
		return !strings.ContainsFunc(key, unicode.IsDigit)
	}
	return n <= 31 || (n >= 600 && n < 2400 && n%100 < 60 && n%5 == 0)
}

func isFigures(word string) bool {
	return word != "" && strings.Trim(word, "0123456789") == ""
}

// followsUnit reports whether a number comes just after a length of time in the due, as in "in 2 days and 3 hours".
func (r remains) followsUnit(i int) bool {
	if r.lang.and.has(r.before(i)) {
		i--
	}
	return r.isDue(i-1) && r.lang.units[r.tokens[i-1].key] > hours && r.isDue(i-2) && r.isNumber(i-2)
}
