package importer

import "todolist/domain"

// Why a table is refused.
const (
	// RefusedAmbiguousDate is resolved by [Options.DateOrder].
	RefusedAmbiguousDate domain.RefusalCode = "ambiguous_date"
	// RefusedNoTitleColumn is resolved by [Options.Columns].
	RefusedNoTitleColumn domain.RefusalCode = "no_title_column"
)
