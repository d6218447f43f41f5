package store

import (
	"context"
	"database/sql/driver"
	"io"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgtype"
	"github.com/jackc/pgx/v5/stdlib"
)

// maxPrepared bounds the memory that plans take in PostgreSQL. A connection that has more is replaced.
const maxPrepared = 100

// call has a [connection] run a statement as a prepared one. It travels in the context, since bun would write
// arguments into the SQL.
type call struct {
	args []any
	// later holds the statement back, to be sent with the next. That one is sure to come only in a transaction.
	later bool
}

type callKey struct{}

func withCall(ctx context.Context, c call) context.Context {
	return context.WithValue(ctx, callKey{}, c)
}

// connector makes the pool's connections.
type connector struct{ driver.Connector }

func (c connector) Connect(ctx context.Context) (driver.Conn, error) {
	conn, err := c.Connector.Connect(ctx)
	if err != nil {
		return nil, err
	}
	return &connection{pgxConn: conn.(*stdlib.Conn), prepared: map[string]*pgconn.StatementDescription{}}, nil
}

type pgxConn = stdlib.Conn

// connection is pgx's, with two savings that bun has no way to ask for: statements that are prepared, and several
// of them in one message. Planning and the round trip each cost more than running most statements does.
type connection struct {
	*pgxConn
	prepared map[string]*pgconn.StatementDescription
	encoder  pgx.ExtendedQueryBuilder
	// held are the statements that are still to be sent, or nil.
	held *pgconn.Batch
	// spoiled is set once a prepared statement is found to be of no more use.
	spoiled bool
}

func (c *connection) ExecContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Result, error) {
	result, err := c.run(ctx, query)
	switch {
	case err != nil:
		return nil, err
	case result == nil:
		return c.pgxConn.ExecContext(ctx, query, args)
	}
	return driver.RowsAffected(result.CommandTag.RowsAffected()), nil
}

func (c *connection) QueryContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Rows, error) {
	result, err := c.run(ctx, query)
	switch {
	case err != nil:
		return nil, err
	case result == nil:
		return c.pgxConn.QueryContext(ctx, query, args)
	}
	return &readRows{result: result, types: c.Conn().TypeMap()}, nil
}

// ResetSession comes before each use of a pooled connection.
func (c *connection) ResetSession(ctx context.Context) error {
	if c.held != nil || c.spoiled || len(c.prepared) > maxPrepared {
		return driver.ErrBadConn
	}
	return c.pgxConn.ResetSession(ctx)
}

// run returns the result of a [call]. For any other statement it clears the way, and returns nil.
func (c *connection) run(ctx context.Context, query string) (*pgconn.Result, error) {
	asked, isCall := ctx.Value(callKey{}).(call)
	if isCall {
		if err := c.hold(ctx, query, asked.args); err != nil {
			return nil, retryable(err)
		}
	}
	if asked.later {
		return &pgconn.Result{}, nil
	}
	if c.held == nil {
		return nil, nil
	}
	batch := c.held
	c.held = nil
	results, err := c.Conn().PgConn().ExecBatch(ctx, batch).ReadAll()
	if state := sqlState(err); state == planOutdated || state == planUnknown {
		c.spoiled = true
	}
	if err != nil || !isCall {
		return nil, retryable(err)
	}
	last := results[len(results)-1]
	// That is how PostgreSQL answers the COMMIT of a transaction in which a statement has failed.
	if last.CommandTag.String() == "ROLLBACK" {
		return nil, pgx.ErrTxCommitRollback
	}
	return last, nil
}

func (c *connection) hold(ctx context.Context, query string, args []any) (err error) {
	statement := c.prepared[query]
	if statement == nil {
		if statement, err = c.Conn().Prepare(ctx, query, query); err != nil {
			return err
		}
		c.prepared[query] = statement
	}
	if err := c.encoder.Build(c.Conn().TypeMap(), statement, args); err != nil {
		return err
	}
	if c.held == nil {
		c.held = &pgconn.Batch{}
	}
	c.held.ExecStatement(statement, c.encoder.ParamValues, c.encoder.ParamFormats, nil)
	return nil
}

// retryable lets the pool try another connection if nothing was sent on this one.
func retryable(err error) error {
	if pgconn.SafeToRetry(err) {
		return driver.ErrBadConn
	}
	return err
}

// readRows serves a result that has been read whole.
type readRows struct {
	result *pgconn.Result
	types  *pgtype.Map
}

func (r *readRows) Columns() []string {
	return convert(r.result.FieldDescriptions, func(f *pgconn.FieldDescription) string { return f.Name })
}

func (r *readRows) Next(into []driver.Value) (err error) {
	if len(r.result.Rows) == 0 {
		return io.EOF
	}
	for i, text := range r.result.Rows[0] {
		field := r.result.FieldDescriptions[i]
		switch kind, known := r.types.TypeForOID(field.DataTypeOID); {
		case text == nil:
			into[i] = nil
		case !known:
			into[i] = string(text)
		default:
			if into[i], err = kind.Codec.DecodeDatabaseSQLValue(r.types, field.DataTypeOID, field.Format, text); err != nil {
				return err
			}
		}
	}
	r.result.Rows = r.result.Rows[1:]
	return nil
}

func (*readRows) Close() error { return nil }
