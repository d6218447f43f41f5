package importer

import (
	"cmp"
	"hash/maphash"
	"maps"
	"regexp"
	"slices"
	"strings"

	"todolist/domain"
)

// FormatICal is an iCalendar file's to-dos.
const FormatICal Format = "ics"

// What an iCalendar file can report.
const (
	// NoteNotATodo's value is the title of an event or a journal entry.
	NoteNotATodo domain.NoteCode = "not_a_todo"
	// NoteReminder's value is the task's title.
	NoteReminder domain.NoteCode = "reminder_left_out"
	// NoteSubtaskDetails's value is the title of a subtask that has more than a checklist item holds.
	NoteSubtaskDetails domain.NoteCode = "subtask_details"
)

var icalStart = regexp.MustCompile(`(?i)^\s*BEGIN:VCALENDAR`)

func isICal(_ *job, head string) bool {
	return icalStart.MatchString(head)
}

// icalFamily is who is whose subtask. It holds UIDs as hashes, to stay small.
type icalFamily struct {
	seed maphash.Seed
	// parents has every to-do, with 0 for one that has no parent.
	parents map[uint64]uint64
	// items holds the subtasks, of any depth, of each task.
	items map[uint64][]icalItem
	// itemLines are the lines on which those start, in order.
	itemLines []int
	// series holds the to-dos that repeat.
	series map[uint64]icalSeries
}

type icalItem struct {
	domain.Item
	line    int
	details string
}

func (f *icalFamily) key(uid icalProp) uint64 {
	if text := strings.TrimSpace(uid.text()); text != "" {
		return maphash.String(f.seed, text)
	}
	return 0
}

// keyOf is 0 for a to-do that none can refer to, such as one changed occurrence of a series.
func (f *icalFamily) keyOf(c *icalComponent) uint64 {
	if c.get("RECURRENCE-ID").value != "" {
		return 0
	}
	return f.key(c.get("UID"))
}

func isICalParent(prop icalProp) bool {
	return prop.name == "RELATED-TO" && strings.EqualFold(cmp.Or(prop.params["RELTYPE"], "PARENT"), "PARENT")
}

// findICalFamily makes a first pass, since a subtask can come before or after its parent.
func findICalFamily(j *job) (*icalFamily, error) {
	f := &icalFamily{seed: maphash.MakeSeed(), parents: map[uint64]uint64{}, items: map[uint64][]icalItem{}, series: map[uint64]icalSeries{}}
	var held heldCount
	err := eachICalEntry(j, func(calendar, c *icalComponent) error {
		if c.name != "VTODO" {
			return nil
		}
		var parent uint64
		if at := slices.IndexFunc(c.props, isICalParent); at >= 0 {
			parent = f.key(c.props[at])
		}
		if key := f.keyOf(c); key != 0 {
			f.parents[key] = parent
		}
		if parent != 0 && c.get("STATUS").word() != "CANCELLED" {
			f.items[parent] = append(f.items[parent], icalItemOf(c))
		}
		f.addToSeries(c)
		if parent == 0 && isOwnCalendar(calendar) {
			// An export may have any number of tasks.
			return nil
		}
		return held.add(c.line, 1)
	})
	roots := map[uint64]uint64{}
	for _, parent := range slices.Collect(maps.Keys(f.items)) {
		root := f.root(parent, roots)
		if root == parent {
			continue
		}
		if root != 0 {
			f.items[root] = append(f.items[root], f.items[parent]...)
		}
		delete(f.items, parent)
	}
	for _, items := range f.items {
		slices.SortFunc(items, func(a, b icalItem) int { return a.line - b.line })
		for _, item := range items {
			f.itemLines = append(f.itemLines, item.line)
		}
	}
	slices.Sort(f.itemLines)
	f.parents = nil
	return f, err
}

// root is a to-do's furthest ancestor in the file. It is 0 if the to-do is not in the file or its
// ancestors form a circle: its subtasks then stay tasks. known remembers the answers for subtasks.
func (f *icalFamily) root(key uint64, known map[uint64]uint64) uint64 {
	if _, present := f.parents[key]; !present {
		return 0
	}
	var path []uint64
	for {
		if root, seen := known[key]; seen {
			key = root
			break
		}
		if _, present := f.parents[f.parents[key]]; !present {
			break
		}
		known[key], path = 0, append(path, key)
		key = f.parents[key]
	}
	for _, step := range path {
		known[step] = key
	}
	return key
}

// itemProps are those that a checklist item holds, or has no use for.
var itemProps = []string{"SUMMARY", "STATUS", "COMPLETED", "CREATED", "LAST-MODIFIED"}

func icalItemOf(c *icalComponent) icalItem {
	var details []string
	for _, prop := range c.props {
		if !slices.Contains(itemProps, prop.name) && !isICalParent(prop) && !isICalBookkeeping(prop) {
			if isICalBinary(prop) {
				prop.value = "…"
			}
			details = append(details, prop.name+": "+prop.text())
		}
	}
	item := domain.Item{Text: c.get("SUMMARY").text(), Done: isICalDone(c)}
	return icalItem{item, c.line, strings.Join(details, "; ")}
}

func readICal(j *job) error {
	family, err := findICalFamily(j)
	if err != nil {
		return err
	}
	return eachICalEntry(j, func(calendar, c *icalComponent) error {
		title := c.get("SUMMARY").text()
		if c.name != "VTODO" {
			if c.name != "VTIMEZONE" {
				j.note(c.line, NoteNotATodo, cmp.Or(title, c.name))
			}
			return nil
		}
		if slices.Contains(c.nested, "VALARM") {
			j.note(c.line, NoteReminder, title)
		}
		if _, isItem := slices.BinarySearch(family.itemLines, c.line); isItem {
			return nil
		}
		key := family.keyOf(c)
		items := slices.Concat(c.checklist, family.items[key])
		delete(family.items, key)
		if c.get("STATUS").word() == "CANCELLED" {
			j.note(c.line, NoteSkippedDeleted, title)
			for _, item := range items {
				j.note(item.line, NoteSkippedDeleted, item.Text)
			}
			return nil
		}
		d := j.draftAt(c.line)
		d.icalTodo(calendar, c)
		d.joinSeries(c, family.series[family.key(c.get("UID"))])
		for _, item := range items {
			d.subtask(NoteSubtaskDetails, item.line, item.Item, item.details)
		}
		return d.send()
	})
}
