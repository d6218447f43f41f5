package importer

import (
	"regexp"
	"slices"
	"strings"

	"todolist/domain"
)

// sheetProgram is what one program's spreadsheets mean otherwise than others do. Any field may be zero.
type sheetProgram struct {
	// wrote recognises its header.
	wrote func(names []string) bool
	// columns says what its columns hold, by their folded names.
	columns    map[string]Column
	priorities PriorityOrder
	// monthFirst is set if it writes the month first when its header is in English.
	monthFirst bool
	// separators are those between the names in a cell.
	separators string
	// respell rewrites a row's cells as other spreadsheets have them.
	respell func(s sheetReader, row tableRow)
	// statusSections is set if its statuses are the sections.
	statusSections bool
}

// headerWith recognises a header that has at least so many of the names, which commas separate.
func headerWith(least int, marks string) func([]string) bool {
	return func(names []string) bool { return countAmong(names, strings.Split(marks, ", ")...) >= least }
}

var sheetPrograms = []sheetProgram{
	// Asana. A task is done when it has a time of completion: any status is a custom field.
	{
		wrote:   headerWith(3, "task id, section column, section colonne, assignee email, parent task, tache parente, completed at"),
		columns: map[string]Column{"status": ColumnOther, "statut": ColumnOther, "progress": ColumnOther},
	},
	// Jira.
	{
		wrote: headerWith(1, "issue key, cle de ticket"),
		columns: map[string]Column{
			"status": ColumnSection, "etat": ColumnSection, "statut": ColumnSection, "progress": ColumnOther, "progression": ColumnOther,
			"status category": ColumnDone, "categorie d etat": ColumnDone, "comment": ColumnComment, "commentaire": ColumnComment,
		},
		separators:     ";\n",
		statusSections: true,
	},
	// Planner.
	{
		wrote: headerWith(2, "bucket name, completed checklist items, checklist items, late, completed by, "+
			"nom du compartiment, elements de la liste de controle, en retard, execute par"),
		columns:    map[string]Column{"date de fin": ColumnDoneAt, "categorie": ColumnSection},
		separators: ";\n",
		monthFirst: true,
		respell:    respellPlanner,
	},
	// Kanboard.
	{
		wrote:      isKanboard,
		columns:    map[string]Column{"column": ColumnSection, "colonne": ColumnSection, "position": ColumnPosition},
		priorities: OneIsLowest,
	},
	// Outlook.
	{wrote: headerWith(2, "reminder on off, reminder date, reminder time"), respell: respellOutlook},
}

// programOf is zero for a spreadsheet of no known program.
func programOf(names []string) sheetProgram {
	if at := slices.IndexFunc(sheetPrograms, func(p sheetProgram) bool { return p.wrote(names) }); at >= 0 {
		return sheetPrograms[at]
	}
	return sheetProgram{}
}

// guess gives the program's own names their meaning, and the others their usual one.
func (p sheetProgram) guess(names []string) []Column {
	usual := slices.Clone(names)
	for i, name := range names {
		// Beside a column of parents, one of subtasks says the same again.
		mirror := slices.Contains([]string{"subtasks", "sub tasks", "sous taches"}, name) && slices.Contains(guessColumns(names), ColumnParentName)
		if p.columns[name] != "" || mirror {
			usual[i] = ""
		}
	}
	columns := guessColumns(usual)
	for i, name := range names {
		if column := p.columns[name]; column != "" && (column == ColumnComment || !slices.Contains(columns, column)) {
			columns[i] = column
		}
	}
	return columns
}

// blank empties the row's cell in a column, which it may lack.
func (r tableRow) blank(column int) {
	r.replace(column, "")
}

func (r tableRow) replace(column int, text string) {
	if r.cell(column) != "" {
		r.cells[column] = text
	}
}

var plannerCount = regexp.MustCompile(`^(\d+) ?/ ?(\d+)$`)

// respellPlanner puts each checklist item on a line. The file says how many are done, but not which.
func respellPlanner(s sheetReader, row tableRow) {
	for _, name := range []string{"late", "en retard", "is recurring", "est periodique"} {
		if yes, known := parseYesNo(s.get(row, name)); known && !yes {
			row.blank(s.column(name))
		}
	}
	column, mark := max(s.column("completed checklist items"), s.column("elements de la liste de controle effectues")), "[ ] "
	switch count := plannerCount.FindStringSubmatch(row.cell(column)); {
	case count == nil:
	case count[1] == count[2]:
		mark = "[x] "
		row.blank(column)
	case digits(count[1]) == 0:
		row.blank(column)
	}
	items := splitNames(row.cell(s.at(ColumnChecklist)), ";\n", "")
	row.replace(s.at(ColumnChecklist), mark+strings.Join(items, "\n"+mark))
}

// respellOutlook joins a reminder's three cells. Outlook writes a date even for one that is off.
func respellOutlook(s sheetReader, row tableRow) {
	flag, date, clock := s.column("reminder on off"), s.column("reminder date"), s.column("reminder time")
	if date != s.at(ColumnReminder) {
		return
	}
	row.replace(date, domain.CleanLine(row.cell(date)+" "+row.cell(clock)))
	if on, known := parseYesNo(row.cell(flag)); flag >= 0 && known && !on {
		row.blank(date)
	}
	row.blank(flag)
	row.blank(clock)
}
