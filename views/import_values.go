package views

import (
	"net/url"
	"slices"
	"strconv"
	"strings"

	"todolist/domain"
	"todolist/internal/transfer/importer"
	"todolist/views/locales"
	"todolist/views/route"
)

// The fields of the import and export forms.
const (
	FileName           = "file"
	UploadName         = "upload"
	FormatName         = "format"
	columnName         = "column"
	dateOrderName      = "date_order"
	priorityOrderName  = "priority_order"
	encodingName       = "encoding"
	intoName           = "into"
	withoutMissingName = "without_missing_people"
	privateName        = "private"

	// DiscardUpload is the operation that removes an upload. The others are the states that it goes to.
	DiscardUpload = "discard"
)

var (
	dateOrders     = []importer.DateOrder{importer.DayFirst, importer.MonthFirst}
	priorityOrders = []importer.PriorityOrder{importer.OneIsHighest, importer.OneIsLowest}
)

// importValues returns an upload's settings as its form holds them.
func importValues(upload *domain.Upload) url.Values {
	s := upload.Settings
	return url.Values{
		dateOrderName: {s.DateOrder}, encodingName: {s.Encoding}, privateName: {strconv.FormatBool(s.Private)},
		intoName: {strconv.FormatInt(s.ListID, 10)}, priorityOrderName: {s.PriorityOrder},
		withoutMissingName: {strconv.FormatBool(s.WithoutMissingPeople)},
	}
}

// ImportSettings reads the form. A value that is not one of the choices leaves the matter to the file.
func (f *Form) ImportSettings() domain.ImportSettings {
	settings := domain.ImportSettings{Private: f.value(privateName) == "true", WithoutMissingPeople: f.value(withoutMissingName) == "true"}
	if order := f.value(dateOrderName); slices.Contains(dateOrders, importer.DateOrder(order)) {
		settings.DateOrder = order
	}
	if order := f.value(priorityOrderName); slices.Contains(priorityOrders, importer.PriorityOrder(order)) {
		settings.PriorityOrder = order
	}
	if encoding := f.value(encodingName); slices.Contains(importer.Encodings, encoding) {
		settings.Encoding = encoding
	}
	if id, ok := route.ParseID(f.value(intoName)); ok {
		settings.ListID = id
	}
	settings.People = map[string]int64{}
	f.eachPerson(func(person domain.ImportPerson, account string) {
		if id, ok := route.ParseID(account); ok || account == "0" {
			settings.People[person.Name] = id
		}
	})
	for _, column := range f.Values[columnName] {
		if !slices.Contains(importer.Columns, importer.Column(column)) {
			column = string(importer.Ignored)
		}
		settings.Columns = append(settings.Columns, column)
	}
	return settings
}

// awaitsPeople reports whether the file is refused until its people have accounts.
func awaitsPeople(report domain.ImportReport) bool {
	return report.Refusal != nil && report.Refusal.Code == domain.RefusedMissingPeople
}

// NoteText says what an import could not carry over, and where.
func NoteText(l *locales.Locale, note domain.ImportNote) string {
	return atLine(l, note.Line, l.T("import_note."+string(note.Code), "Value", note.Value, "Instead", note.Instead))
}

// RefusalText says why a file is refused, and where.
func RefusalText(l *locales.Locale, refusal *domain.ImportRefusal) string {
	return atLine(l, refusal.Line, l.T("import_refusal."+string(refusal.Code), "Value", refusal.Value))
}

func atLine(l *locales.Locale, line int, text string) string {
	if line == 0 {
		return text
	}
	return l.T("import.at_line", "Line", line, "Text", text)
}

// ReportText sums up what an import did, or would do.
func ReportText(l *locales.Locale, report domain.ImportReport, done bool) string {
	text := l.N(either(done, "import.added", "import.would_add"), report.Added, "Format", l.T("format_name."+report.Format))
	if report.Encoding != "" {
		text += " " + l.T("import.encoding", "Name", report.Encoding)
	}
	if report.Files > 0 {
		text += " " + l.N("import.files", report.Files)
	}
	if report.Known > 0 {
		text += " " + l.N("import.known", report.Known)
	}
	if n := len(report.NewLists); n > 0 {
		text += " " + l.N("import.new_lists", n, "Names", strings.Join(report.NewLists, ", "))
	}
	return text
}
