package importer

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"todolist/domain"
)

// sheetStructure is what the first pass finds of how a spreadsheet's rows belong together.
type sheetStructure struct {
	*outline
	// projects counts the rows of each project, where a row can be in several.
	projects map[string]int
	// people holds the names that the file gives for its people's ids.
	people map[string]string
}

// outlined reports whether the rows have parents, sections or an order. Those of an export carry their own.
func (s sheetReader) outlined() bool {
	return s.at(ColumnParentName) >= 0 || s.at(ColumnUID) < 0 && max(s.at(ColumnSection), s.at(ColumnPosition)) >= 0
}

// projectSeparator is Asana's comma, which no space follows.
var projectSeparator = regexp.MustCompile(`,(\S)`)

// projectsIn cuts up a cell of the lists' column, if its header is in the plural.
func (s sheetReader) projectsIn(text string) []string {
	if column := s.at(ColumnList); column >= 0 && (column == s.column("projects") || column == s.column("projets")) && !s.former {
		return splitNames(projectSeparator.ReplaceAllString(text, "\n$1"), "\n", "")
	}
	return []string{domain.CleanLine(text)}
}

// listIn takes, of a row's projects, the one that has the most rows: the file is likely to be its export.
func (s sheetReader) listIn(text string) (list string) {
	for _, name := range s.projectsIn(text) {
		if list == "" || s.structure.projects[name] > s.structure.projects[list] {
			list = name
		}
	}
	return list
}

// sectionIn takes a status that means done for just that: a board has its own column for done tasks.
func (s sheetReader) sectionIn(text string) (section string, done bool) {
	if s.own {
		return text, false
	}
	if done, _ = parseYesNo(text); done && s.program.statusSections {
		return "", true
	}
	return sectionCell(text), false
}

func (s sheetReader) surveyStructure(row tableRow) {
	name := func(column Column) string {
		text, _ := cutPageLinks(row.cell(s.at(column)))
		return text
	}
	if s.at(ColumnList) >= 0 && len(s.structure.projects) < maxHeld {
		for _, project := range s.projectsIn(name(ColumnList)) {
			s.structure.projects[strings.Clone(project)]++
		}
	}
	if s.at(ColumnComment) >= 0 && len(s.structure.people) < maxHeld {
		for _, role := range []string{"assignee", "reporter", "creator"} {
			if id := s.get(row, role+" id"); id != "" {
				s.structure.people[excerpt(id)] = excerpt(s.get(row, role))
			}
		}
	}
	if !s.outlined() || len(s.structure.entries) > maxHeld {
		return
	}
	entry := outlineEntry{line: row.line, list: name(ColumnList)}
	entry.section, _ = s.sectionIn(name(ColumnSection))
	if s.at(ColumnUID) < 0 {
		// Without a column for it, the order is that of the rows.
		entry.order = cmp.Or(sortKeyOf(row.cell(s.at(ColumnPosition))), &sortKey{text: "\U0010ffff"})
	}
	var title string
	var ids []string
	if s.at(ColumnParentName) >= 0 {
		title, _ = cutLinks(row.cell(s.at(ColumnTitle)))
		for i, header := range s.table.names {
			if slices.Contains(idHeaderNames, header) {
				ids = append(ids, wholeNumber(row.cell(i)))
			}
		}
	}
	parent := domain.CleanLine(name(ColumnParentName))
	if _, numeric := numberIn(parent); numeric {
		parent = wholeNumber(parent)
	}
	s.structure.add(entry, parent, domain.CleanLine(title), ids...)
}

// linkRows ends the first pass.
func (s sheetReader) linkRows() error {
	entries := s.structure.entries
	if len(entries) > maxHeld {
		return new(heldCount).add(entries[maxHeld].line, len(entries))
	}
	for i := range entries {
		entries[i].list = s.listIn(entries[i].list)
	}
	s.structure.link()
	return nil
}

// readStructure gives the task its place among the others.
func (s sheetReader) readStructure(t *rowTask, row tableRow) {
	e, parent := s.structure.at(row.line), s.at(ColumnParentName)
	s.joinParent(t, e, row, s.at(ColumnList))
	switch {
	case isNothing(row.cell(parent)):
	case e.parent == nil:
		t.keepTrait(s.labelled(row, parent))
		s.note(row.line, NoteLostParent, t.Title)
	default:
		t.traits = append(t.traits, s.labelled(row, parent))
	}
}
