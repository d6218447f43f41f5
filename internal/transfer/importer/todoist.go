package importer

import (
	"cmp"
	"encoding/json"
	"regexp"
	"slices"
	"strings"

	"todolist/domain"
)

var (
	// todoistFrame are the columns that say nothing by themselves: they qualify others, or are about display.
	todoistFrame = []string{
		"type", "content", "indent", "author", "date lang", "deadline lang", "timezone", "is collapsed", "priority",
	}
	todoistFields     = slices.Concat(todoistFrame, []string{"description", "responsible", "date", "deadline"})
	todoistPriorities = map[string]domain.Priority{
		"1": domain.PriorityHigh, "2": domain.PriorityMedium, "3": domain.PriorityLow, "4": domain.PriorityNone, "": domain.PriorityNone,
	}
	todoistLabel = regexp.MustCompile(`(?:^|\s)@[^\s@]+`)
	todoistFile  = regexp.MustCompile(`\[\[file\s*(\{.*?\})\s*\]\]`)
	// todoistEmphasis is bold, code, or italics around whole words.
	todoistEmphasis = regexp.MustCompile(`\*{2,3}([^*\s](?:[^*]*[^*\s])?)\*{2,3}|` + "`([^`]+)`" +
		`|(^|\s)(?:\*([^*\s](?:[^*]*[^*\s])?)\*|__([^_]+ [^_]+)__|_([^_\s](?:[^_]*[^_\s])?)_)($|[\s.,;:!?])`)
	todoistUserID = regexp.MustCompile(`\s*\(\d+\)$`)
)

// todoistReader holds a top-level task's rows until those of all its subtasks have been read.
type todoistReader struct {
	*tableReader
	family   []todoistRows
	held     heldCount
	section  string
	sections []domain.RecordSection
	// author is the file's first, who is taken to be whoever the import is for.
	author string
}

// todoistRows are those of one task.
type todoistRows struct {
	task  tableRow
	notes []tableRow
}

func (r *tableReader) readTodoist() error {
	d := &todoistReader{tableReader: r}
	err := r.survey(nil, []int{r.column("date"), r.column("deadline")}, func(row tableRow) {
		if d.kind(row) == "section" && len(d.sections) < domain.MaxSections {
			d.sections = append(d.sections, domain.RecordSection{Name: excerpt(d.get(row, "content"))})
		}
	})
	if err != nil {
		return err
	}
	if err := r.each(d.readRow); err != nil {
		return err
	}
	return d.flush()
}

func (d *todoistReader) kind(row tableRow) string {
	return foldWords(cmp.Or(d.get(row, "type"), "task"))
}

func (d *todoistReader) indent(row tableRow) int {
	return max(digits(wholeNumber(d.get(row, "indent"))), 1)
}

func (d *todoistReader) readRow(row tableRow) (err error) {
	d.author = cmp.Or(d.author, d.get(row, "author"))
	switch kind := d.kind(row); {
	case kind == "meta":
		// It holds the project's layout.
	case kind == "section":
		err = d.flush()
		d.section = d.get(row, "content")
		if description := d.get(row, "description"); description != "" {
			d.note(row.line, NoteIgnoredCell, description)
		}
	case kind == "note" && d.family != nil:
		last := &d.family[len(d.family)-1]
		last.notes = append(last.notes, row)
	case kind == "note":
		d.note(row.line, NoteSkippedRow, row.String())
	case kind != "task":
		d.skipUntitled(row)
	default:
		if d.indent(row) == 1 {
			err = d.flush()
		}
		d.family = append(d.family, todoistRows{task: row})
	}
	return cmp.Or(err, d.held.add(row.line, 1))
}

