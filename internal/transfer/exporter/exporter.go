// Package exporter writes tasks in formats that other programs read. It streams, and touches no database.
package exporter

import (
	"iter"
	"time"

	"todolist/domain"
)

// Records yields the tasks to write. An error ends the export.
type Records = iter.Seq2[domain.Record, error]

// Options are who an export is for.
type Options struct {
	// Now is the present, in the reader's zone.
	Now time.Time
	// Language chooses a spreadsheet's headers and separator.
	Language string
	// Title names a calendar.
	Title string
	// Link, if set, returns the address of the task with that ID.
	Link func(id int64) string
}
