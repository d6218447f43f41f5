package quickadd

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"todolist/domain"
)

var (
	priorities = tableOf(map[string]domain.Priority{
		"!1|!high|!haute": domain.PriorityHigh, "!2|!medium|!moyenne": domain.PriorityMedium, "!3|!low|!basse": domain.PriorityLow,
	})
	// notLabelShape matches what starts as code or markup does (#!/bin/sh, #{id}, ##), the emoji #️⃣, and marks run together.
	notLabelShape = regexp.MustCompile(`^[\pM\pC\p{Ps}\p{Pi}!"'<>=#/\\|*]|#.`)
	// notLabel matches colours (#ff8800, #fff), references (#482's, #12/b) and directives (#include).
	notLabel = regexp.MustCompile(`^([0-9a-f]{6}|[0-9a-f]{8}|fff|ccc|ddd|eee|\d+(['/.:;(–—].*|[a-c]|st|nd|rd|th)|include|define|ifdef|pragma|n/a)$`)
	hexWord  = regexp.MustCompile(`^(facade|decade|efface|accede|decede)$`)
)

// markAt reads a !priority, #label, @user or +list, and gives the token that follows it.
func (s *scanner) markAt(i int) (mark Part, next int, ok bool) {
	t := s.tokens[i]
	if t.plain || t.quoted || t.bracketed || len(t.key) < 2 {
		return Part{}, 0, false
	}
	mark = Part{Start: t.start, End: t.end}
	switch s.line[t.start] {
	case '!':
		mark.Kind, mark.Value, ok = KindPriority, priorities[t.key].String(), priorities.has(t.key)
	case '#':
		mark.Kind = KindLabel
		mark.Value, mark.End, ok = s.labelAt(i)
	case '@':
		mark.Kind = KindAssignee
		mark.Value, mark.End, ok = s.nameAt(i, s.users)
	case '+':
		mark.Kind = KindList
		mark.Value, mark.End, ok = s.nameAt(i, s.lists)
	}
	if !ok {
		return Part{}, 0, false
	}
	for next = i; next < len(s.tokens) && s.tokens[next].start < mark.End; next++ {
		if s.tokens[next].plain {
			return Part{}, 0, false
		}
	}
	mark.Text = s.line[mark.Start:mark.End]
	// A bracket that closes here was opened in the title.
	return mark, next, !strings.HasPrefix(s.line[mark.End:], ")")
}

// labelAt reads any name that the domain takes for one label. One that may be something else needs quotes.
func (s *scanner) labelAt(i int) (label string, end int, ok bool) {
	label, end, ok = s.quotedAt(i, domain.MaxLabel)
	if !ok {
		t := s.tokens[i]
		label, end = s.line[t.start+1:t.end], t.end
		ok = strings.ContainsFunc(label, isNeitherFigureNorSign) && !notLabelShape.MatchString(label) &&
			(!notLabel.MatchString(t.key[1:]) || hexWord.MatchString(t.key[1:]))
	}
	labels, _ := domain.ParseLabels(norm.NFC.String(label))
	if !ok || len(labels) != 1 || strings.Contains(label, ",") {
		return "", 0, false
	}
	return labels[0], end, true
}

// isNeitherFigureNorSign recognises the letters and emoji that tell a label from a reference such as #12-14.
func isNeitherFigureNorSign(r rune) bool {
	return unicode.IsLetter(r) || (r >= utf8.RuneSelf && !unicode.In(r, unicode.Nd, unicode.P))
}

// quotedAt reads the quoted words that follow a mark's sign.
func (s *scanner) quotedAt(i, maxWords int) (text string, end int, ok bool) {
	opener, size := utf8.DecodeRuneInString(s.line[s.tokens[i].start+1:])
	if !strings.ContainsRune(`"“«`, opener) {
		return "", 0, false
	}
	from := s.tokens[i].start + 1 + size
	for _, t := range s.tokens[i:min(i+maxWords+2, len(s.tokens))] {
		if text, closed := strings.CutSuffix(s.line[from:max(from, t.end)], string(closingQuotes[opener])); closed {
			return domain.FoldSpace(text), t.end, true
		}
	}
	return "", 0, false
}

// honorific is what Japanese adds to a name, and is no part of the title.
var honorific = regexp.MustCompile(`^(さん|さま|様|くん|君|ちゃん)?`)

// nameAt reads the name that follows a mark's sign. One that punctuation joins to more, as in "@bob's", stays in the title.
func (s *scanner) nameAt(i int, known domain.Names) (name string, end int, ok bool) {
	from := s.tokens[i].start + 1
	name, length := known.At(s.line[from:])
	end = from + length + len(honorific.FindString(s.line[from+length:]))
	next, _ := utf8.DecodeRuneInString(s.line[end:])
	withinToken := slices.ContainsFunc(s.tokens[i:], func(t token) bool { return t.start < end && end < t.end })
	return name, end, length > 0 && (!withinToken || unicode.IsLetter(next))
}