// flush gives the tasks that are held. Each is a subtask of the nearest above it that is indented less.
func (d *todoistReader) flush() error {
	family := d.family
	d.family, d.held = nil, 0
	var above []tableRow
	for i, rows := range family {
		row := rows.task
		for len(above) > 0 && d.indent(above[len(above)-1]) >= d.indent(row) {
			above = above[:len(above)-1]
		}
		t := d.readTask(row)
		if len(above) > 0 {
			parent := above[len(above)-1]
			t.ParentRef, t.traits = lineRef(parent.line), append(t.traits, d.get(parent, "content"))
		} else if d.indent(row) > 1 {
			d.note(row.line, NoteLostParent, t.Title)
		}
		if above = append(above, row); len(family) > 1 {
			t.Ref = lineRef(row.line)
		}
		if i == 0 {
			d.formerSubtasks(t, family[1:])
		} else {
			t.former, t.FormerItem = nil, &domain.FormerItem{Ref: lineRef(family[0].task.line), Text: d.get(row, "content")}
		}
		for _, note := range rows.notes {
			d.readComment(t, note)
		}
		if err := cmp.Or(d.give(t, row), d.ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

// byAnother reports whether the row's author is not the file's first.
func (d *todoistReader) byAnother(row tableRow) bool {
	author := d.get(row, "author")
	return author != "" && author != d.author
}

func (d *todoistReader) readTask(row tableRow) *rowTask {
	t := d.taskAt(row)
	t.Content = d.get(row, "description")
	text := d.get(row, "content")
	if t.Title = todoistLabel.ReplaceAllString(text, ""); strings.TrimSpace(t.Title) == "" {
		t.Title = text
	}
	for _, label := range todoistLabel.FindAllString(text, -1) {
		t.Labels = append(t.Labels, splitNames(label, ",", "@")...)
	}
	t.Title = t.todoistTitle(t.Title)
	t.Section, t.List.Sections = d.section, d.sections
	// The section is in the key as it was spelled when it was a label.
	label := strings.Join(splitNames(d.section, ",", "#"), " ")
	t.formerlyLabel(label)
	var known bool
	if t.Priority, known = todoistPriorities[wholeNumber(d.get(row, "priority"))]; !known {
		d.keep(t, row, d.column("priority"), NoteUnreadPriority)
	}
	if name := todoistUserID.ReplaceAllString(d.get(row, "responsible"), ""); name != "" {
		t.Assignees = []string{name}
	}
	d.readZone(t, row, d.column("timezone"))
	due := "date"
	if d.get(row, due) == "" {
		due = "deadline"
	} else {
		d.extra(t, row, d.column("deadline"))
	}
	dueKey := d.readDue(t, row, d.column(due), strings.ToLower(cmp.Or(d.get(row, due+" lang"), d.Language)))
	t.identifyByText(strings.Join([]string{text, t.Content, label, dueKey}, "\n"), domain.FieldContent, domain.FieldChecklist)
	d.loosen(t, d.column("date"), d.column("timezone"), d.column("priority"))
	if d.byAnother(row) {
		d.extra(t, row, d.column("author"))
	}
	for _, column := range d.others(row, todoistFields) {
		// A unit is written even without a duration.
		if column != d.column("duration unit") || d.get(row, "duration") != "" {
			d.extra(t, row, column)
		}
	}
	return t
}

// todoistTitle takes the Markdown out of a title, and keeps its links, ahead of all else that is kept.
func (d *recordDraft) todoistTitle(text string) string {
	text, links := cutLinks(text)
	for _, link := range links {
		d.kept = append(d.kept, link.markdown())
		d.former = append(d.former, func(then *recordDraft) { then.kept = then.kept[1:] })
	}
	return todoistEmphasis.ReplaceAllString(text, "$1$2$3$4$5$6$7")
}

// formerSubtasks gives a top-level task the checklist that earlier versions made of its subtasks.
func (d *todoistReader) formerSubtasks(t *rowTask, subtasks []todoistRows) {
	for _, rows := range subtasks {
		row := rows.task
		var fields []string
		if priority := wholeNumber(d.get(row, "priority")); priority != "" && priority != "4" {
			fields = append(fields, d.labelled(row, d.column("priority")))
		}
		for _, column := range d.others(row, todoistFrame) {
			if column != d.column("duration unit") || d.get(row, "duration") != "" {
				fields = append(fields, d.labelled(row, column))
			}
		}
		t.formerlyItem(domain.Item{Text: d.get(row, "content")}, strings.Join(fields, "; "))
		t.subtaskTitle = cmp.Or(t.subtaskTitle, d.get(row, "content"))
	}
}

// linkTodoistFile makes a link of the description of a comment's file.
func linkTodoistFile(text string) string {
	var file struct {
		Name    string `json:"file_name"`
		Address string `json:"file_url"`
		Title   string `json:"title"`
		Page    string `json:"url"`
	}
	err := json.Unmarshal([]byte(todoistFile.FindStringSubmatch(text)[1]), &file)
	address := cmp.Or(file.Address, file.Page)
	if err != nil || address == "" {
		return text
	}
	return cellLink{cmp.Or(file.Name, file.Title, address), address}.markdown()
}

func (d *todoistReader) readComment(t *rowTask, row tableRow) {
	comment := domain.RecordComment{
		Body:      todoistFile.ReplaceAllStringFunc(d.get(row, "content"), linkTodoistFile),
		CreatedAt: d.instant(t, row, d.column("date")),
	}
	if d.byAnother(row) {
		comment.Author = todoistUserID.ReplaceAllString(d.get(row, "author"), "")
	}
	for _, column := range d.others(row, todoistFrame) {
		if column != d.column("date") {
			comment.Body = joinFilled("\n\n", comment.Body, d.labelled(row, column))
		}
	}
	if comment.Body != "" {
		t.Comments = append(t.Comments, comment)
	}
}
