package importer

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"todolist/domain"
)

// tickAbandoned is the status of a task marked "won't do".
const tickAbandoned = "-1"

// tickProjectKind is the column that says whether a list holds tasks or notes.
const tickProjectKind = "projectkind"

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
	tickStatuses = map[string]bool{"": false, "0": false, "1": true, "2": true, tickAbandoned: true}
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
	// formerFields are those that earlier versions kept.
	formerFields []string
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
			t.formerSubtask(child)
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
	status := wholeNumber(r.get(row, "status"))
	done, known := tickStatuses[status]
	child := tickChild{line: row.line, id: id, parent: parent, item: domain.Item{Text: r.get(row, "title"), Done: done}}
	if !known || status == tickAbandoned {
		child.fields = append(child.fields, r.labelled(row, r.column("status")))
	}
	if priority := wholeNumber(r.get(row, "priority")); priority != "" && priority != "0" {
		child.fields = append(child.fields, r.labelled(row, r.column("priority")))
	}
	child.formerFields = slices.Clone(child.fields)
	for _, column := range r.others(row, tickInherited) {
		if child.formerFields = append(child.formerFields, r.labelled(row, column)); column != r.column(tickProjectKind) {
			child.fields = append(child.fields, r.labelled(row, column))
		}
	}
	return child
}

// formerSubtask gives the former key the details that earlier versions kept of a subtask.
func (t *rowTask) formerSubtask(child *tickChild) {
	if len(child.fields) == len(child.formerFields) {
		return
	}
	details := func(fields []string) string {
		return domain.CleanLine(child.item.Text) + " (" + strings.Join(fields, "; ") + ")"
	}
	t.former = append(t.former, func(then *recordDraft) {
		then.traits = slices.DeleteFunc(slices.Clone(then.traits), func(trait string) bool { return trait == details(child.fields) })
	})
	t.formerTrait(details(child.formerFields))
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
	} else if wholeNumber(r.get(row, "status")) == tickAbandoned {
		t.kept = append(t.kept, r.labelled(row, r.column("status")))
		r.note(row.line, NoteAbandoned, t.Title)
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
	r.tickRepeat(t, row)
	for _, column := range r.others(row, tickFields) {
		if column == r.column(tickProjectKind) {
			t.formerTrait(r.labelled(row, column))
		} else {
			r.extra(t, row, column)
		}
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
	// A span of whole days ends at the midnight after its last.
	if first, ok := parseMoment(row.cell(start), r.order); ok && allDay && first.due(zone).DayIn(zone).Compare(t.Due.Day) < 0 {
		t.Due = domain.DueOn(t.Due.Day.AddDays(-1))
	}
}
