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
	and, from, through, except, ofEveryMonth                words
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
}

// interval is so many units.
type interval struct {
	n    int
	unit unit
}

const timeZones = "utc|gmt|cet|cest|bst|edt|pst|pdt|cst|cdt|mst|mdt|ist|jst"

func languageOf(code string) *language {
	if code == "fr" {
		return french
	}
	return english
}
