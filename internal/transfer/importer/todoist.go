package importer

import (
	"cmp"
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
	todoistLabel  = regexp.MustCompile(`(?:^|\s)@[^\s@]+`)
	todoistUserID = regexp.MustCompile(`\s*\(\d+\)$`)
)

// todoistReader holds a task until the rows that belong to it have been read.
type todoistReader struct {
	*tableReader
	task    *rowTask
	row     tableRow
	section string
	// author is the file's first, who is taken to be whoever the import is for.
	author string
}

func (r *tableReader) readTodoist() error {
	if err := r.survey(nil, []int{r.column("date"), r.column("deadline")}, nil); err != nil {
		return err
	}
	d := &todoistReader{tableReader: r}
	if err := r.each(d.readRow); err != nil {
		return err
	}
	return d.flush()
}

func (d *todoistReader) flush() error {
	task := d.task
	if d.task = nil; task == nil {
		return nil
	}
	return d.give(task, d.row)
}

func (d *todoistReader) readRow(row tableRow) error {
	d.author = cmp.Or(d.author, d.get(row, "author"))
	switch kind := foldWords(cmp.Or(d.get(row, "type"), "task")); {
	case kind == "meta":
		// It holds the project's layout.
	case kind == "section":
		d.section = strings.Join(splitNames(d.get(row, "content"), ",", "#"), " ")
		if description := d.get(row, "description"); description != "" {
			d.note(row.line, NoteIgnoredCell, description)
		}
		return d.flush()
	case kind == "note" && d.task != nil:
		d.readComment(row)
	case kind == "note":
		d.note(row.line, NoteSkippedRow, row.String())
	case kind != "task":
		d.skipUntitled(row)
	case digits(wholeNumber(d.get(row, "indent"))) > 1 && d.task != nil:
		d.readSubtask(row)
	default:
		if err := d.flush(); err != nil {
			return err
		}
		d.task, d.row = d.readTask(row), row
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
	if d.section != "" {
		t.Labels = append(t.Labels, d.section)
	}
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
	t.identifyByText(strings.Join([]string{text, t.Content, d.section, dueKey}, "\n"), domain.FieldContent, domain.FieldChecklist)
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
	if digits(wholeNumber(d.get(row, "indent"))) > 1 {
		d.note(row.line, NoteLostParent, t.Title)
	}
	return t
}

func (d *todoistReader) readSubtask(row tableRow) {
	var fields []string
	if priority := wholeNumber(d.get(row, "priority")); priority != "" && priority != "4" {
		fields = append(fields, d.labelled(row, d.column("priority")))
	}
	for _, column := range d.others(row, todoistFrame) {
		if column != d.column("duration unit") || d.get(row, "duration") != "" {
			fields = append(fields, d.labelled(row, column))
		}
	}
	d.task.subtask(NoteSubtaskFields, row.line, domain.Item{Text: d.get(row, "content")}, strings.Join(fields, "; "))
}

func (d *todoistReader) readComment(row tableRow) {
	comment := domain.RecordComment{Body: d.get(row, "content"), CreatedAt: d.instant(d.task, row, d.column("date"))}
	if d.byAnother(row) {
		comment.Author = todoistUserID.ReplaceAllString(d.get(row, "author"), "")
	}
	for _, column := range d.others(row, todoistFrame) {
		if column != d.column("date") {
			comment.Body = joinFilled("\n\n", comment.Body, d.labelled(row, column))
		}
	}
	if comment.Body != "" {
		d.task.Comments = append(d.task.Comments, comment)
	}
}
