package importer

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"todolist/domain"
)

var (
	// tickFrame are the columns that a subtask loses nothing by: they qualify others, are about display,
	// are its parent's too, or are the dates of its own history.
	tickFrame = []string{
		"title", "status", "priority", "kind", "is check list", "order", "timezone", "is all day", "is floating", "column order",
		"view mode", "taskid", "parentid", "list name", "created time", "completed time",
	}
	tickFields     = slices.Concat(tickFrame, []string{"tags", "content", "start date", "due date", "repeat"})
	tickInherited  = slices.Concat(tickFrame, []string{"folder name", "column name"})
	tickPriorities = map[string]domain.Priority{
		"5": domain.PriorityHigh, "3": domain.PriorityMedium, "1": domain.PriorityLow, "0": domain.PriorityNone, "": domain.PriorityNone,
	}
	tickStatuses = map[string]bool{"": false, "0": false, "1": true, "2": true}
	// tickItem is an item of a checklist in the content: ▫ is open and ▪ is ticked.
	tickItem = regexp.MustCompile(`([▫▪])\x{fe0f}?([^▫▪\n]*)\n?`)
)

// tickChild is a subtask, kept until its top-level task is read, wherever that is in the file.
type tickChild struct {
	line   int
	id     string
	parent string
	item   domain.Item
	fields []string
}

func (r *tableReader) readTickTick() error {
	var children []tickChild
	parents := map[string]string{}
	dates := []int{r.column("due date"), r.column("start date"), r.column("created time"), r.column("completed time")}
	err := r.survey(dates, []int{r.column("repeat")}, func(row tableRow) {
		id, parent := wholeNumber(r.get(row, "taskid")), wholeNumber(r.get(row, "parentid"))
		if _, taken := parents[id]; taken || id == "" {
			id = ""
		} else {
			parents[id] = parent
		}
		if parent != "" {
			children = append(children, r.tickChild(row, id, parent))
		}
	})
	if err != nil {
		return err
	}
	families, adopted := map[string][]*tickChild{}, map[int]bool{}
	roots := tickRoots{parents: parents, found: map[string]string{}}
	for i, child := range children {
		if root := roots.of(child.parent); root != "" && root != child.id {
			families[root], adopted[child.line] = append(families[root], &children[i]), true
		}
	}
	return r.each(func(row tableRow) error {
		if adopted[row.line] {
			return nil
		}
		t, id := r.tickTask(row), wholeNumber(r.get(row, "taskid"))
		for _, child := range families[id] {
			t.subtask(NoteSubtaskFields, child.line, child.item, strings.Join(child.fields, "; "))
		}
		delete(families, id)
		return r.give(t, row)
	})
}

// tickRoots finds top-level tasks, walking each link once.
type tickRoots struct {
	parents, found map[string]string
}

// of is empty for a task that the file lacks. A task whose parent is missing is a root, and so is one task of a cycle.
func (r tickRoots) of(id string) string {
	if _, present := r.parents[id]; !present {
		return ""
	}
	var walked []string
	for r.found[id] == "" {
		r.found[id], walked = id, append(walked, id)
		if _, present := r.parents[r.parents[id]]; present {
			id = r.parents[id]
		}
	}
	root := r.found[id]
	for _, step := range walked {
		r.found[step] = root
	}
	return root
}

func (r *tableReader) tickChild(row tableRow, id, parent string) tickChild {
	done, known := tickStatuses[wholeNumber(r.get(row, "status"))]
	child := tickChild{line: row.line, id: id, parent: parent, item: domain.Item{Text: r.get(row, "title"), Done: done}}
	if !known {
		child.fields = append(child.fields, r.labelled(row, r.column("status")))
	}
	if priority := wholeNumber(r.get(row, "priority")); priority != "" && priority != "0" {
		child.fields = append(child.fields, r.labelled(row, r.column("priority")))
	}
	for _, column := range r.others(row, tickInherited) {
		child.fields = append(child.fields, r.labelled(row, column))
	}
	return child
}

func (r *tableReader) tickTask(row tableRow) *rowTask {
	t := r.taskAt(row)
	t.Title, t.Labels = r.get(row, "title"), splitNames(r.get(row, "tags"), ",", "#")
	if list := domain.CleanLine(r.get(row, "list name")); !strings.EqualFold(list, "Inbox") {
		t.List.Name = list
	}
	t.Content = r.get(row, "content")
	if listed, _ := parseYesNo(r.get(row, "is check list")); listed || strings.EqualFold(r.get(row, "kind"), "checklist") {
		for _, item := range tickItem.FindAllStringSubmatch(t.Content, -1) {
			t.subtask(NoteSubtaskFields, row.line, domain.Item{Text: item[2], Done: item[1] == "▪"}, "")
		}
		t.Content = strings.TrimSpace(tickItem.ReplaceAllString(t.Content, ""))
	}
	var known bool
	if t.Priority, known = tickPriorities[wholeNumber(r.get(row, "priority"))]; !known {
		r.keep(t, row, r.column("priority"), NoteUnreadPriority)
	}
	if t.Done, known = tickStatuses[wholeNumber(r.get(row, "status"))]; !known {
		r.keep(t, row, r.column("status"), NoteUnreadDone)
	}
	r.readZone(t, row, r.column("timezone"))
	t.CreatedAt = r.instant(t, row, r.column("created time"))
	if t.Done {
		t.DoneAt = r.instant(t, row, r.column("completed time"))
	} else {
		r.extra(t, row, r.column("completed time"))
	}
	// Each backup numbers its tasks afresh, so taskId is no id. The time of creation serves as one.
	created, dated := parseMoment(r.get(row, "created time"), r.order)
	key := strings.Join([]string{t.Title, t.List.Name, created.due(time.UTC).String()}, "\n")
	if dated {
		t.Key = key
	} else {
		t.identifyByText(key, describingFields...)
		t.traits = append(t.traits, r.get(row, "due date"))
		r.loosen(t, r.column("status"), r.column("timezone"), r.column("priority"))
	}
	r.tickDue(t, row)
	r.readRepeat(t, row, r.column("repeat"))
	for _, column := range r.others(row, tickFields) {
		r.extra(t, row, column)
	}
	if r.get(row, "parentid") != "" {
		r.note(row.line, NoteLostParent, t.Title)
	}
	return t
}

// tickDue reads the due date, or without one the start date. A whole day is written as its midnight, in UTC.
func (r *tableReader) tickDue(t *rowTask, row tableRow) {
	column, start := r.column("due date"), r.column("start date")
	if row.cell(column) == "" {
		column = start
	} else if row.cell(start) != row.cell(column) {
		r.extra(t, row, start)
	}
	m, ok := parseMoment(row.cell(column), r.order)
	if !ok {
		if !isNothing(row.cell(column)) {
			r.keep(t, row, column, NoteUnreadDate)
		}
		return
	}
	allDay, _ := parseYesNo(r.get(row, "is all day"))
	floating, _ := parseYesNo(r.get(row, "is floating"))
	zone := r.zoneOf(t)
	switch t.Due = m.due(zone); {
	case !t.Due.Timed():
	case allDay:
		t.Due = domain.DueOn(domain.DateOf(m.in(time.UTC).In(zone)))
	case floating:
		// It is due at the same time on the clock, wherever one is.
		shown := t.Due.At.In(zone)
		t.Due, t.zone = domain.DueAt(domain.DateOf(shown).At(domain.ClockOf(shown), r.Now.Location())), nil
	}
}
