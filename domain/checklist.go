package domain

import (
	"regexp"
	"slices"
	"strings"
)

// Limits on a checklist.
const (
	MaxItem  = 255
	MaxItems = 200
)

// Item is one line of a checklist.
type Item struct {
	Text string `json:"text"`
	Done bool   `json:"done"`
}

// Checklist is a task's items, in order.
type Checklist []Item

// Ticked counts the items that are done.
func (c Checklist) Ticked() int {
	ticked := 0
	for _, item := range c {
		if item.Done {
			ticked++
		}
	}
	return ticked
}

// String writes one item per line, after "[x] " or "[ ] ".
func (c Checklist) String() string {
	lines := make([]string, len(c))
	for i, item := range c {
		lines[i] = "[ ] " + item.Text
		if item.Done {
			lines[i] = "[x] " + item.Text
		}
	}
	return strings.Join(lines, "\n")
}

var itemBox = regexp.MustCompile(`^(?:[-*](?: +|$))?(?:\[([xX]?) ?\])? *`)

// ParseChecklist reads one item per line. The box, and a bullet before it, are optional.
func ParseChecklist(text string) (Checklist, *Problem) {
	var list Checklist
	for line := range strings.SplitSeq(CleanText(text), "\n") {
		line = CleanLine(line)
		box := itemBox.FindStringSubmatch(line)
		item := Item{Text: CleanLine(line[len(box[0]):]), Done: box[1] != ""}
		if item.Text == "" {
			continue
		}
		if problem := checkText(item.Text, MaxItem); problem != nil {
			return nil, problem.about(item.Text, ItemTooLong)
		}
		if list = append(list, item); len(list) > MaxItems {
			return nil, &Problem{Code: TooMany, Limit: MaxItems}
		}
	}
	return list, nil
}

// locate finds the item that someone saw at an index. Others may have moved it since, so its text decides.
func (c Checklist) locate(index int, text string) int {
	if index >= 0 && index < len(c) && c[index].Text == text {
		return index
	}
	return slices.IndexFunc(c, func(item Item) bool { return item.Text == text })
}

// AddItems appends to the checklist.
func AddItems(items Checklist) Operation {
	return editing(func(s *TaskState) { s.Checklist = slices.Concat(s.Checklist, items) })
}

// TickItem gives one item its wanted state. It touches no other, so two people can tick at once.
func TickItem(index int, wanted Item) Operation {
	return editing(func(s *TaskState) {
		if at := s.Checklist.locate(index, wanted.Text); at >= 0 {
			s.Checklist = slices.Clone(s.Checklist)
			s.Checklist[at] = wanted
		}
	})
}

// RemoveItem takes one item out.
func RemoveItem(index int, text string) Operation {
	return editing(func(s *TaskState) {
		if at := s.Checklist.locate(index, text); at >= 0 {
			s.Checklist = slices.Concat(s.Checklist[:at], s.Checklist[at+1:])
		}
	})
}

// RewordItem changes one item's text. If someone has changed or removed that item meanwhile, the text becomes a new one.
func RewordItem(index int, from, to string) Operation {
	return editing(func(s *TaskState) {
		s.Checklist = slices.Clone(s.Checklist)
		if at := s.Checklist.locate(index, from); at >= 0 {
			s.Checklist[at].Text = to
		} else if s.Checklist.locate(index, to) < 0 {
			s.Checklist = append(s.Checklist, Item{Text: to})
		}
	})
}

// MoveItem swaps one item with its neighbour above or below.
func MoveItem(index int, text string, up bool) Operation {
	return editing(func(s *TaskState) {
		at := s.Checklist.locate(index, text)
		other := at + 1
		if up {
			other = at - 1
		}
		if at >= 0 && other >= 0 && other < len(s.Checklist) {
			s.Checklist = slices.Clone(s.Checklist)
			s.Checklist[at], s.Checklist[other] = s.Checklist[other], s.Checklist[at]
		}
	})
}

// Find returns the item with that text: the one at the index if it is still there.
func (c Checklist) Find(index int, text string) (item Item, found bool) {
	if at := c.locate(index, text); at >= 0 {
		return c[at], true
	}
	return item, false
}
