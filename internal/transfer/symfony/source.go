// Package symfony reads the accounts and tasks of the Symfony application from its MySQL or MariaDB database.
// It never writes there. Whatever it has to change or leave behind, it says in a [Note].
package symfony

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"

	"github.com/go-sql-driver/mysql"

	"todolist/internal/transfer/foreigndb"
)

// Options say how to read the database.
type Options struct {
	// Zone is that of its times, which carry none.
	Zone *time.Location
	// Now stands in for a time that it lacks.
	Now time.Time
	// Report is given each note as it arises.
	Report func(Note)
}

// Note is something that could not be carried over as it was.
type Note struct {
	// Subject names a row by its id in the Symfony database, as "task 40", or a table.
	Subject string
	Text    string
}

func (n Note) String() string { return n.Subject + ": " + n.Text }

// noter reports on one subject. Users' text is formatted with %q, which keeps it from driving a terminal.
type noter func(format string, args ...any)

func (o Options) about(kind string, name any) noter {
	return func(format string, args ...any) {
		o.Report(Note{Subject: fmt.Sprint(kind, " ", name), Text: fmt.Sprintf(format, args...)})
	}
}

// Source is one read-only snapshot of the database.
type Source struct {
	options      Options
	pool         *sql.DB
	conn         *sql.Conn
	users, tasks table
	// others are the names of the tables that are not read.
	others []string
}

// Open connects and takes the snapshot. Its errors never show the password.
func Open(ctx context.Context, url string, options Options) (*Source, error) {
	config, err := foreigndb.ParseMySQLAddress(url)
	if err != nil {
		return nil, fmt.Errorf("--from %w", err)
	}
	connector, err := mysql.NewConnector(config)
	if err != nil {
		return nil, fmt.Errorf("--from %w", foreigndb.ErrMySQLParameter)
	}
	s := &Source{options: options, pool: sql.OpenDB(connector)}
	// The driver's own timeout ends with the dialling, and another kind of server may never say a word.
	greeting, cancel := context.WithTimeout(ctx, foreigndb.ConnectTimeout)
	defer cancel()
	if s.conn, err = s.pool.Conn(greeting); err != nil {
		return nil, errors.Join(fmt.Errorf("cannot use MySQL at %s: %s; check --from", config.Addr, foreigndb.ExplainMySQL(config, err)), s.pool.Close())
	}
	if err := s.begin(ctx); err != nil {
		s.Close()
		return nil, fmt.Errorf("cannot read the database %q: %w", config.DBName, err)
	}
	return s, nil
}

func (s *Source) begin(ctx context.Context) error {
	for _, statement := range []string{
		// Some modes hide AUTO_INCREMENT, and the server must wait while a batch is being stored.
		"SET SESSION sql_mode = '', net_write_timeout = 3600",
		"SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ",
		"START TRANSACTION WITH CONSISTENT SNAPSHOT, READ ONLY",
	} {
		if _, err := s.conn.ExecContext(ctx, statement); err != nil {
			return err
		}
	}
	return s.inspect(ctx)
}

// Close ends the snapshot. Nothing was written, so nothing can be lost.
func (s *Source) Close() {
	_ = s.conn.Close()
	_ = s.pool.Close()
}

// each streams a query's rows into the targets, calling visit after each.
func (s *Source) each(ctx context.Context, query string, targets []any, visit func() error) error {
	rows, err := s.conn.QueryContext(ctx, query)
	if err != nil {
		return err
	}
	defer func() { _ = rows.Close() }()
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		if err := visit(); err != nil {
			return err
		}
	}
	return rows.Err()
}
