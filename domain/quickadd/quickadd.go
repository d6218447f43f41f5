// Package quickadd reads a task's due, repeat, priority, labels, assignees and list from one line of
// French or English. When in doubt, a word stays in the title.
package quickadd

import (
	"slices"
	"strings"
	"time"

	"todolist/domain"
)

// MaxLine is the longest text that is read, in bytes. A longer line stays whole.
const MaxLine = 2048

// Options are what a line's meaning depends on.
type Options struct {
	// Language is "fr" or "en".
	Language string
	// Now is in the user's zone.
	Now time.Time
	// Users and Lists are the names that @ and + can mean.
	Users, Lists []string
	// Plain holds the Text of the parts that the user turned back into plain text.
	Plain []string
}

// Kind is what a part of a line sets.
type Kind string

// The kinds of part.
const (
	KindDue      Kind = "due"
	KindRepeat   Kind = "repeat"
	KindPriority Kind = "priority"
	KindLabel    Kind = "label"
	KindAssignee Kind = "assignee"
	KindList     Kind = "list"
)

// Part is a piece of the line that was understood and left out of the title.
// A day and a time that are written apart are two parts of [KindDue].
type Part struct {
	Kind Kind
	Text string
	// Start and End are byte offsets in the line.
	Start, End int
	// Value is the name of the label, user, list or priority.
	Value string
}

// Result is what a line says.
type Result struct {
	Title string
	// Due is set whenever Repeat is.
	Due domain.Due
	// Repeat is not anchored.
	Repeat            domain.Repeat
	Priority          domain.Priority
	Labels, Assignees []string
	List              string
	// Parts are in the order of the line.
	Parts []Part
	// Impossible is a clearly intended date that does not exist. It stays in the title.
	Impossible string
}

// Parse reads a line. Of two dates, repeats, priorities or lists, the last counts and the other stays
// in the title. A date that is only partly understood stays in it whole, as does a line that would leave no title.
func Parse(line string, o Options) Result {
	whole := Result{Title: strings.TrimSpace(line)}
	if len(line) > MaxLine {
		return whole
	}
	s := newScanner(line, o, languageOf(o.Language))
	result := s.read()
	if len(o.Plain) > 0 {
		// Turning a part into text must not bring out a rival that had lost to it.
		s.keepOnly(result.Parts, o.Plain)
		impossible := result.Impossible
		result = s.read()
		result.Impossible = impossible
	}
	if result.Title = titleWithout(line, result.Parts); len(result.Parts) == 0 || !hasSubstance(result.Title) ||
		(!result.Due.IsZero() && !result.Due.Valid()) {
		whole.Impossible = result.Impossible
		return whole
	}
	return result
}

// ParseWhen reads a text that is nothing but a day, a time or a repeat, so it also takes the short forms
// that [Parse] leaves alone, and the other language. A repeat comes with its first due.
func ParseWhen(text string, o Options) (due domain.Due, repeat domain.Repeat, ok bool) {
	if len(text) > MaxLine {
		return domain.Due{}, domain.Repeat{}, false
	}
	for _, lang := range []*language{languageOf(o.Language), english, french} {
		s := newScanner(text, Options{Now: o.Now}, lang)
		s.loose = true
		if w, ok, impossible := s.readWhole(); ok {
			due, repeat = w.resolve(o.Now)
			if !due.Valid() {
				break
			}
			return due, repeat, true
		} else if impossible {
			// The other language would read 4/13 in the other order.
			break
		}
	}
	return domain.Due{}, domain.Repeat{}, false
}

// readWhole reads every token as a piece of one due.
func (s *scanner) readWhole() (all when, ok, impossible bool) {
	for i := 0; i < len(s.tokens); {
		p, ok := s.phraseAt(i)
		if !ok || p.impossible != "" || all.rivals(p.when) {
			return when{}, false, p.impossible != ""
		}
		all, i = all.with(p.when), p.to
	}
	return all, len(s.tokens) > 0, false
}

// read gives all but the title.
func (s *scanner) read() Result {
	var (
		result Result
		marks  []Part
		// phrases are those that may be the due, and passed those that belong to the title.
		phrases, passed []phrase
	)
	for i := 0; i < len(s.tokens); {
		if mark, next, ok := s.markAt(i); ok {
			marks, i = append(marks, mark), next
			continue
		}
		p, ok := s.phraseAt(i)
		if !ok {
			i++
			continue
		}
		// A doubtful phrase is passed over whole, so that no piece of it is read instead.
		if i = s.rangeEnd(p); i > p.to || !s.standsAlone(p) {
			p.to = i
			passed = append(passed, p)
			continue
		}
		if p.impossible != "" {
			result.Impossible, passed = p.impossible, append(passed, p)
		} else {
			phrases = append(phrases, p)
		}
	}

	var (
		all   when
		taken []phrase
	)
	for _, p := range slices.Backward(phrases) {
		// A time would land on the wrong day if the intended one does not exist.
		if !all.rivals(p.when) && (result.Impossible == "" || !p.day.IsZero()) {
			all, taken = all.with(p.when), append(taken, p)
		} else {
			passed = append(passed, p)
		}
	}
	if len(taken) > 0 && !s.remainsOf(taken, passed, marks).holdHalfOf(all) {
		result.Due, result.Repeat = all.resolve(s.now)
		for _, p := range taken {
			result.Parts = append(result.Parts, s.partsOf(p)...)
		}
	}
	result.addMarks(marks)
	slices.SortFunc(result.Parts, func(a, b Part) int { return a.Start - b.Start })
	return result
}

func (r *Result) addMarks(marks []Part) {
	last := map[Kind]int{}
	for i, mark := range marks {
		last[mark.Kind] = i
	}
	seen := map[string]bool{}
	for i, mark := range marks {
		key := string(mark.Kind) + domain.FoldCase(mark.Value)
		switch {
		case mark.Kind == KindLabel && !seen[key]:
			r.Labels = append(r.Labels, mark.Value)
		case mark.Kind == KindAssignee && !seen[key]:
			r.Assignees = append(r.Assignees, mark.Value)
		case mark.Kind == KindLabel, mark.Kind == KindAssignee:
		case i != last[mark.Kind]:
			continue
		case mark.Kind == KindList:
			r.List = mark.Value
		default:
			r.Priority, _ = domain.ParsePriority(mark.Value)
		}
		seen[key] = true
		r.Parts = append(r.Parts, mark)
	}
}
