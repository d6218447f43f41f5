package importer

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"todolist/domain"
)

// What the boards of any program can report.
const (
	// NoteEmptyList's value is the name of a project or a board that has no task.
	NoteEmptyList domain.NoteCode = "empty_list"
	// NoteMissingFile's value is the name of an attachment whose content is not at hand.
	NoteMissingFile domain.NoteCode = "missing_file"
)

// board is what cards refer to by id. It is gathered in a first pass, since the parts of a file come in any order.
// Every card may repeat its names, so they are cut short.
type board struct {
	columns map[string]boardColumn
	labels  map[string]boardLabel
	// people holds usernames, and emails their addresses by username.
	people, emails map[string]string
	order          cardOrder
	parts          map[string]*cardParts
	checklists     map[string]*cardChecklist
	held           heldCount
}

type boardColumn struct {
	// project is empty in a file of one board.
	project, name string
	position      float64
	limit         int
	// closed is whether its cards count as done, and archived whether it is hidden with them.
	closed, archived bool
	// index is its place in the file.
	index int
}

type boardLabel struct {
	name  string
	color domain.Color
}

// cardParts is what belongs to one card and lies elsewhere. People and labels are named by their ids.
type cardParts struct {
	line              int
	labels, assignees []string
	comments          []domain.RecordComment
	// files lack Open if their content is not at hand.
	files []domain.RecordAttachment
	// fields are the names and values that a task has no field for.
	fields     [][2]string
	checklists []*cardChecklist
}

type cardChecklist struct {
	name     string
	position float64
	items    []cardItem
}

type cardItem struct {
	domain.Item
	position float64
}

func newBoard() *board {
	return &board{
		columns: map[string]boardColumn{}, labels: map[string]boardLabel{}, parts: map[string]*cardParts{},
		people: map[string]string{}, emails: map[string]string{}, checklists: map[string]*cardChecklist{},
	}
}

func (b *board) addColumn(id string, column boardColumn) {
	column.name, column.index = excerpt(column.name), len(b.columns)
	b.columns[id] = column
}

// addLabel names a label after its colour if it has nothing else.
func (b *board) addLabel(id, name, color string) {
	b.labels[id] = boardLabel{cmp.Or(excerpt(name), excerpt(color)), nearestColor(color)}
}

func (b *board) addPerson(id, username, email string) {
	if b.people[id] = excerpt(username); email != "" {
		b.emails[b.people[id]] = excerpt(email)
	}
}

// usernames leaves out the ids that name no one, and repeats.
func (b *board) usernames(ids []string) (names []string) {
	seen := map[string]bool{"": true}
	for _, id := range ids {
		if name := b.people[id]; !seen[name] {
			names, seen[name] = append(names, name), true
		}
	}
	return names
}

func (b *board) partsOf(card string, line int) *cardParts {
	if b.parts[card] == nil {
		b.parts[card] = &cardParts{line: line}
	}
	return b.parts[card]
}

// checklist finds or adds one of a card's. An empty id is its only one.
func (b *board) checklist(id, card string, line int) *cardChecklist {
	if id = cmp.Or(id, card); b.checklists[id] == nil {
		b.checklists[id] = &cardChecklist{}
		parts := b.partsOf(card, line)
		parts.checklists = append(parts.checklists, b.checklists[id])
	}
	return b.checklists[id]
}

func (p *cardParts) addField(name, value string) {
	p.fields = append(p.fields, [2]string{excerpt(name), value})
}

// sections gives the columns that are shown, in order, by project.
func (b *board) sections() map[string][]domain.RecordSection {
	sections := map[string][]domain.RecordSection{}
	for _, column := range slices.SortedFunc(maps.Values(b.columns), func(a, b boardColumn) int {
		return cmp.Or(cmp.Compare(a.position, b.position), a.index-b.index)
	}) {
		if !column.archived && column.name != "" {
			sections[column.project] = append(sections[column.project], domain.RecordSection{Name: column.name, Limit: column.limit})
		}
	}
	return sections
}

