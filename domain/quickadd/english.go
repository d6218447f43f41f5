package quickadd

import "time"

var english = &language{
	describesNouns: true,
	nextIsNextWeek: true,

	numbers: tableOf(map[string]int{
		"a|an|one": 1, "two|a couple of": 2, "three": 3, "four": 4, "five": 5, "six": 6, "seven": 7, "eight": 8, "nine": 9,
		"ten": 10, "eleven": 11, "twelve": 12, "fourteen": 14, "fifteen": 15, "twenty": 20, "thirty": 30,
	}),
	ordinals:       tableOf(map[string]int{"first": 1, "second": 2, "third": 3, "fourth": 4, "fifth": 5, "last": -1}),
	ordinalEndings: []string{"st", "nd", "rd", "th"},
	units: numbered(minutes, "minute|minutes|min|mins", "hour|hours|hr|hrs|h", "day|days|d",
		"working day|working days|business day|business days|workday|workdays|work day|work days|weekday|weekdays",
		"week|weeks|wk|wks|w", "fortnight|fortnights", "month|months|mo", "quarter|quarters", "year|years|yr|yrs|y"),
	months: numbered(time.January, "january|jan", "february|feb", "march|mar", "april|apr", "may", "june|jun", "july|jul",
		"august|aug", "september|sep|sept", "october|oct", "november|nov", "december|dec"),
	weekdays: numbered(time.Sunday, "sunday|sun", "monday|mon", "tuesday|tue|tues", "wednesday|wed|weds",
		"thursday|thu|thur|thurs", "friday|fri", "saturday|sat"),
	plurals: numbered(time.Sunday, "sundays", "mondays", "tuesdays", "wednesdays", "thursdays", "fridays", "saturdays"),
	doubts:  tableOf(map[string]doubt{"sun|mon|wed|weds|thu|sat": alsoAWord}),

	named: tableOf(map[string]namedDay{
		"today|later today":                         {day: inDays(0), adverb: true},
		"eod|end of day|end of the day":             {day: inDays(0)},
		"this morning":                              {day: inDays(0), part: morning, adverb: true},
		"this afternoon":                            {day: inDays(0), part: afternoon, adverb: true},
		"tonight|this evening":                      {day: inDays(0), part: evening, adverb: true},
		"tomorrow|tmrw|tmr|tommorow|tomorow":        {day: inDays(1), adverb: true},
		"day after tomorrow|the day after tomorrow": {day: inDays(2), adverb: true},
		"this weekend":                              {day: thisWeekend},
		"next weekend":                              {day: nextWeekend},
		"next week":                                 {day: nextMonday},
		"next month":                                {day: nextMonthStart},
		"next year":                                 {day: nextYearStart},
		"eow|end of week|end of the week|end of this week": {day: weekEnd},
		"end of next week": {day: nextWeekEnd},
		"eom|end of month|end of the month|end of this month|last day of the month": {day: monthEnd},
		"end of next month":                            {day: nextMonthEnd},
		"end of year|end of the year|end of this year": {day: yearEnd},
	}),
	looseNamed: tableOf(map[string]namedDay{
		"tod|now": {day: inDays(0)}, "tom": {day: inDays(1)}, "yesterday": {day: inDays(-1)},
		"weekend": {day: thisWeekend}, "this week": {day: weekEnd}, "this month": {day: monthEnd},
	}),
	by:        wordsOf("by|due|due by|due on|before|no later than|deadline"),
	on:        wordsOf("on|for|at"),
	latest:    wordsOf("at the latest"),
	the:       wordsOf("the"),
	of:        wordsOf("of"),
	in:        wordsOf("in|within"),
	fromNow:   wordsOf("from now|from today|time"),
	endOf:     wordsOf("end of"),
	this:      wordsOf("this|this coming"),
	next:      wordsOf("next"),
	nextWeek:  wordsOf("next week|of next week|next week on"),
	thisWeek:  wordsOf("this week|of this week"),
	nextMonth: wordsOf("of next month"),
	month:     wordsOf("of the month"),

	at:        wordsOf("at|@|at about|at around"),
	around:    wordsOf("by|before|around|for|due|due at|due by"),
	sharp:     wordsOf("sharp"),
	endOfDay:  wordsOf("eod|cob|end of day|end of the day|by eod|by end of day"),
	hourWords: wordsOf("o'clock|oclock"),
	clocks:    tableOf(map[string]time.Duration{"noon|midday|12 noon": noon, "midnight": midnight}),
	parts: tableOf(map[string]dayPart{
		"morning|mornings|in the morning": morning, "afternoon|afternoons|in the afternoon": afternoon,
		"evening|evenings|night|nights|in the evening": evening,
	}),
	partsAfterTime: tableOf(map[string]dayPart{"in the morning": morning, "in the afternoon": afternoon, "in the evening|at night": evening}),

	every:                wordsOf("every|each|ev|repeat every|once every"),
	everyAfterCompletion: wordsOf("every!|ev!"),
	other:                wordsOf("other"),
	onceA:                wordsOf("once a|once per"),
	adverbs: tableOf(map[string]interval{
		"daily|everyday": {1, days}, "weekly": {1, weeks}, "fortnightly|biweekly": {2, weeks}, "monthly": {1, months},
		"quarterly": {3, months}, "yearly|annually": {1, years},
	}),
	workweek:      wordsOf("m-f|m–f"),
	onWorkdays:    wordsOf("on weekdays|weekdays|on workdays|on working days|on business days"),
	weekend:       wordsOf("weekend"),
	monthEnd:      wordsOf("last day|end of month|end of the month|month end"),
	everyMonthEnd: wordsOf("end of every month|end of each month"),
	pluralLead:    wordsOf("on"),
	and:           wordsOf("and|&|and on|and every"),
	from:          wordsOf("from"),
	through:       wordsOf("to|through|thru|-|–|—"),
	inclusive:     wordsOf("inclusive"),
	except:        wordsOf("except|but|except on"),
	ofEveryMonth:  wordsOf("of every month|of each month|every month|each month"),
	afterCompletion: wordsOf("after completion|from completion|after completing|after completed|after done|" +
		"after it is done|after it's done|after last completion"),
	starting: wordsOf("starting|starting on|starting from|from|beginning|beginning on|as of|starts"),
	until:    wordsOf("until|till|ending|ending on"),

	binders: wordsOf("of|from|since|last|past|previous|about|than|between|to|until|till|through|after|except|not|every|each|" +
		"and|or|was|were|dated|starting|twice|times|black|cyber|usa|regarding|re|vs"),
	determiners: wordsOf("the|a|an|my|our|your|his|their|its|any|first|second|third|fourth|good|easter|happy|casual|patch|" +
		"super|palm|ash|holy|taco|giving|ruby|in|into|with|like|is|are|as|per"),
	numberedNouns: wordsOf("version|v|release|room|page|chapter|step|section|ticket|issue|ref|no|number|floor|size"),
	spoilers:      wordsOf("ago|except|last|after next|or two|and a half|onwards|est|et|pt|ct|" + timeZones),
	connectives: wordsOf("about|with|without|to|at|re|regarding|if|and|or|for|in|on|before|after|the|a|an|by|from|so|then|but|" +
		"because|when|once|unless|via|over|during|please|pls|asap|latest|every|each|that|as|until|starting|instead|too|" +
		"daily|weekly|monthly|yearly|today|tomorrow|tonight"),
	complements: wordsOf("of"),
	links:       wordsOf("and|or|to|through|thru|until|till|-|–|—|/|&|vs"),
	oneOffs: wordsOf("move|moved|moving|reschedule|rescheduled|postpone|postponed|push|pushed|shift|change|changed|switch|swap|" +
		"bump|delay|extend|away|absent|off|ooo|leave|holiday|vacation|trip|hotel|stay|conference"),

	hints: tableOf(map[string]hint{
		"yesterday|tomorrows|2moro|2morrow|tmw|tmrow|tomorrrow|tommorrow|tonite|weekdays|weeknights|weekends|workdays": dayHint,
		"christmas|xmas|christmas eve|christmas day|boxing day|easter|thanksgiving|halloween|new year|new year's|new year's eve|" +
			"new year's day|nye|valentine's day|black friday|cyber monday|good friday|holidays|payday|recurring|repeating|weekend|end of q1|end of q2|end of q3|end of q4": subjectHint,
		"hourly|nightly|bimonthly|bi-monthly|bi-weekly|semi-monthly|semiannually|semi-annually|biannually|twice|thrice|" +
			"every spring|every summer|every autumn|every fall|every winter": repeatHint,
		"noon|midday|midnight|o'clock|oclock|half past|quarter past|quarter to|ish|or so|or later|or earlier|or after|or before|" +
			"onwards|onward|early next|mid next|late next|sometime next": pieceHint,
	}),
	fillers: wordsOf("the|a|an|of|on|at|@|in|for|from|by|between|around|before|after|till|til|then|also|plus|but|not|except|" +
		"excluding|maybe|possibly|perhaps|else|either|both|again|only|starting|beginning|ending|since|during|early|mid|late|end|" +
		"start|half|past|per|once|few|couple|up|if|sometimes"),
	purposes:  wordsOf("for"),
	relatives: wordsOf("before|after"),
	owners:    wordsOf("of|for|from|about"),
	shifts: wordsOf("every|each|other|alternate|alternating|most|some|odd|even|following|preceding|previous|coming|upcoming|same|" +
		"next|this|that|last"),
	numberLeads: wordsOf("at|@|around|before|after|between|from|half|past|the|on"),
	monthLeads:  wordsOf("in|of|early|mid|late|from|until|till|through|since|during|starting|except|next|this|every|each|for"),
	often:       wordsOf("times|x"),
	zoneWords:   wordsOf("time|timezone|tz"),
	exceptions:  wordsOf("except|excluding|excl|apart|skip|skipping|not"),
}
