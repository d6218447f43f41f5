// Package foreigndb reads whole tables from another program's database: a SQLite file, or a PostgreSQL or MySQL
// server. It never writes there.
package foreigndb

import (
	"context"
	"strings"
)

// Database is one unchanging state of a database. Names of tables and columns come from the code, never from input.
type Database interface {
	// Columns is empty if there is no such table.
	Columns(ctx context.Context, table string) ([]string, error)
	// Rows gives the values of those columns as text, in no particular order. NULL is empty.
	// The slice is valid until each returns. An error from each is returned as it is.
	Rows(ctx context.Context, table string, columns []string, each func(values []string) error) error
	Close()
}

// selectAll is the statement that reads the columns, whose names are put between two quotes.
func selectAll(table string, columns []string, quote string) string {
	return "SELECT " + quote + strings.Join(columns, quote+", "+quote) + quote + " FROM " + quote + table + quote
}
