package foreigndb

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"

	"github.com/ncruces/go-sqlite3"
	"github.com/ncruces/go-sqlite3/vfs/readervfs"
)

// SQLiteMark is how a SQLite file starts.
const SQLiteMark = "SQLite format 3\x00"

// Limits on a SQLite file, in bytes.
const (
	maxSQLiteMemory    = 64 << 20
	maxSQLiteValue     = 16_000_000
	maxSQLiteStatement = 100_000
)

// ErrDamaged is for a SQLite file that is corrupt, cut short or past the limits.
var ErrDamaged = errors.New("the SQLite file is damaged")

// sqliteFile trusts nothing in the file. This SQLite is translated to Go and works within one bounded block of memory,
// which exists only while the file is open. It runs none of the file's views, triggers or expressions.
type sqliteFile struct {
	name string
	conn *sqlite3.Conn
}

// OpenSQLite reads a database from a file that does not change.
func OpenSQLite(ctx context.Context, file *io.SectionReader) (Database, error) {
	if !hasWholePages(file) {
		return nil, ErrDamaged
	}
	f := &sqliteFile{name: rand.Text()}
	readervfs.Create(f.name, sized{file})
	err := guard(ctx, func() (err error) {
		f.conn, err = sqlite3.OpenContext(sqlite3.WithMaxMemory(ctx, maxSQLiteMemory), "file:"+f.name+"?vfs=reader&mode=ro&immutable=1")
		if err != nil {
			return err
		}
		f.conn.SetInterrupt(ctx)
		f.conn.Limit(sqlite3.LIMIT_LENGTH, maxSQLiteValue)
		f.conn.Limit(sqlite3.LIMIT_SQL_LENGTH, maxSQLiteStatement)
		for option, on := range map[sqlite3.DBConfig]bool{
			sqlite3.DBCONFIG_DEFENSIVE: true, sqlite3.DBCONFIG_TRUSTED_SCHEMA: false,
			sqlite3.DBCONFIG_ENABLE_VIEW: false, sqlite3.DBCONFIG_ENABLE_TRIGGER: false,
		} {
			if _, err := f.conn.Config(option, on); err != nil {
				return err
			}
		}
		return f.conn.Exec("PRAGMA cell_size_check = ON; PRAGMA temp_store = MEMORY; SELECT count(*) FROM sqlite_schema")
	})
	if err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

// hasWholePages finds a file that was cut within its last page. SQLite would read zeros in place of what is missing.
func hasWholePages(file *io.SectionReader) bool {
	var field [2]byte
	_, err := file.ReadAt(field[:], int64(len(SQLiteMark)))
	pageSize := int64(field[0])<<8 | int64(field[1])<<16 // 65,536 is written as 1.
	return err == nil && pageSize > 0 && file.Size()%pageSize == 0
}

type sized struct{ *io.SectionReader }

func (s sized) Size() (int64, error) { return s.SectionReader.Size(), nil }

// guard makes [ErrDamaged] of every failure, including the panic by which the library says that its memory is full.
func guard(ctx context.Context, step func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: %v", ErrDamaged, cause)
		}
	}()
	switch err = step(); {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	}
	return fmt.Errorf("%w: %w", ErrDamaged, err)
}

// Columns leaves out views, virtual tables and computed columns.
func (f *sqliteFile) Columns(ctx context.Context, table string) (columns []string, err error) {
	statement := "SELECT c.name FROM sqlite_schema t, pragma_table_xinfo(t.name) c " +
		"WHERE t.type = 'table' AND t.rootpage > 0 AND c.hidden = 0 AND t.name = " + sqlite3.Quote(table)
	err = f.query(ctx, statement, func(values []string) error {
		columns = append(columns, values[0])
		return nil
	})
	return columns, err
}

func (f *sqliteFile) Rows(ctx context.Context, table string, columns []string, each func([]string) error) error {
	return f.query(ctx, selectAll(table, columns, `"`)+" NOT INDEXED", each)
}

func (f *sqliteFile) query(ctx context.Context, statement string, each func([]string) error) error {
	var rows *sqlite3.Stmt
	if err := guard(ctx, func() (err error) { rows, _, err = f.conn.Prepare(statement); return err }); err != nil {
		return err
	}
	defer func() { _ = guard(ctx, rows.Close) }() // It repeats the error of the last step.
	var values []string
	for {
		values = values[:0]
		err := guard(ctx, func() error {
			if rows.Step() {
				for i := range rows.ColumnCount() {
					values = append(values, rows.ColumnText(i))
				}
			}
			return rows.Err()
		})
		if err != nil || len(values) == 0 {
			return err
		}
		if err := each(values); err != nil {
			return err
		}
	}
}

func (f *sqliteFile) Close() {
	_ = guard(context.Background(), f.conn.Close) // Nothing was written.
	readervfs.Delete(f.name)
}
