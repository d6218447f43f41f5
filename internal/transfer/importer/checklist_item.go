package importer

import (
	"regexp"
	"strconv"
	"strings"

	"todolist/domain"
	"todolist/internal/markdown"
)

// checklistItem is a task of a Markdown checklist.
type checklistItem struct {
	*recordDraft
	indent, notesIndent int
	notes               strings.Builder
}

var (
	// itemDate is a day as todo.txt and Obsidian's Tasks mark it.
	itemDate   = regexp.MustCompile(`(?:^|\s)(due:|start:|📅|🛫|✅)\x{fe0f}? ?(\d{4}-\d\d-\d\d)(?:T\d\d:\d\d)?\b`)
	inlineLink = regexp.MustCompile(`!?\[[^\]]*\]\((?:[^()]|\([^()]*\))+\)`)
)

func (r *checklistReader) addItem(line, indent int, box, text string) {
	item := &checklistItem{recordDraft: r.draftAt(line), indent: indent}
	item.List, item.Section, item.Ref = r.list, r.section, strconv.Itoa(line)
	item.Position = domain.PositionOfRank(r.Now, r.rank)
	item.Title = plainTitle(item.takeDates(text))
	item.kept = append(item.kept, inlineLink.FindAllString(text, -1)...)
	switch item.Done = box == "x" || box == "X" || box == "-"; {
	case box == "-":
		r.note(line, NoteAbandoned, item.Title)
	case !item.Done && strings.TrimSpace(box) != "":
		item.keep("status", "["+box+"]")
	}
	parent := ""
	if len(r.open) > 0 {
		item.ParentRef, parent = r.open[len(r.open)-1].Ref, excerpt(r.open[len(r.open)-1].Title)
	}
	// The section is left out, since moving an item to another is a kind of progress.
	item.identifyByText(strings.Join([]string{string(FormatChecklist), r.list.Name, parent, item.Title}, "\n"), domain.FieldContent)
	r.tree, r.open, r.size, r.rank, r.heading = append(r.tree, item), append(r.open, item), r.size+len(text), r.rank+1, 0
}

// takeDates returns the text without those that it has read.
func (item *checklistItem) takeDates(text string) string {
	zone := item.job.Now.Location()
	return itemDate.ReplaceAllStringFunc(text, func(found string) string {
		match := itemDate.FindStringSubmatchIndex(found)
		mark, value := found[match[2]:match[3]], found[match[4]:]
		due, ok := parseStampDue(value, zone)
		switch {
		case ok && mark == "✅":
			item.DoneAt, _, _ = parseStamp(value, zone)
		case ok && (mark == "start:" || mark == "🛫") && item.Start.IsZero():
			item.Start = due.DayIn(zone)
		case ok && (mark == "due:" || mark == "📅") && item.Due.IsZero():
			item.Due = due
		default:
			return found
		}
		return ""
	})
}

// plainTitle removes the marks of emphasis, code and links. A text that is too long for a title is left as it is.
func plainTitle(text string) string {
	if len(text) > 8*domain.MaxTitle || !strings.ContainsAny(text, "*_`[~\\&<") {
		return domain.CleanLine(text)
	}
	// A word in front keeps "1. " or "> " from being read as the start of a block.
	return domain.CleanLine(strings.TrimPrefix(markdown.Text("a "+text), "a"))
}
