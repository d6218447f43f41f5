package store

import (
	"context"
	"fmt"
	"reflect"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"
	"github.com/uptrace/bun/schema"
)

// prepared is a statement that each [connection] parses and plans once. Its parameters are $1, $2 and so on.
// It is for the statements that nearly every request sends, and whose best plan is the same for any values.
type prepared string

// composer writes such statements ahead of their use. It has no connection.
var composer = bun.NewDB(nil, dialect{pgdialect.New()})

// query runs a prepared statement and scans its rows.
func (s *Store) query(ctx context.Context, into any, statement prepared, args ...any) error {
	return s.db.NewRaw(string(statement)).Scan(withCall(ctx, call{args: args}), into)
}

// write runs a prepared statement that has no result. Within an action it goes with the next statement,
// which then reports its error.
func (s *Store) write(ctx context.Context, statement prepared, args ...any) error {
	return s.exec(withCall(ctx, call{args: args, later: s.inAction}), string(statement))
}

// columns are some of those of the row type R. They give a prepared statement its SQL and its arguments.
type columns[R any] []*schema.Field

func columnsNamed[R any](names ...string) columns[R] {
	table := composer.Table(reflect.TypeFor[R]())
	return convert(names, func(name *string) *schema.Field { return table.FieldMap[*name] })
}

// dataColumns are all the columns but the primary key.
func dataColumns[R any]() columns[R] {
	return composer.Table(reflect.TypeFor[R]()).DataFields
}

// insert is the statement that adds a row to the table.
func (c columns[R]) insert(table string) prepared {
	names, parameters := c.lists()
	return prepared(fmt.Sprintf("INSERT INTO %s (%s) VALUES (%s)", table, names, parameters))
}

// update is the statement that changes a row of the table. The row's id is its last parameter.
func (c columns[R]) update(table string) prepared {
	names, parameters := c.lists()
	return prepared(fmt.Sprintf("UPDATE %s SET (%s) = ROW(%s) WHERE id = $%d", table, names, parameters, len(c)+1))
}

func (c columns[R]) lists() (names, parameters []byte) {
	for i, field := range c {
		names, parameters = append(append(names, ", "...), field.SQLName...), fmt.Appendf(parameters, ", $%d", i+1)
	}
	return names[2:], parameters[2:]
}

// of gives a row's values.
func (c columns[R]) of(row *R) []any {
	fields := reflect.ValueOf(row).Elem()
	return convert(c, func(field **schema.Field) any {
		if (*field).NullZero && (*field).HasZeroValue(fields) {
			return nil
		}
		return (*field).Value(fields).Interface()
	})
}
