package quickadd

import (
	"cmp"
	"strings"
	"time"

	"todolist/domain"
)

// when is what one or several phrases say about the due.
type when struct {
	day domain.Date
	// starting says that the day is where a repeat starts from, and may not be one of its days.
	starting bool
	part     dayPart
	clock    clockRead
	timed    bool
	// at is set when the phrase gives the instant itself.
	at     time.Time
	repeat domain.Repeat
}

// rivals reports whether both set the same thing.
func (w when) rivals(other when) bool {
	return (!w.day.IsZero() && !other.day.IsZero()) || (w.timed && other.timed) || (!w.repeat.IsZero() && !other.repeat.IsZero())
}

func (w when) with(other when) when {
	return when{
		day: cmp.Or(w.day, other.day), starting: w.starting || other.starting, part: cmp.Or(w.part, other.part),
		clock: cmp.Or(w.clock, other.clock), timed: w.timed || other.timed, at: cmp.Or(w.at, other.at),
		repeat: cmp.Or(w.repeat, other.repeat),
	}
}

// resolve gives the due. Without a day, it is the next time that the clock or the repeat comes round.
func (w when) resolve(now time.Time) (domain.Due, domain.Repeat) {
	if !w.at.IsZero() {
		return domain.DueAt(w.at), w.repeat
	}
	if w == (when{}) {
		return domain.Due{}, domain.Repeat{}
	}
	clock := clockOf(int(w.part), 0)
	if w.timed {
		clock = w.clock.in(w.part)
	}
	hasClock := w.timed || w.part != 0
	day := w.day
	if day.IsZero() {
		if day = domain.DateOf(now); hasClock && day.At(clock, now.Location()).Before(now) {
			day = day.AddDays(1)
		}
	} else if w.timed && w.clock.pastMidnight(w.part) {
		day = day.AddDays(1)
	}
	if w.day.IsZero() || w.starting {
		day = w.repeat.First(day.UTC())
	}
	at := day.At(clock, now.Location())
	// "This morning", typed at ten, is not already late.
	if !hasClock || (!w.timed && at.Before(now)) {
		return domain.DueOn(day), w.repeat
	}
	return domain.DueAt(at), w.repeat
}

// phrase is a run of tokens that says when: a day, a time, both, or a repeat with its time, start and end.
type phrase struct {
	when
	from, to int
	// spans cut the phrase into parts.
	spans []span
	// impossible is the text of a day that does not exist.
	impossible string
	// first is the day, if the phrase starts with one.
	first dayRead
	// led is set when the phrase starts with a preposition, and closed when its end cannot describe a noun.
	led, closed bool
	adjective   bool
}

type span struct {
	kind Kind
	to   int
}

// extend adds to the phrase what the cursor has just read.
func (p *phrase) extend(c *cursor, kind Kind) {
	if n := len(p.spans); n > 0 && p.spans[n-1].kind == kind {
		p.spans = p.spans[:n-1]
	}
	p.spans, p.to = append(p.spans, span{kind, c.at}), c.at
}

func (p *phrase) setDay(d dayRead) {
	p.day, p.at, p.part = d.date, d.at, cmp.Or(d.part, p.part)
	p.timed = p.timed || !d.at.IsZero()
	p.closed = d.adverb || d.counted
	if !d.date.Valid() {
		p.impossible = d.text
	}
}

func (s *scanner) phraseAt(i int) (phrase, bool) {
	if s.cursorAt(i).peek() == "" {
		return phrase{}, false
	}
	for _, read := range []func(*cursor, *phrase) bool{(*cursor).repeatPhrase, (*cursor).clockThenDay, (*cursor).dayPhrase, (*cursor).clockPhrase} {
		if p := (phrase{from: i}); read(s.cursorAt(i), &p) {
			return p, true
		}
	}
	return phrase{}, false
}

func (c *cursor) dayPhrase(p *phrase) bool {
	d, ok := c.day()
	if !ok {
		return false
	}
	p.first, p.led = d, d.led
	p.setDay(d)
	c.timeOfDay(p)
	c.take(c.lang.endOfDay)
	c.take(c.lang.latest)
	p.extend(c, KindDue)
	return p.timed || !d.needsTime
}

// timeOfDay reads what may follow a day or a repeat: "morning", "at 9", or both.
func (c *cursor) timeOfDay(p *phrase) bool {
	if p.timed {
		return false
	}
	hasPart := p.part == 0 && into(c, c.lang.parts, &p.part)
	p.closed = p.closed && !hasPart || hasPart && p.first.adverb
	return c.try(func() bool {
		c.over(",", ".", ".,")
		t, ok := c.clock(true)
		if ok {
			p.clock, p.timed, p.closed = t, true, t.led || p.closed
		}
		return ok
	}) || hasPart
}

