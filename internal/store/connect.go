package store

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"strconv"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

const (
	connectTimeout = 5 * time.Second
	oldestMajor    = 15
)

func parseURL(url string) (*pgx.ConnConfig, error) {
	config, err := pgx.ParseConfig(url)
	if err != nil {
		return nil, errors.New("DATABASE_URL is not a PostgreSQL address such as postgresql://user:password@host:5432/database")
	}
	// Doctrine's parameters mean nothing to PostgreSQL, which would refuse them.
	delete(config.RuntimeParams, "serverVersion")
	delete(config.RuntimeParams, "charset")
	// bun writes arguments into the SQL itself, so there is nothing to prepare.
	config.DefaultQueryExecMode = pgx.QueryExecModeSimpleProtocol
	config.StatementCacheCapacity = 32 // Each plan takes memory in PostgreSQL.
	if config.ConnectTimeout == 0 {
		config.ConnectTimeout = connectTimeout
		// Behind a Unix socket, a database that has gone refuses at once, so one that is silent is only slow.
		// The embedded one is silent whenever its disk stalls: each new connection writes to a mapped file first.
		if network, _ := pgconn.NetworkAddress(config.Host, config.Port); network == "unix" {
			config.ConnectTimeout = slowConnectTimeout
		}
	}
	config.AfterConnect = applySettings(config.RuntimeParams["search_path"], config.ConnectTimeout)
	delete(config.RuntimeParams, "search_path")
	delete(config.RuntimeParams, "timezone") // PGTZ may name a zone that the server lacks.
	return config, nil
}

// probe says in plain words why the database cannot be used.
func probe(ctx context.Context, config *pgx.ConnConfig) error {
	where := net.JoinHostPort(config.Host, strconv.Itoa(int(config.Port)))
	// It sets nothing, since a pooler in the wrong mode would pass the settings on to other programs.
	config = config.Copy()
	config.AfterConnect, config.DefaultQueryExecMode = nil, pgx.QueryExecModeExec
	conn, err := connectSlowly(ctx, boundFirstReply(config))
	if err != nil {
		return fmt.Errorf("cannot use PostgreSQL at %s: %s; check DATABASE_URL", where, refusal(config, err))
	}
	defer func() { _ = conn.Close(ctx) }()

	ctx, cancel := context.WithTimeout(ctx, config.ConnectTimeout)
	defer cancel()
	var version int
	var encoding, replicationRole string
	err = conn.QueryRow(ctx, `SELECT current_setting('server_version_num')::int, current_setting('server_encoding'),
		current_setting('session_replication_role')`).Scan(&version, &encoding, &replicationRole)
	if err == nil {
		err = requireOwnSession(ctx, conn)
	}
	switch {
	case pgconn.Timeout(err):
		return fmt.Errorf("cannot use PostgreSQL at %s: it takes connections but answers no query; if it is a pooler, its pool may be full", where)
	case err != nil:
		return fmt.Errorf("cannot use PostgreSQL at %s: %w", where, err)
	case version/10000 < oldestMajor:
		return fmt.Errorf("the PostgreSQL at %s is version %d, and todolist needs %d or later", where, version/10000, oldestMajor)
	case encoding != "UTF8":
		return fmt.Errorf("the database %q is encoded in %s; create it with ENCODING 'UTF8'", config.Database, encoding)
	case replicationRole == "replica":
		return fmt.Errorf("session_replication_role is replica for user %q, which turns off triggers and foreign keys; reset it", config.User)
	}
	return nil
}

func refusal(config *pgx.ConnConfig, err error) string {
	switch sqlState(err) {
	case invalidPassword:
		return fmt.Sprintf("it refuses the password of user %q", config.User)
	case unknownDatabase:
		return fmt.Sprintf("it has no database named %q", config.Database)
	}
	if pgErr, ok := errors.AsType[*pgconn.PgError](err); ok {
		return pgErr.Message
	}
	if _, ok := errors.AsType[*net.DNSError](err); ok {
		return "no host has that name"
	}
	if opErr, ok := errors.AsType[*net.OpError](err); ok && opErr.Op == "dial" || pgconn.Timeout(err) || errors.Is(err, os.ErrDeadlineExceeded) {
		return "nothing answers there"
	}
	return "what answers there is not PostgreSQL, or its TLS does not match sslmode"
}
