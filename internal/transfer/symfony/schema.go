package symfony

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// table is one of the two that are read.
type table struct {
	name string
	// required are the columns of the 3.1 schema, and optional those that 6.1 added.
	required, optional []string

	columns []string
	engine  string
	rows    int
	// next is above every id that the table has ever given.
	next int64
}

// bookkeeping are Doctrine's own tables, which hold nothing of the users'.
var bookkeeping = []string{"doctrine_migration_versions", "migration_versions"}

var tableOptions = regexp.MustCompile(`(?m)^\) ENGINE=(\w+)(?: AUTO_INCREMENT=(\d+))?`)

func (s *Source) inspect(ctx context.Context) error {
	s.users = table{
		name: "user", required: []string{"id", "username", "password", "email"},
		optional: []string{"roles", "created_at", "updated_at"},
	}
	s.tasks = table{
		name: "task", required: []string{"id", "created_at", "title", "content", "is_done"},
		optional: []string{"owner_id", "updated_at", "done_at"},
	}
	columns := map[string][]string{}
	var name, column string
	err := s.each(ctx, `SELECT table_name, lower(column_name) FROM information_schema.columns
		WHERE table_schema = database() ORDER BY table_name, ordinal_position`, []any{&name, &column}, func() error {
		if columns[name] == nil && name != s.users.name && name != s.tasks.name && !slices.Contains(bookkeeping, name) {
			s.others = append(s.others, name)
		}
		columns[name] = append(columns[name], column)
		return nil
	})
	if err != nil {
		return err
	}
	for _, t := range []*table{&s.users, &s.tasks} {
		if t.columns = columns[t.name]; t.columns == nil {
			return fmt.Errorf("it has no table named %s, so it is not the Symfony application's", t.name)
		}
		for _, column := range t.required {
			if !slices.Contains(t.columns, column) {
				return fmt.Errorf("its table %s has no column %s, so it is not the Symfony application's", t.name, column)
			}
		}
		if err := s.measure(ctx, t); err != nil {
			return err
		}
	}
	return nil
}

// measure takes AUTO_INCREMENT from the table's definition: MySQL 8 caches the one in information_schema for a day.
func (s *Source) measure(ctx context.Context, t *table) error {
	err := s.conn.QueryRowContext(ctx, "SELECT count(*), greatest(coalesce(max(id), 0), 0) + 1 FROM `"+t.name+"`").Scan(&t.rows, &t.next)
	if err != nil {
		return err
	}
	var name, definition string
	if err := s.conn.QueryRowContext(ctx, "SHOW CREATE TABLE `"+t.name+"`").Scan(&name, &definition); err != nil {
		return err
	}
	if match := tableOptions.FindStringSubmatch(definition); match != nil {
		next, _ := strconv.ParseInt(match[2], 10, 64) // A table that has had no row shows none.
		t.engine, t.next = match[1], max(t.next, next)
	}
	return nil
}

// column is the SQL that reads an optional column, as NULL where the table lacks it.
func (t *table) column(name string) string {
	if slices.Contains(t.columns, name) {
		return name
	}
	return "NULL"
}

// keepID returns the id, or a new one if no address could name it.
func (t *table) keepID(id int64, note noter) int64 {
	if id > 0 {
		return id
	}
	note("ids begin at 1, so its id is now %d", t.next)
	t.next++
	return t.next - 1
}

func (s *Source) noteSchema() {
	for _, t := range []*table{&s.users, &s.tasks} {
		note := s.options.about("table", t.name)
		for _, column := range t.columns {
			if !slices.Contains(t.required, column) && !slices.Contains(t.optional, column) {
				note("the column %q is not imported", column)
			}
		}
		if !strings.EqualFold(t.engine, "InnoDB") {
			note("its engine, %s, keeps no snapshot, so the application must be stopped during the import", t.engine)
		}
	}
	for _, name := range s.others {
		s.options.about("table", strconv.Quote(name))("it is not imported")
	}
}

// Schema names the version of the application that the tables look like.
func (s *Source) Schema() string {
	if slices.Contains(s.users.columns, "roles") || slices.Contains(s.tasks.columns, "owner_id") {
		return "6.1"
	}
	return "3.1"
}

// TaskCount is the number of tasks in the snapshot.
func (s *Source) TaskCount() int { return s.tasks.rows }

// NextIDs are the lowest ids that no user and no task has had. Ask once everything has been read.
func (s *Source) NextIDs() (user, task int64) { return s.users.next, s.tasks.next }
