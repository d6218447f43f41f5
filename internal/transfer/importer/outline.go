package importer

import (
	"cmp"
	"hash/maphash"
	"slices"
	"strconv"
	"strings"

	"todolist/domain"
)

// What a file's subtasks can report.
const (
	// NoteLostParent's value is the title of a subtask whose parent is not in the file.
	NoteLostParent domain.NoteCode = "lost_parent"
	// NoteAssumedParent's value is the title of a subtask whose parent has the same title as another task.
	NoteAssumedParent domain.NoteCode = "assumed_parent"
)

// outline is the order of a file's tasks, and which is whose subtask. A first pass gathers it, since a task can
// refer to a later one. It holds ids and titles as hashes, to stay small.
type outline struct {
	seed    maphash.Seed
	entries []outlineEntry
	// ids holds the first entry that has each id, and titles all those that have each title, in order.
	ids    map[uint64]int
	titles map[uint64][]int
}

// outlineEntry is a task of an outline. Its reader fills in the first group of fields.
type outlineEntry struct {
	line          int
	list, section string
	// order is set if the file gives the task a place in a manual order.
	order *sortKey
	// skipped is set for one that is not imported as a task. Its subtasks go to its own parent.
	skipped bool

	parentName uint64
	// parent is nil for a top-level task, which is its own top.
	parent, top          *outlineEntry
	rank                 int32
	hasSubtasks, inDoubt bool
}

// sortKey is a place in a manual order. The lowest comes first.
type sortKey struct {
	number float64
	text   string
}

// sortKeyOf reads a number, or else takes the text as it is. It is nil for none.
func sortKeyOf(text string) *sortKey {
	if text = strings.TrimSpace(text); text == "" {
		return nil
	}
	if n, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64); err == nil {
		return &sortKey{number: n}
	}
	return &sortKey{text: excerpt(text)}
}

func (k *sortKey) compare(other *sortKey) int {
	return cmp.Or(strings.Compare(k.text, other.text), cmp.Compare(k.number, other.number))
}

func newOutline() *outline {
	return &outline{seed: maphash.MakeSeed(), ids: map[uint64]int{}, titles: map[uint64][]int{}}
}

// hash is 0 for no name.
func (o *outline) hash(name string) uint64 {
	if name = domain.FoldSpace(name); name != "" {
		return maphash.String(o.seed, name)
	}
	return 0
}

// add takes the file's next task. Its parent is named by an id, or else by a title.
func (o *outline) add(entry outlineEntry, parent, title string, ids ...string) {
	for _, id := range ids {
		if _, taken := o.ids[o.hash(id)]; !taken && o.hash(id) != 0 {
			o.ids[o.hash(id)] = len(o.entries)
		}
	}
	if key := o.hash(title); key != 0 {
		o.titles[key] = append(o.titles[key], len(o.entries))
	}
	// A cell may hold on to the memory of its whole row.
	entry.parentName, entry.list, entry.section = o.hash(parent), strings.Clone(entry.list), strings.Clone(entry.section)
	o.entries = append(o.entries, entry)
}

// link ends the first pass.
func (o *outline) link() {
	var ordered []*outlineEntry
	for i := range o.entries {
		o.findParent(i)
		if o.entries[i].order != nil {
			ordered = append(ordered, &o.entries[i])
		}
	}
	o.ids, o.titles = nil, nil
	for i := range o.entries {
		if e := &o.entries[i]; e.parent != nil {
			e.parent.findTop()
		}
		o.entries[i].findTop()
	}
	slices.SortStableFunc(ordered, func(a, b *outlineEntry) int { return a.order.compare(b.order) })
	var rank int32
	for _, e := range ordered {
		e.rank, rank = rank, rank+1
	}
}

// findParent takes, of several tasks with the parent's title, the nearest above, or else the first below.
func (o *outline) findParent(i int) {
	e := &o.entries[i]
	if at, found := o.ids[e.parentName]; found {
		e.parent = &o.entries[at]
		return
	}
	namesakes := o.titles[e.parentName]
	above, itself := slices.BinarySearch(namesakes, i)
	others := len(namesakes)
	if itself {
		others--
	}
	switch e.inDoubt = others > 1; {
	case above > 0:
		e.parent = &o.entries[namesakes[above-1]]
	case others > 0:
		e.parent = &o.entries[namesakes[len(namesakes)-others]]
	}
}

// findTop walks each link once. In a cycle, the first task that it meets twice becomes top-level.
func (e *outlineEntry) findTop() {
	var path []*outlineEntry
	for ; e != nil && e.top == nil; e = e.parent {
		e.top, path = e, append(path, e)
	}
	if at := slices.Index(path, e); at >= 0 {
		// The rest of the cycle is beneath it.
		e.parent = nil
		defer settle(path[at+1:])
		path = path[:at+1]
	}
	settle(path)
}

// settle gives what they inherit to tasks of which each is a subtask of the next.
func settle(path []*outlineEntry) {
	for _, e := range slices.Backward(path) {
		if e.parent == nil {
			continue
		}
		if e.parent.skipped && e.parent.parent != nil {
			e.parent = e.parent.parent
		}
		e.top, e.section, e.parent.hasSubtasks = e.parent.top, cmp.Or(e.section, e.parent.section), true
	}
}

// at is the task that starts on that line. A line that the outline lacks has a top-level task.
func (o *outline) at(line int) *outlineEntry {
	if i, found := slices.BinarySearchFunc(o.entries, line, func(e outlineEntry, line int) int { return e.line - line }); found {
		return &o.entries[i]
	}
	e := &outlineEntry{line: line}
	e.top = e
	return e
}

// passes is the number of times that the file must be read to give each top-level task before its subtasks.
func (o *outline) passes() int {
	for i := range o.entries {
		if o.entries[i].pass() > 0 {
			return 2
		}
	}
	return 1
}

// pass is the one of those in which the task is given, from 0.
func (e *outlineEntry) pass() int {
	if e.top.line > e.line {
		return 1
	}
	return 0
}

// isOrphan reports whether the file gives the task a parent that it cannot have.
func (e *outlineEntry) isOrphan() bool {
	return e.parentName != 0 && e.parent == nil
}

// lineRef is the Ref of the task that starts on that line.
func lineRef(line int) string {
	return strconv.Itoa(line)
}

// place gives the task its place in the order, and its parent, whose section it takes if it has none.
func (d *recordDraft) place(e *outlineEntry) {
	if e.order != nil {
		d.Position = domain.PositionOfRank(d.job.Now, int(e.rank))
	}
	if e.hasSubtasks {
		d.Ref = lineRef(e.line)
	}
	if e.parent == nil {
		return
	}
	d.ParentRef, d.Section = lineRef(e.parent.line), cmp.Or(d.Section, e.section)
	if e.inDoubt {
		d.job.note(d.Line, NoteAssumedParent, d.Title)
	}
}
