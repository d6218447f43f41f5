package views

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
