package quickadd

import (
	"regexp"
	"slices"
	"strings"
)

var (
	lettersOrDigits = regexp.MustCompile(`\pL+|\d+`)
	// timeShape matches what is only figures and the marks of a time: 2-4pm, 14h/16h, 3ish, 9:30.
	timeShape = regexp.MustCompile(`^[@~]?\d[\d.,/–—-]*(?::\d\d|[ap]\.?m|[ap]\b|h|-?ish)(?:[\d.,:/+–—-]|[ap]\.?m|[ap]\b|h|rs|ish|to|z|` + timeZones + `|e[sd]?t|pt)*$`)
	// rangeEndShape matches the ranges that start with a word: noon-2pm, and the middle of "3 pm-4 pm".
	rangeEndShape = regexp.MustCompile(`^(?:noon|midi|[ap]m)[-–/]\d`)
	// lengthShape matches the times that may as well be durations.
	lengthShape = regexp.MustCompile(`^\d+h(?:\d\d|rs)?$`)
	// slashShape matches dates in figures, alone or as a range: 3/4, 03/04/27, 3-5/04, 3.4.2027.
	slashShape = regexp.MustCompile(`^(?:(?:\d\d?[-–])?\d\d?/\d\d?(?:/\d\d(?:\d\d)?)?(?:[-–][\d/]+)?|\d\d?[.-]\d\d?[.-]20\d\d|20\d\d\.?[01]\d\.?[0-3]\d)$`)
	// initialsShape matches days run together, in capitals: MWF, TTh.
	initialsShape = regexp.MustCompile(`^M?(?:Tu?)?W?(?:Th|R)?F?(?:Sa)?(?:Su)?$`)
	initials      = wordsOf("m|mo|t|tu|w|we|th|r|f|fr|s|sa|su|l|lu|ma|me|j|je|v|ve|d|di")
	// joints are what may hold a compound together besides names and figures.
	joints = wordsOf("s|d|l|st|nd|rd|th|er|am|pm|h|ish|to|thru|and|or|et|ou|au|mid|mi|end|fin|early|late|debut|hui|apres|midi")
)

// compoundHint finds days and times, alone or joined to others: "Friday", "Tue/Thu", "15-Mar", "2-4pm".
func (r remains) compoundHint(i int) hint {
	key, written := r.tokens[i].key, r.text(i, i+1)
	switch {
	case lengthShape.MatchString(key):
		return 0
	case timeShape.MatchString(key), rangeEndShape.MatchString(key), meridiems.has(key) && r.follows(i):
		return pieceHint
	case slashShape.MatchString(key) && key != "24/7" && !r.countsNoun(i):
		return dayHint
	case len(written) > 1 && written != "MR" && initialsShape.MatchString(written):
		return subjectHint
	case isMistypedDay(key), r.isInitial(i) && (r.isInitial(i-1) || r.isInitial(i+1)):
		return dayHint
	}
	var sure, short, months, figures int
	pieces := lettersOrDigits.FindAllString(key, -1)
	for _, piece := range pieces {
		switch {
		case isDayName(piece):
			sure++
		case r.lang.weekdays.has(piece), initials.has(piece) && strings.ContainsAny(key, "/,-–") && !strings.Contains(key, "'"):
			short++
		case r.lang.months.has(piece):
			months++
		case isFigures(piece):
			figures++
		case !joints.has(piece) && !r.lang.parts.has(piece):
			return 0
		}
	}
	switch {
	case sure > 0, short > 1, figures > 0 && (months > 0 || r.lang.weekdays.has(pieces[0])):
		return dayHint
	case months > 0 && len(pieces) > 1 && !strings.HasSuffix(key, "'s"):
		return periodHint
	}
	return 0
}

// isInitial recognises each word of "M W F" and "Tu Th".
func (r remains) isInitial(i int) bool {
	return i >= 0 && i < len(r.tokens) && initials.has(r.tokens[i].key) && r.text(i, i+1) != r.tokens[i].key
}

// isDayName recognises the names that are days whatever the language of the line.
func isDayName(word string) bool {
	return word == "aujourd" || slices.ContainsFunc([]*language{english, french}, func(lang *language) bool {
		return lang.plurals.has(word) || lang.named[word].adverb || (lang.weekdays.has(word) && lang.doubts[word] == unmistakable)
	})
}

var longDayNames = strings.Fields("monday tuesday wednesday thursday friday saturday sunday tomorrow " +
	"mercredi vendredi samedi dimanche demain")

// isMistypedDay recognises a day's name with an inner letter missing, added, or swapped with the next.
func isMistypedDay(word string) bool {
	return slices.ContainsFunc(longDayNames, func(name string) bool {
		for i := 1; i < min(len(name), len(word)) && name[:i] == word[:i]; i++ {
			rest, typed := name[i:], word[i:]
			if rest[1:] == typed || rest == typed[1:] || (len(rest) > 1 && rest[1:2]+rest[:1]+rest[2:] == typed) {
				return true
			}
		}
		return false
	})
}

// nameHint finds the names that are also other words: "sat", "May", "night", "weekly".
func (r remains) nameHint(i int) hint {
	key, before := r.tokens[i].key, r.before(i)
	isNoun := r.lang.determiners.has(before) || r.lang.the.has(before)
	switch {
	case r.lang.weekdays.has(key) && (!isNoun || r.isListed(i)):
		if written := r.text(i, i+1); r.isListed(i) || (r.lang.weekdays.has(r.after(i+1)) && written != "Sam") || r.lang.weekdays.has(before) {
			return dayHint
		} else if written != "Sam" && written != "SAT" {
			return subjectHint
		}
	case r.lang.months.has(key):
		if r.isDayNumber(i-1) && before != "" || r.isDayNumber(i+1) && r.after(i+1) != "" {
			return dayHint
		} else if r.lang.monthLeads.has(before) || r.isListed(i) {
			return periodHint
		}
	case r.lang.parts.has(strings.TrimPrefix(key, "l'")):
		if (r.follows(i) || r.lang.the.has(before) || r.lang.fillers.has(before) || strings.HasPrefix(key, "l'")) && !r.countsNoun(i) {
			return partHint
		}
	case r.lang.adverbs.has(key) && !isNoun && !r.countsNoun(i):
		return repeatHint
	}
	return 0
}

// isListed reports whether a link joins the token to a weekday or to the due, as in "mer ou jeu".
func (r remains) isListed(i int) bool {
	return slices.ContainsFunc([]int{-1, 1}, func(step int) bool {
		link, other := i+step, i+2*step
		return other >= 0 && other < len(r.tokens) && r.lang.links.has(r.tokens[link].key) && !r.isDue(link) &&
			(r.isDue(other) || r.lang.weekdays.has(r.tokens[other].key))
	})
}
