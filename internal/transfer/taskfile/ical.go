package taskfile

// What the product adds to iCalendar.
const (
	// ProductID marks a calendar whose UIDs are those of [domain.Record].
	ProductID = "-//todolist//todolist//EN"
	// PropList names a task's list. It is empty for the default list.
	PropList     = "X-TODOLIST-LIST"
	PropSection  = "X-TODOLIST-SECTION"
	PropParent   = "X-TODOLIST-PARENT"
	PropPosition = "X-TODOLIST-POSITION"
	PropStart    = "X-TODOLIST-START"
	// PropMarkdown is TRUE when the DESCRIPTION is Markdown.
	PropMarkdown = "X-TODOLIST-MARKDOWN"
	// PropAfterCompletion is TRUE when the RRULE counts from the day of completion.
	PropAfterCompletion = "X-TODOLIST-AFTER-COMPLETION"
	// PropAnchor is the series' start and zone, as [domain.Repeat] holds them. DUE is the present occurrence.
	PropAnchor = "X-TODOLIST-ANCHOR"
)

// PropSortOrder is the manual order of Apple's Reminders, which other programs share. The lowest number comes first.
const PropSortOrder = "X-APPLE-SORT-ORDER"

// How a repeating to-do gets the DTSTART that its rule needs, which must be earlier than its DUE.
const (
	// DayStart and DayEnd follow the date of a to-do that is due all day.
	DayStart = "T000000"
	DayEnd   = "T235959"
	// NoDuration is the DURATION of one that is due as its day starts. It has no DUE.
	NoDuration = "PT0S"
)
