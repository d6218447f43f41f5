package views

import "todolist/domain"

// Former names.
//
// Deprecated: Use [OperationName] and [DiscardUpload].
const (
	StepName    = OperationName
	DiscardStep = DiscardUpload
)

// BoardPage is a former name.
//
// Deprecated: Use [TaskListPage].
func BoardPage(v *Viewer, list List, pane *Pane) Page {
	return TaskListPage(v, list, pane)
}

// ImportPage is the import's page without the past imports.
//
// Deprecated: Use [ImportsPage].
func ImportPage(v *Viewer, upload *domain.Upload, f Form) Page {
	return ImportsPage(v, upload, nil, f)
}
