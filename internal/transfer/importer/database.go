package importer

import (
	"compress/gzip"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"todolist/domain"
	"todolist/internal/transfer/foreigndb"
)

// Limits on another program's database, in bytes.
const (
	// maxDatabaseFile is the size of a SQLite file once unpacked. Most of a large one is history, which is not read.
	maxDatabaseFile = 1_000_000_000
	// maxDatabaseText is the size of all the values that are read.
	maxDatabaseText = 2 * MaxSize
)

// Why a database is refused.
const (
	RefusedDamagedDatabase  domain.RefusalCode = "damaged_database"
	RefusedUnknownDatabase  domain.RefusalCode = "unknown_database"
	RefusedDatabaseTooLarge domain.RefusalCode = "database_too_large"
)

// NoteMissingTable quotes a table that the database lacks.
const NoteMissingTable domain.NoteCode = "missing_table"

const gzipMark = "\x1f\x8b\x08"

// IsDatabase reports whether a file starts as a SQLite file does, gzipped or not. [MaxSize] does not apply to it.
func IsDatabase(file io.ReaderAt) bool {
	var content io.Reader = io.NewSectionReader(file, 0, headSize)
	if unpacked, err := gzip.NewReader(io.NewSectionReader(file, 0, headSize)); err == nil {
		content = unpacked
	}
	start, _ := io.ReadAll(io.LimitReader(content, int64(len(foreigndb.SQLiteMark)))) // It is empty if it cannot be read.
	return string(start) == foreigndb.SQLiteMark
}

// readDatabaseFile works on a copy, since an upload is slow to read a page at a time.
func (j *job) readDatabaseFile(start []byte) error {
	var content io.Reader = io.NewSectionReader(&archiveSource{ReaderAt: j.file, opened: true}, 0, j.file.Size)
	if strings.HasPrefix(string(start), gzipMark) {
		unpacked, err := gzip.NewReader(content)
		content = &unpacking{unpacked, err}
	}
	copied, err := newSpool()
	if err != nil {
		return err
	}
	defer copied.discard()
	size, err := io.Copy(copied, io.LimitReader(cancellable{j.ctx, content}, maxDatabaseFile+1))
	if err != nil {
		return err
	} else if size > maxDatabaseFile {
		return refuse(0, RefusedDatabaseTooLarge, "")
	}
	db, err := foreigndb.OpenSQLite(j.ctx, io.NewSectionReader(copied, 0, size))
	if err == nil {
		defer db.Close()
		err = readKanboard(j, db)
	}
	if errors.Is(err, foreigndb.ErrDamaged) {
		return refuse(0, RefusedDamagedDatabase, "")
	}
	return err
}

// tableSource reads tables within the limits.
type tableSource struct {
	*job
	db   foreigndb.Database
	size int
}

// dbRow holds a row's values by column. One that this version of the table lacks is empty.
type dbRow map[string]loose

// hasColumns takes names that are separated by spaces.
func (s *tableSource) hasColumns(table, columns string) (bool, error) {
	present, err := s.db.Columns(s.ctx, table)
	return !slices.ContainsFunc(strings.Fields(columns), func(c string) bool { return !slices.Contains(present, c) }), err
}

// each reads those of the columns that the table has, and reports a table that has none. The row is used again.
func (s *tableSource) each(table, columns string, visit func(dbRow) error) error {
	present, err := s.db.Columns(s.ctx, table)
	if err != nil {
		return err
	}
	wanted := slices.DeleteFunc(strings.Fields(columns), func(c string) bool { return !slices.Contains(present, c) })
	if len(wanted) == 0 {
		s.note(0, NoteMissingTable, table)
		return nil
	}
	row, count := dbRow{}, 0
	return s.db.Rows(s.ctx, table, wanted, func(values []string) error {
		for i, value := range values {
			row[wanted[i]], s.size = loose(value), s.size+len(value)
		}
		if count++; count > maxHeld {
			return refuse(0, RefusedTooManyParts, strconv.Itoa(maxHeld))
		} else if s.size > maxDatabaseText {
			return refuse(0, RefusedDatabaseTooLarge, "")
		}
		return visit(row)
	})
}

func (r dbRow) text(column string) string {
	return r[column].String()
}
