package importer

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"todolist/domain"
	"todolist/internal/transfer/taskfile"
)

// FormatICal is an iCalendar file's to-dos.
const FormatICal Format = "ics"

// NoteNotATodo quotes the title of an event or a journal entry.
const NoteNotATodo domain.NoteCode = "not_a_todo"

var icalStart = regexp.MustCompile(`(?i)^\s*BEGIN:VCALENDAR`)

func isICal(_ *job, head string) bool {
	return icalStart.MatchString(head)
}

// icalFamily is what the first pass finds of how the to-dos belong together.
type icalFamily struct {
	*outline
	// items holds, by their task's line, the checklist items that another program has parted from their task.
	items map[int][]icalItem
	// cancelled holds the lines of the cancelled to-dos. A top-level one takes its subtasks with it.
	cancelled map[int]bool
	// series holds the to-dos that repeat.
	series map[uint64]icalSeries
}

type icalItem struct {
	domain.Item
	line    int
	details string
}

func (f *icalFamily) key(uid icalProp) uint64 {
	return f.hash(uid.text())
}

func isICalParent(prop icalProp) bool {
	return prop.name == "RELATED-TO" && strings.EqualFold(cmp.Or(prop.params["RELTYPE"], "PARENT"), "PARENT")
}

// parentUID is empty for a top-level to-do.
func (c *icalComponent) parentUID() string {
	if at := slices.IndexFunc(c.props, isICalParent); at >= 0 {
		return strings.TrimSpace(c.props[at].text())
	}
	return ""
}

func (c *icalComponent) isCancelled() bool {
	return c.get("STATUS").word() == "CANCELLED"
}

// findICalFamily makes a first pass, since a subtask can come before or after its parent.
func findICalFamily(j *job) (*icalFamily, error) {
	f := &icalFamily{outline: newOutline(), items: map[int][]icalItem{}, cancelled: map[int]bool{}, series: map[uint64]icalSeries{}}
	var items []icalItem
	var held heldCount
	err := eachICalEntry(j, func(calendar, c *icalComponent) error {
		if c.name != "VTODO" {
			return nil
		}
		entry := outlineEntry{line: c.line, skipped: c.isCancelled() || isExportedItem(c)}
		uid, parent, own := c.get("UID").text(), c.parentUID(), isOwnCalendar(calendar)
		if c.get("RECURRENCE-ID").value != "" {
			// None can refer to one changed occurrence of a series.
			uid = ""
		}
		if !own {
			entry.order = sortKeyOf(c.get(taskfile.PropSortOrder).value)
		} else if c.get(taskfile.PropParent).value != "" {
			parent = ""
		}
		if c.isCancelled() {
			f.cancelled[c.line] = true
		}
		if f.add(entry, parent, "", uid); isExportedItem(c) && !c.isCancelled() {
			items = append(items, icalItemOf(c))
		}
		if f.addToSeries(c); parent == "" && own {
			// An export may have any number of tasks.
			return nil
		}
		return held.add(c.line, 1)
	})
	f.link()
	for _, item := range items {
		if parent := f.at(item.line).parent; parent != nil {
			f.items[parent.line] = append(f.items[parent.line], item)
		}
	}
	return f, err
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
	for pass := 0; err == nil && pass < family.passes(); pass++ {
		err = eachICalEntry(j, func(calendar, c *icalComponent) error {
			if e := family.at(c.line); e.pass() == pass {
				return family.readEntry(j, calendar, c, e)
			}
			return nil
		})
	}
	return err
}

func (f *icalFamily) readEntry(j *job, calendar, c *icalComponent, e *outlineEntry) error {
	title := c.get("SUMMARY").text()
	switch {
	case c.name == "VTIMEZONE":
		return nil
	case c.name != "VTODO":
		j.note(c.line, NoteNotATodo, cmp.Or(title, c.name))
		return nil
	case c.isCancelled(), f.cancelled[e.top.line]:
		j.note(c.line, NoteSkippedDeleted, title)
		for _, item := range c.checklist {
			j.note(item.line, NoteSkippedDeleted, item.Text)
		}
		return nil
	case e.parent != nil && e.skipped:
		// It is in its task's checklist.
		for range c.alarms {
			j.note(c.line, NoteLeftOut, "VALARM "+title)
		}
		return nil
	}
	d := j.draftAt(c.line)
	d.icalTodo(calendar, c, e.parent != nil)
	d.joinSeries(c, f.series[f.key(c.get("UID"))])
	for _, item := range slices.Concat(c.checklist, f.items[c.line]) {
		d.addItem(item.line, item.Item, item.details)
	}
	if d.place(e); e.parent != nil {
		d.ParentUID, d.former, d.FormerItem = "", nil, &domain.FormerItem{Ref: lineRef(e.top.line), Text: title}
	}
	return d.send()
}
