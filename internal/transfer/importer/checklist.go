package importer

import (
	"cmp"
	"errors"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"

	"todolist/domain"
)

// FormatChecklist is Markdown whose tasks are the items with a box.
const FormatChecklist Format = "markdown"

var (
	boxedItem    = regexp.MustCompile(`^(\s*)(?:[-*+]|\d{1,9}[.)])[\s\p{Zs}]+\[([ xX/>!?\p{Zs}-]?)\](?:[\s\p{Zs}]+(.*))?$`)
	plainItem    = regexp.MustCompile(`^\s*(?:[-*+>]|\d{1,9}[.)])\s`)
	headingLine  = regexp.MustCompile(`^ {0,3}(#{1,6})\s+(.*?)(?:\s+#+)?$`)
	codeFence    = regexp.MustCompile("^\\s*(`{3,}|~{3,})[^`]*$")
	dividingLine = regexp.MustCompile(`^ {0,3}(?:-{3,}|={3,}|\*{3,}|_{3,})$`)
)

// isChecklist takes a file with a box that is named as Markdown. Otherwise the boxes must be most of what is not
// a heading or indented, and the first line must not be a table's header: a cell may hold a checklist too.
func isChecklist(j *job, head string) bool {
	var boxes, others int
	tabular := false
	for line := range strings.FieldsFuncSeq(head, func(r rune) bool { return r == '\n' || r == '\r' }) {
		switch line = strings.TrimRight(line, " \t\x1a"); {
		case boxedItem.MatchString(line):
			boxes++
		case line != "" && indentOf(line) == 0 && !headingLine.MatchString(line) && !dividingLine.MatchString(line):
			tabular = tabular || boxes+others == 0 && (strings.ContainsAny(line, ",;\t") || line[0] == '"')
			others++
		}
	}
	switch strings.ToLower(path.Ext(j.file.Name)) {
	case ".md", ".markdown":
		return boxes > 0
	case ".csv", ".tsv":
		return boxes > 0 && others == 0 && j.Columns == nil
	}
	return boxes > 0 && boxes >= others && !tabular && !j.own && j.Columns == nil
}

// indentOf counts a tab up to the next multiple of four columns.
func indentOf(line string) (columns int) {
	for _, c := range line {
		switch c {
		case ' ':
			columns++
		case '\t':
			columns += 4 - columns%4
		default:
			return columns
		}
	}
	return columns
}

// checklistReader makes a list of each first-level heading, a section of any other, and a subtask of a nested item.
type checklistReader struct {
	*job
	list    domain.RecordList
	section string
	// heading is the line of the last section's heading, until a task follows it.
	heading int
	// tree holds an item that has no parent and all beneath it, and open those that the next line may belong to.
	tree, open []*checklistItem
	size, rank int
	// fence is what opened the block of code that is being read, and blank whether the last line was empty.
	fence string
	blank bool
}

func readChecklist(j *job) error {
	r, s := &checklistReader{job: j}, j.source()
	var buffer []byte
	for {
		line := s.line
		var err error
		if buffer, err = s.appendLine(buffer[:0]); errors.Is(err, io.EOF) {
			r.noteEmptySection()
			return r.closeFrom(0)
		} else if err != nil {
			return err
		}
		text := strings.TrimRight(strings.TrimPrefix(string(buffer), "\ufeff"), " \t\u00a0")
		if err := r.readLine(line, text); err != nil {
			return err
		}
		if r.blank = text == ""; r.size > maxEntryBytes || len(r.tree) > maxEntryParts {
			return entryTooLarge(line)
		}
	}
}

func (r *checklistReader) readLine(line int, text string) error {
	fence, indent := codeFence.FindStringSubmatch(text), indentOf(text)
	switch {
	case text == "":
		return nil
	case r.fence != "":
		if fence != nil && strings.HasPrefix(fence[1], r.fence) {
			r.fence = ""
		}
		r.addText(line, text)
		return nil
	case fence != nil:
		r.fence = fence[1]
	}
	box, heading, divides := boxedItem.FindStringSubmatch(text), headingLine.FindStringSubmatch(text), dividingLine.MatchString(text)
	// A line of plain text directly after an item goes on with it, however little it is indented.
	if r.blank || box != nil || heading != nil || fence != nil || divides || plainItem.MatchString(text) {
		if err := r.closeFrom(indent); err != nil {
			return err
		}
	}
	switch {
	case box != nil:
		r.addItem(line, indent, box[2], box[3])
	case len(r.open) > 0:
		r.addText(line, text)
	case heading != nil:
		r.noteEmptySection()
		if r.section, r.heading = excerpt(plainTitle(heading[2])), line; heading[1] == "#" {
			r.list.Name, r.section = r.section, ""
		}
	case !divides:
		r.addText(line, text)
	}
	return nil
}

func (r *checklistReader) noteEmptySection() {
	if r.heading > 0 && r.section != "" {
		r.note(r.heading, NoteLeftOut, r.section)
	}
}

// closeFrom ends the items that are indented at least so far, and sends the tree once it is whole.
func (r *checklistReader) closeFrom(indent int) error {
	// An item is nested only if it is at least two columns further in.
	for len(r.open) > 0 && r.open[len(r.open)-1].indent+2 > indent {
		r.open = r.open[:len(r.open)-1]
	}
	if len(r.open) > 0 {
		return nil
	}
	for _, item := range r.tree {
		item.Content = strings.TrimSpace(item.notes.String())
		if err := item.send(); err != nil {
			return err
		}
	}
	r.tree, r.size = slices.Delete(r.tree, 0, len(r.tree)), 0
	return nil
}

// addText reports a line that is beneath no item.
func (r *checklistReader) addText(line int, text string) {
	if len(r.open) == 0 {
		r.note(line, NoteLeftOut, text)
		return
	}
	item, indent := r.open[len(r.open)-1], indentOf(text)
	if r.blank {
		item.notes.WriteString("\n")
	}
	if item.notesIndent = cmp.Or(item.notesIndent, indent); indent > item.notesIndent {
		item.notes.WriteString(strings.Repeat(" ", indent-item.notesIndent))
	}
	item.notes.WriteString(strings.TrimLeft(text, " \t") + "\n")
	r.size += len(text) + indent
}
