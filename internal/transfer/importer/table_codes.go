package importer

import "todolist/domain"

// Why a table is refused.
const (
	// RefusedAmbiguousDate is resolved by [Options.DateOrder].
	RefusedAmbiguousDate domain.RefusalCode = "ambiguous_date"
	// RefusedNoTitleColumn is resolved by [Options.Columns].
	RefusedNoTitleColumn    domain.RefusalCode = "no_title_column"
	RefusedRowTooLarge      domain.RefusalCode = "row_too_large"
	RefusedDamagedWorkbook  domain.RefusalCode = "damaged_workbook"
	RefusedWorkbookTooLarge domain.RefusalCode = "workbook_too_large"
)

// What a table can report.
const (
	NoteExtraColumn     domain.NoteCode = "extra_column"
	NoteExtraCell       domain.NoteCode = "extra_cell"
	NoteIgnoredCell     domain.NoteCode = "ignored_cell"
	NoteUnreadCell      domain.NoteCode = "unread_cell"
	NoteUnreadDone      domain.NoteCode = "unread_done"
	NoteRelativeDate    domain.NoteCode = "relative_date"
	NoteOpenQuote       domain.NoteCode = "open_quote"
	NoteSkippedRow      domain.NoteCode = "skipped_row"
	NoteSkippedSheet    domain.NoteCode = "skipped_sheet"
	NoteAssumedHeader   domain.NoteCode = "assumed_header"
	NoteBorrowedTitle   domain.NoteCode = "borrowed_title"
	NoteAssumedPriority domain.NoteCode = "assumed_priority"
	NoteAssumedStatus   domain.NoteCode = "assumed_status"
	NoteAbandoned       domain.NoteCode = "abandoned"
	NoteAmbiguousDate   domain.NoteCode = "ambiguous_date_kept"
	NoteAssumedDates    domain.NoteCode = "assumed_dates"
)