func (c *cursor) clockThenDay(p *phrase) bool {
	t, ok := c.clock(true)
	if !ok || (!t.led && c.lang.quantifiers.has(c.before(p.from))) {
		return false
	}
	if strings.HasSuffix(c.tokens[c.at-1].key, ".m") {
		c.over(".")
	}
	d, ok := c.day()
	if !ok || !d.at.IsZero() {
		return false
	}
	p.setDay(d)
	into(c, c.lang.parts, &p.part)
	p.clock, p.timed, p.led = t, true, t.led
	p.extend(c, KindDue)
	return true
}

func (c *cursor) clockPhrase(p *phrase) bool {
	if c.lang == french && c.take(thisNoon) {
		p.day, p.clock, p.timed = c.today, clockRead{clock: noon}, true
	} else {
		p.clock, p.timed = c.clock(false)
	}
	p.led, p.closed = p.clock.led, p.clock.led
	p.extend(c, KindDue)
	return p.timed
}

var thisNoon = wordsOf("ce midi|pour ce midi")

func (c *cursor) repeatPhrase(p *phrase) bool {
	if c.try(func() bool { return c.clockBeforeRepeat(p) }) {
		p.extend(c, KindDue)
	}
	from := c.at
	r, ok := c.repeat()
	if !ok {
		return false
	}
	if r.part == 0 && len(r.weekdays) > 0 {
		into(c, c.lang.parts, &r.part)
	}
	p.part, p.led = r.part, !r.adjective || p.timed
	p.extend(c, KindRepeat)
	text := c.text(from, p.to)

	var until domain.Date
	for range 4 {
		var (
			d        dayRead
			narrowed []time.Weekday
		)
		switch {
		case c.timeOfDay(p):
			p.extend(c, KindDue)
		case r.interval == interval{1, days} && c.try(func() bool { return c.daysOfWeek(&narrowed) }):
			r.unit, r.weekdays = weeks, narrowed
			p.extend(c, KindRepeat)
		case p.day.IsZero() && c.bound(c.lang.starting, &d):
			p.setDay(d)
			p.starting = true
			p.extend(c, KindDue)
		case until.IsZero() && c.bound(c.lang.until, &d):
			if until = d.date; !until.Valid() {
				p.impossible = d.text
			}
			p.extend(c, KindRepeat)
		}
	}
	if r.needsTime && !p.timed && !c.loose {
		return false
	}
	p.adjective = r.adjective && p.to == p.from+1
	if p.impossible != "" {
		return true
	}
	var problem *domain.Problem
	if p.repeat, problem = r.parse(domain.Date{}); problem != nil {
		p.impossible = text
		// An interval past the limit is no date at all.
		return problem.Code == domain.RuleNeverOccurs || r.month != 0
	} else if !until.IsZero() {
		if first, _ := p.resolve(c.now); until.Compare(first.DayIn(c.now.Location())) < 0 {
			p.impossible = c.text(p.from, p.to)
		}
		p.repeat, _ = r.parse(until)
	}
	return true
}

// clockBeforeRepeat reads the time of "at 9 on weekdays", but not "sleep 8h daily" or "John 3:16 daily".
func (c *cursor) clockBeforeRepeat(p *phrase) bool {
	isLength := c.lang.quantifiers.has(c.before(c.at)) || (!c.lang.dayFirst && strings.HasSuffix(c.peek(), "h"))
	t, ok := c.clock(true)
	if !ok || (!t.led && !c.loose && (isLength || t.clock%(5*time.Minute) != 0)) {
		return false
	}
	// In "at 9 daily standup" the word describes a noun.
	ahead := *c
	if r, ok := ahead.repeat(); !ok || (r.adjective && !ahead.ends()) {
		return false
	}
	p.clock, p.timed = t, true
	return true
}

// bound reads the day on which a repeat starts or ends.
func (c *cursor) bound(lead words, d *dayRead) bool {
	return c.try(func() bool {
		c.over(",")
		if !c.take(lead) {
			return false
		}
		*d = dayRead{led: true}
		if c.peek() == "d'aujourd'hui" {
			d.date = c.today
			c.at++
			return true
		}
		return (c.delay(d) || c.bareDay(d)) && d.at.IsZero()
	})
}

func (s *scanner) partsOf(p phrase) []Part {
	var parts []Part
	from := p.from
	for _, span := range p.spans {
		parts = append(parts, Part{Kind: span.kind, Start: s.tokens[from].start, End: s.tokens[span.to-1].end})
		// Within a phrase, a full stop is that of a short name.
		if from = span.to; from < p.to && strings.HasPrefix(s.tokens[from-1].tail, ".") {
			parts[len(parts)-1].End++
		}
	}
	last := &parts[len(parts)-1]
	// The last full stop of "p.m." belongs to it.
	if t := s.tokens[p.to-1]; strings.HasSuffix(t.key, ".m") && strings.HasPrefix(t.tail, ".") {
		last.End++
	}
	if s.tokens[p.from].bracketed {
		parts[0].Start--
		last.End += strings.Index(s.line[last.End:], ")") + 1
	}
	for i, part := range parts {
		parts[i].Text = s.line[part.Start:part.End]
	}
	return parts
}
