package importer

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"regexp"
	"strconv"
	"strings"

	"todolist/domain"
)

// Why a file of any format is refused.
const (
	RefusedTooLarge        domain.RefusalCode = "too_large"
	RefusedEmpty           domain.RefusalCode = "empty"
	RefusedBinary          domain.RefusalCode = "binary"
	RefusedSQLDump         domain.RefusalCode = "sql_dump"
	RefusedUnknownFormat   domain.RefusalCode = "unknown_format"
	RefusedUnknownEncoding domain.RefusalCode = "unknown_encoding"
	RefusedOtherEncoding   domain.RefusalCode = "other_encoding"
	RefusedMixedEncoding   domain.RefusalCode = "mixed_encoding"
	// RefusedUntitled is for a file most of whose tasks have no title: it is not what it was taken for.
	RefusedUntitled domain.RefusalCode = "untitled"
)

// What any format can report. The value is the text at fault, which the reader also keeps in the content.
const (
	NoteUnreadDate     domain.NoteCode = "unread_date"
	NoteUnreadRepeat   domain.NoteCode = "unread_repeat"
	NoteUnreadPriority domain.NoteCode = "unread_priority"
)

// NoteUndecoded is for a line with bytes that the file's encoding does not have. It has no value.
const NoteUndecoded domain.NoteCode = "undecoded"

// startSize is how much of a file its encoding is first told from, in bytes.
const startSize = 4096

// headSize is how much of the decoded text a format is told from, in bytes.
const headSize = 64 << 10

// format is a kind of text file. detect is given the start of the text, which may end in mid-character.
type format struct {
	Format
	detect func(j *job, head string) bool
	read   func(j *job) error
}

// formats are tried in order: the first that detects the text reads it. todo.txt comes before the tables when
// every line has its syntax, and again last, for plain lines.
var formats = []format{
	// Text with a syntax of its own.
	{FormatJSON, isJSON, readJSON},
	{FormatICal, isICal, readICal},
	{FormatChecklist, isChecklist, readChecklist},
	{FormatTodoTxt, isSurelyTodoTxt, readTodoTxt},

	// Tables.
	tableFormat(Todoist),
	tableFormat(TickTick),
	tableFormat(Spreadsheet),

	// Lines of text.
	{FormatTodoTxt, isTodoTxt, readTodoTxt},
}

// sqlDump is the start of a database's dump: comments, then one of MySQL's conditional comments or a statement.
var sqlDump = regexp.MustCompile(`^(?:\s|(?:--|#).*\n|/\*\s[^*]*\*/)*` +
	`(?:/\*M?!\d{5}|(?:(?:CREATE|DROP) (?:TABLE|DATABASE)|INSERT INTO|SET|USE) .*[;(]\r?(?:\n|$))`)

// Read tells the file's format and gives its tasks to the sink.
// An error is a [*domain.ImportRefusal], or comes from the sink, the context, the file's ReadAt or its Database.
func Read(ctx context.Context, file File, o Options, sink Sink) (Summary, error) {
	j := &job{Options: o, ctx: ctx, file: file, sink: sink}
	err := j.run()
	if err == nil && 2*j.untitled > j.tasks {
		err = refuse(j.firstUntitled, RefusedUntitled, strconv.Itoa(j.untitled)+"/"+strconv.Itoa(j.tasks))
	}
	if err != nil && ctx.Err() != nil {
		// A parser may have taken the interrupted read for a broken file.
		err = ctx.Err()
	}
	return j.summary, err
}

func (j *job) run() error {
	if j.file.Database != nil {
		return readKanboard(j, j.file.Database)
	}
	start, err := io.ReadAll(io.LimitReader(j.raw(), startSize))
	if err != nil {
		return err
	}
	if IsArchive(j.file) {
		return j.readArchive()
	}
	if IsDatabase(j.file) {
		return j.readDatabaseFile(start)
	}
	if j.own = IsOwnExport(j.file); j.file.Size > MaxSize && !j.own {
		return tooLarge()
	}
	// A dump is told before its encoding, which would be a vain thing to ask for.
	if sqlDump.Match(bytes.TrimPrefix(start, []byte("\ufeff"))) {
		return refuse(0, RefusedSQLDump, "")
	}
	if err := j.chooseEncoding(start); err != nil {
		return err
	}
	decoded, err := io.ReadAll(io.LimitReader(j.text(), headSize))
	if err != nil {
		return err
	}
	head := string(decoded)
	switch {
	case j.isBinary(head):
		return refuse(0, RefusedBinary, "")
	case strings.Trim(head, " \t\r\n\x1a") == "" && len(head) < headSize:
		return refuse(0, RefusedEmpty, "")
	}
	for _, f := range formats {
		if f.detect(j, head) {
			j.summary.Format = f.Format
			if err := f.read(j); err != nil {
				return err
			}
			return j.noteUndecoded()
		}
	}
	return refuse(0, RefusedUnknownFormat, "")
}

// countUntitled counts a task that the file gives no title.
func (j *job) countUntitled(line int) {
	j.untitled++
	j.firstUntitled = cmp.Or(j.firstUntitled, line)
}

func tooLarge() error {
	return refuse(0, RefusedTooLarge, strconv.Itoa(MaxSize/1_000_000))
}

func refuse(line int, code domain.RefusalCode, value string) error {
	return &domain.ImportRefusal{Line: line, Code: code, Value: excerpt(value)}
}

// note reports something that could not be carried over as it was.
func (j *job) note(line int, code domain.NoteCode, value string) {
	j.sink.Note(domain.ImportNote{Line: line, Code: code, Value: excerpt(value)})
}

// excerpt is enough of a value to find it in the file, on one line. It does not hold on to the value's memory.
func excerpt(value string) string {
	const most = 200
	count := 0
	for at := range value {
		if count++; count > most {
			value = value[:at] + "…"
			break
		}
	}
	return strings.Clone(domain.MakeStorable(domain.CleanLine(value)))
}
