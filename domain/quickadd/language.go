package quickadd

import (
	"time"

	"todolist/domain"
)

// unit is a length of time. Its zero value is none.
type unit int

const (
	minutes unit = iota + 1
	hours
	days
	workdays
	weeks
	fortnights
	months
	quarters
	years
)

// dayPart is a part of the day, as the hour that stands for it when no time is given.
type dayPart int

const (
	morning   dayPart = 9
	afternoon dayPart = 14
	evening   dayPart = 19
)

// namedDay is an expression that gives a day from today.
type namedDay struct {
	day  func(today domain.Date) domain.Date
	part dayPart
	// adverb is set on words such as "tomorrow", which never describe the noun after them.
	adverb bool
}

// doubt is how likely a short form is to be another word.
type doubt int

const (
	// unmistakable forms are read by themselves.
	unmistakable doubt = iota
	// alsoAWord forms need a preposition, a time or a date: "sat".
	alsoAWord
	// mostlyAWord forms need their full stop and a date: "mer. 17 mars".
	mostlyAWord
)

// language is the vocabulary that the one grammar reads. Keys are folded.
type language struct {
	// dayFirst says that 03/04 is the 3rd of April, and that the clock has 24 hours.
	dayFirst bool
	// describesNouns says that a date can be an adjective, as in "the Monday meeting".
	describesNouns bool
	// nextIsNextWeek says that "next Friday" is the Friday of next week, and not the coming one.
	nextIsNextWeek bool

	numbers, ordinals table[int]
	ordinalEndings    []string
	units             table[unit]
	months            table[time.Month]
	weekdays, plurals table[time.Weekday]
	doubts            table[doubt]

	// Days.
	named, looseNamed                    table[namedDay]
	by, on, the, of, in, fromNow, endOf  words
	this, next, nextAfter                words
	latest                               words
	nextWeek, thisWeek, nextMonth, month words

	// Times.
	at, around, hourWords, sharp, endOfDay words
	clocks, fractions                      table[time.Duration]
	parts, partsAfterTime                  table[dayPart]

	// Repeats.
	every, everyAfterCompletion, other, onceA, oneIn, inTwo words
	adverbs, looseAdverbs                                   table[interval]
	workweek, onWorkdays, weekend, monthEnd, pluralLead     words
	and, from, through, inclusive, except, ofEveryMonth     words
	everyMonthEnd                                           words
	afterCompletion, starting, until                        words

	// What the words around a phrase say about it.
	// binders come before a date that belongs to the title: "minutes of Monday".
	binders words
	// determiners make a noun of what follows: "the Friday".
	determiners words
	// numberedNouns own the number that follows: "room 12 March".
	numberedNouns words
	// spoilers come after a date that belongs to the title: "vendredi dernier".
	spoilers words
	// connectives may follow a date without being described by it.
	connectives words
	// complements make a quantity of what comes before: "2h de formation".
	complements words
	// quantifiers come before a duration or a plain number: "prévoir 12h", "appeler le 15".
	quantifiers words
	// links join the two ends of a range, or two choices.
	links words
	// oneOffs make a range of days one stay, or a change of day: "away Monday to Friday".
	oneOffs words

	// What may be the rest of a date, among the words that were not understood.
	// hints are such by themselves.
	hints table[hint]
	// fillers hold the words of a date together, and are none by themselves.
	fillers words
	// owners tie a date to the noun before it: "the rent for April".
	owners words
	// purposes come before what a task is for, or its length.
	purposes words
	// relatives place one date from another.
	relatives words
	// shifts choose among days, weeks or months: "the following".
	shifts words
	// numberLeads and monthLeads show that a number or a name is part of a date: "at 3", "in May".
	numberLeads, monthLeads words
	// often follows a number of times.
	often words
	// zoneWords make a zone of the name beside them: "London time", "heure de Paris".
	zoneWords words
	// exceptions narrow a repeat.
	exceptions words
}

// interval is so many units.
type interval struct {
	n    int
	unit unit
}

const timeZones = "utc|gmt|cet|cest|bst|edt|pst|pdt|cst|cdt|mst|mdt|ist|jst|aest|aedt|acst|awst|nzst|nzdt|eet|eest|msk|hkt|sgt|kst|akst|hst|brt"

func languageOf(code string) *language {
	if code == "fr" {
		return french
	}
	return english
}
