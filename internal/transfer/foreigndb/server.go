package foreigndb

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/go-sql-driver/mysql"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
)

var postgresSchemes = []string{"postgres", "postgresql"}

var errNotPostgres = errors.New("the address is not one such as postgres://user:password@host:5432/database; " +
	"the special characters of a password must be URL-encoded, such as %2F for /")

// server is a read-only transaction on PostgreSQL or MySQL.
type server struct {
	pool *sql.DB
	tx   *sql.Tx
	// quote goes around a name, and columnsQuery lists the columns of the table that is its parameter.
	quote, columnsQuery string
}

// IsAddress reports whether a text starts as the address of a PostgreSQL or MySQL database does.
func IsAddress(text string) bool {
	scheme, _, found := strings.Cut(text, "://")
	return found && (slices.Contains(postgresSchemes, scheme) || slices.Contains(mysqlSchemes, scheme))
}

// Connect dials an address, so it is only for what the operator types. Its errors never show the password.
func Connect(ctx context.Context, address string) (Database, error) {
	if scheme, _, _ := strings.Cut(address, "://"); slices.Contains(postgresSchemes, scheme) {
		return connectPostgres(ctx, address)
	}
	return connectMySQL(ctx, address)
}

func connectPostgres(ctx context.Context, address string) (Database, error) {
	config, err := pgx.ParseConfig(address)
	// A password with a bare / or @ spills into the other parts, which errors quote.
	if err != nil || strings.Contains(config.Database+config.Host, "@") || strings.Contains(address, "#") {
		return nil, errNotPostgres
	}
	s := &server{
		pool: stdlib.OpenDB(*config), quote: `"`,
		columnsQuery: "SELECT attname::text FROM pg_attribute WHERE attrelid = to_regclass(quote_ident($1)) AND attnum > 0 AND NOT attisdropped",
	}
	if err := s.begin(ctx); err != nil {
		return nil, fmt.Errorf("cannot use PostgreSQL: %w", err)
	}
	return s, nil
}

func connectMySQL(ctx context.Context, address string) (Database, error) {
	config, err := ParseMySQLAddress(address)
	if err != nil {
		return nil, fmt.Errorf("the address %w", err)
	}
	// The server must wait while a batch is being stored.
	config.Params = map[string]string{"net_write_timeout": "3600"}
	connector, err := mysql.NewConnector(config)
	if err != nil {
		return nil, fmt.Errorf("the address %w", ErrMySQLParameter)
	}
	s := &server{
		pool: sql.OpenDB(connector), quote: "`",
		columnsQuery: "SELECT column_name FROM information_schema.columns WHERE table_schema = DATABASE() AND table_name = ?",
	}
	if err := s.begin(ctx); err != nil {
		return nil, fmt.Errorf("cannot use MySQL at %s: %s", config.Addr, ExplainMySQL(config, err))
	}
	return s, nil
}

func (s *server) begin(ctx context.Context) error {
	// Another kind of server may never say a word.
	greeting, cancel := context.WithTimeout(ctx, ConnectTimeout)
	defer cancel()
	err := s.pool.PingContext(greeting)
	if err == nil {
		s.tx, err = s.pool.BeginTx(ctx, &sql.TxOptions{Isolation: sql.LevelRepeatableRead, ReadOnly: true})
	}
	if err != nil {
		_ = s.pool.Close()
	}
	return err
}

func (s *server) Columns(ctx context.Context, table string) (columns []string, err error) {
	err = s.query(ctx, table, 1, func(values []string) error {
		columns = append(columns, values[0])
		return nil
	}, s.columnsQuery, table)
	return columns, err
}

func (s *server) Rows(ctx context.Context, table string, columns []string, each func([]string) error) error {
	return s.query(ctx, table, len(columns), each, selectAll(table, columns, s.quote))
}

func (s *server) query(ctx context.Context, table string, width int, each func([]string) error, statement string, args ...any) error {
	failed := func(err error) error { return fmt.Errorf("cannot read the table %s: %w", table, err) }
	rows, err := s.tx.QueryContext(ctx, statement, args...)
	if err != nil {
		return failed(err)
	}
	defer func() { _ = rows.Close() }()
	cells, targets, values := make([]sql.NullString, width), make([]any, width), make([]string, width)
	for i := range cells {
		targets[i] = &cells[i]
	}
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return failed(err)
		}
		for i, cell := range cells {
			values[i] = cell.String
		}
		if err := each(values); err != nil {
			return err
		}
	}
	if err := rows.Err(); err != nil {
		return failed(err)
	}
	return nil
}

func (s *server) Close() {
	// Nothing was written, so nothing can be lost.
	_, _ = s.tx.Rollback(), s.pool.Close()
}
