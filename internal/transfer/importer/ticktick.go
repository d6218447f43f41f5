package importer

import (
	"cmp"
	"maps"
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
	// tickFrame are the columns that earlier versions did not keep as a checklist item's details.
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

// tickSurvey is what the first pass finds.
type tickSurvey struct {
	*outline
	// sections holds the places of each list's sections.
	sections map[string]map[string]*sortKey
	// items holds the subtasks as earlier versions read them, by their lines.
	items map[int]formerTickItem
}

type formerTickItem struct {
	domain.Item
	details string
}

func (r *tableReader) readTickTick() error {
	s := tickSurvey{newOutline(), map[string]map[string]*sortKey{}, map[int]formerTickItem{}}
	dates := []int{r.column("due date"), r.column("start date"), r.column("created time"), r.column("completed time")}
	if err := r.survey(dates, []int{r.column("repeat")}, func(row tableRow) { r.surveyTick(s, row) }); err != nil {
		return err
	}
	s.link()
	items, sections := map[int][]formerTickItem{}, map[string][]domain.RecordSection{}
	for _, line := range slices.Sorted(maps.Keys(s.items)) {
		if top := s.at(line).top.line; top != line {
			items[top] = append(items[top], s.items[line])
		}
	}
	for list, places := range s.sections {
		for _, name := range slices.SortedFunc(maps.Keys(places), func(a, b string) int { return cmp.Or(places[a].compare(places[b]), cmp.Compare(a, b)) }) {
			sections[list] = append(sections[list], domain.RecordSection{Name: name})
		}
	}
	return r.eachTopFirst(s.outline, func(row tableRow, e *outlineEntry) error {
		t := r.tickTask(row)
		r.joinParent(t, e, row, r.column("list name"))
		t.List.Sections = sections[t.List.Name]
		for _, item := range items[row.line] {
			t.formerlyItem(item.Item, item.details)
			t.subtaskTitle = cmp.Or(t.subtaskTitle, item.Text)
		}
		if e.parent != nil {
			t.former, t.FormerItem = nil, &domain.FormerItem{Ref: lineRef(e.top.line), Text: t.Title}
		} else if e.isOrphan() {
			r.note(row.line, NoteLostParent, t.Title)
		}
		return r.give(t, row)
	})
}

func (r *tableReader) surveyTick(s tickSurvey, row tableRow) {
	list, section, parent := r.tickList(row), r.tickSection(row), wholeNumber(r.get(row, "parentid"))
	entry := outlineEntry{line: row.line, list: list, section: section, order: sortKeyOf(r.get(row, "order"))}
	s.add(entry, parent, "", wholeNumber(r.get(row, "taskid")))
	if parent != "" {
		s.items[row.line] = r.formerTickItem(row)
	}
	if section == "" || s.sections[list][section] != nil {
		return
	}
	if s.sections[list] == nil {
		s.sections[list] = map[string]*sortKey{}
	}
	s.sections[list][section] = cmp.Or(sortKeyOf(r.get(row, "column order")), &sortKey{number: float64(row.line)})
}

func (r *tableReader) tickList(row tableRow) string {
	if list := domain.CleanLine(r.get(row, "list name")); !strings.EqualFold(list, "Inbox") {
		return list
	}
	return ""
}

func (r *tableReader) tickSection(row tableRow) string {
	return sectionCell(r.get(row, "column name"))
}

// formerTickItem is the checklist item that earlier versions made of a subtask.
func (r *tableReader) formerTickItem(row tableRow) formerTickItem {
	var fields []string
	status := wholeNumber(r.get(row, "status"))
	done, known := tickStatuses[status]
	if !known || status == tickAbandoned {
		fields = append(fields, r.labelled(row, r.column("status")))
	}
	if priority := wholeNumber(r.get(row, "priority")); priority != "" && priority != "0" {
		fields = append(fields, r.labelled(row, r.column("priority")))
	}
	for _, column := range r.others(row, tickInherited) {
		fields = append(fields, r.labelled(row, column))
	}
	return formerTickItem{domain.Item{Text: r.get(row, "title"), Done: done}, strings.Join(fields, "; ")}
}

func (r *tableReader) tickTask(row tableRow) *rowTask {
	t := r.taskAt(row)
	t.Title, t.Labels = r.get(row, "title"), splitNames(r.get(row, "tags"), ",", "#")
	t.List.Name, t.Section = r.tickList(row), r.tickSection(row)
	t.Content = r.get(row, "content")
	if listed, _ := parseYesNo(r.get(row, "is check list")); listed || strings.EqualFold(r.get(row, "kind"), "checklist") {
		for _, item := range tickItem.FindAllStringSubmatch(t.Content, -1) {
			t.addItem(row.line, domain.Item{Text: item[2], Done: item[1] == "▪"}, "")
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
	r.tickSchedule(t, row)
	r.tickRepeat(t, row)
	for _, column := range r.others(row, tickFields) {
		switch column {
		case r.column(tickProjectKind), r.column("column name"), r.column("reminder"):
			t.formerlyKept(r.heading(column), row.cell(column))
		default:
			r.extra(t, row, column)
		}
	}
	return t
}