// placeCard gives the task its section and its position.
func (d *recordDraft) placeCard(b *board, card, column string) {
	d.Ref, d.Position = card, b.order.position(d.job.Now, card)
	if c := b.columns[column]; c.archived {
		d.keep("list", c.name)
	} else {
		d.Section = c.name
	}
}

// archiveCard makes an open task done.
func (d *recordDraft) archiveCard() {
	if !d.Done {
		d.Done = true
		d.job.note(d.Line, NoteArchivedCard, d.Title)
	}
}

// takeParts gives the task all that lies elsewhere, which the board then forgets.
func (d *recordDraft) takeParts(b *board, card string) {
	parts := cmp.Or(b.parts[card], &cardParts{})
	delete(b.parts, card)
	if d.Assignees = b.usernames(parts.assignees); len(b.emails) > 0 {
		d.Emails = b.emails
	}
	for _, id := range parts.assignees {
		if b.people[id] == "" {
			d.keep("assignee", id)
		}
	}
	for _, id := range parts.labels {
		d.addColoredLabel(b.labels[id])
	}
	for _, field := range parts.fields {
		d.keep(field[0], field[1])
	}
	slices.SortStableFunc(parts.comments, func(a, b domain.RecordComment) int { return a.CreatedAt.Compare(b.CreatedAt) })
	for _, comment := range parts.comments {
		comment.Author = b.people[comment.Author]
		d.Comments = append(d.Comments, comment)
	}
	for _, file := range parts.files {
		file.Author = b.people[file.Author]
		d.attachFile(file)
	}
	d.joinChecklists(parts.checklists)
}

// joinChecklists makes one of several, whose names go before their items.
func (d *recordDraft) joinChecklists(lists []*cardChecklist) {
	slices.SortStableFunc(lists, func(a, b *cardChecklist) int { return cmp.Compare(a.position, b.position) })
	for _, list := range lists {
		prefix := ""
		if len(lists) > 1 && len(list.items) > 0 && list.name != "" {
			prefix = excerpt(list.name) + ": "
		} else if !slices.Contains([]string{"checklist", "task list", "tasks"}, keyword(list.name)) {
			d.keep("checklist", list.name)
		}
		slices.SortStableFunc(list.items, func(a, b cardItem) int { return cmp.Compare(a.position, b.position) })
		for _, item := range list.items {
			d.Checklist = append(d.Checklist, domain.Item{Text: prefix + item.Text, Done: item.Done})
		}
	}
}

func (d *recordDraft) addColoredLabel(label boardLabel) {
	if label.name == "" {
		return
	}
	if d.Labels = append(d.Labels, label.name); label.color != "" {
		if d.Colors == nil {
			d.Colors = map[string]domain.Color{}
		}
		d.Colors[label.name] = label.color
	}
}

// attachFile keeps the name of a file that cannot be opened.
func (d *recordDraft) attachFile(file domain.RecordAttachment) {
	if file.Open == nil {
		d.unread(NoteMissingFile, "attachment", file.Name)
	} else {
		d.Attachments = append(d.Attachments, file)
	}
}

// noteOrphans reports the parts that no card has taken.
func (j *job) noteOrphans(b *board) {
	for _, card := range slices.Sorted(maps.Keys(b.parts)) {
		parts := b.parts[card]
		for _, list := range parts.checklists {
			j.note(parts.line, NoteWithoutCard, list.name)
		}
		for _, comment := range parts.comments {
			j.note(parts.line, NoteWithoutCard, comment.Body)
		}
		for _, file := range parts.files {
			j.note(parts.line, NoteWithoutCard, file.Name)
		}
	}
}

// noteLeftOut reports a value, if there is one, that belongs to no task.
func (j *job) noteLeftOut(line int, name, value string) {
	if value != "" {
		j.note(line, NoteLeftOut, labelled(name, value))
	}
}

// listNames counts the lists of each name, so that two projects do not become one list.
type listNames map[string]int

// distinct numbers a name that has been given before.
func (n listNames) distinct(name string) string {
	key := domain.FoldCase(name)
	if n[key]++; n[key] > 1 {
		return domain.FirstRunes(name, domain.MaxListName-8) + " (" + strconv.Itoa(n[key]) + ")"
	}
	return name
}
