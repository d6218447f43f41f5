package importer

// What a spreadsheet's column can hold.
const (
	ColumnTitle     Column = "title"
	ColumnContent   Column = "content"
	ColumnDue       Column = "due"
	ColumnTime      Column = "time"
	ColumnZone      Column = "zone"
	ColumnDone      Column = "done"
	ColumnDoneAt    Column = "done_at"
	ColumnCreated   Column = "created"
	ColumnUpdated   Column = "updated"
	ColumnPriority  Column = "priority"
	ColumnLabels    Column = "labels"
	ColumnList      Column = "list"
	ColumnOwner     Column = "owner"
	ColumnAssignees Column = "assignees"
	ColumnRepeat    Column = "repeat"
	ColumnChecklist Column = "checklist"
	ColumnMarkdown  Column = "markdown"
	ColumnUID       Column = "uid"
	ColumnReminder  Column = "reminder"
	ColumnStart     Column = "start"
	ColumnSection   Column = "section"
	ColumnParent    Column = "parent"
	ColumnPosition  Column = "position"
	// ColumnParentName holds the title or the id of another row, where ColumnParent holds the UID of an export.
	ColumnParentName Column = "parent_name"
	ColumnEmails     Column = "emails"
	ColumnComment    Column = "comment"
	// ColumnOther is added to the content, as "Header: value".
	ColumnOther Column = "extra"
	// Ignored is left out, and its values are reported.
	Ignored Column = "ignored"
)

// Columns are all that a column can be mapped to.
var Columns = []Column{
	ColumnTitle, ColumnContent, ColumnDue, ColumnTime, ColumnZone, ColumnDone, ColumnDoneAt, ColumnCreated, ColumnUpdated,
	ColumnPriority, ColumnLabels, ColumnList, ColumnOwner, ColumnAssignees, ColumnRepeat, ColumnChecklist,
	ColumnMarkdown, ColumnUID, ColumnReminder, ColumnStart, ColumnSection, ColumnParent, ColumnPosition,
	ColumnParentName, ColumnEmails, ColumnComment, ColumnOther, Ignored,
}

// The formats that are tables.
const (
	Todoist     Format = "todoist"
	TickTick    Format = "ticktick"
	Spreadsheet Format = "spreadsheet"
)
