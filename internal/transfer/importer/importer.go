// Package importer reads tasks from the files of other programs, and from the product's own exports.
// It streams, and never touches the product's database.
package importer

import (
	"archive/zip"
	"context"
	"io"
	"io/fs"
	"time"

	"golang.org/x/text/encoding"

	"todolist/domain"
	"todolist/internal/transfer/foreigndb"
)

// MaxSize is the largest file from another program, in bytes. The product's own exports may have any size.
const MaxSize = 100_000_000

// MaxUpload is the largest file that the page takes, in bytes. It holds the largest task twice over, in any format.
const MaxUpload = 250_000_000

// File is what to read. It can be read more than once.
type File struct {
	io.ReaderAt
	Size int64
	// Name is only a hint: the format is told from the content.
	Name string
	// Database, unless nil, is Kanboard's, and is read in place of the content. Folder, unless nil, holds its attachments.
	// Only the command line sets them.
	Database foreigndb.Database
	Folder   fs.FS
}

// Format is a kind of file. Each has a name under "format_name" in the catalogues.
type Format string

// DateOrder settles dates such as 03/04/2031 when the file does not.
type DateOrder string

// The orders. Empty leaves it to the file.
const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
)

// PriorityOrder says which way a spreadsheet's numbered priorities run.
type PriorityOrder string

// The orders. Empty leaves it to the file, or else takes 1 for the highest and reports it.
const (
	OneIsHighest PriorityOrder = "1-high"
	OneIsLowest  PriorityOrder = "1-low"
)

// Column is what a spreadsheet's column holds. Each has a name under "column" in the catalogues.
type Column string

// Options are what the user can say about a file.
type Options struct {
	// Now is the present, in the zone that applies where the file gives none.
	Now time.Time
	// Language is tried first for dates in words.
	Language      string
	DateOrder     DateOrder
	PriorityOrder PriorityOrder
	// Encoding names the code page of a file that is not Unicode. Empty is Windows-1252.
	Encoding string
	// Columns, unless nil, says what each column of a spreadsheet holds, in place of its header.
	Columns []Column
}

// Sink takes what is read, in the file's order. An error from Task ends the reading.
type Sink interface {
	Task(domain.Record) error
	Note(domain.ImportNote)
}

// Summary describes a file. It is filled in as far as possible even when the file is refused.
type Summary struct {
	Format Format
	// Encoding is the one that the options name or that was assumed. It is empty if the file itself settles it.
	Encoding string
	// Header and Columns are a spreadsheet's column names, and what each was taken to hold.
	Header  []string
	Columns []Column
}

// job is one reading of one file.
type job struct {
	Options
	ctx     context.Context
	file    File
	sink    Sink
	summary Summary
	// entry is the part of an archive that is read in place of the file, if any.
	entry *zip.File
	// own is whether the file starts as the product's exports do.
	own bool
	// encoding is nil for UTF-8.
	encoding encoding.Encoding
	// table is the text read as a table, once a format has asked.
	table *table
	// tasks counts what was read as a task, and untitled those of them that had no title, the first on firstUntitled.
	tasks, untitled, firstUntitled int
}
