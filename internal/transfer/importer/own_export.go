package importer

import (
	"io"
	"regexp"

	"todolist/internal/transfer/taskfile"
)

// ownStarts are how the product's exports start: JSON, iCalendar, CSV and todo.txt. Each is read one task at a time.
var ownStarts = regexp.MustCompile(`^\x{feff}?(?:` +
	`\s*\{\s*"format"\s*:\s*"` + taskfile.JSONFormat + `"` +
	`|BEGIN:VCALENDAR\r?\n(?:.*\n){0,5}PRODID:` + regexp.QuoteMeta(taskfile.ProductID) +
	`|Tit(?:le|re)[,;].*[,;]Markdown[,;]UID(?:[,;].*)?\r?\n` +
	`|(?:x |\([A-C]\) )?\d{4}-\d\d-\d\d )`)

// IsOwnExport reports whether a file starts as the product's exports do.
func IsOwnExport(file io.ReaderAt) bool {
	start := make([]byte, 4096)
	n, _ := file.ReadAt(start, 0) // A file that cannot be read fails again when it is imported.
	return ownStarts.Match(start[:n])
}
