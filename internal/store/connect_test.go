package store_test

import (
	"io"
	"net"
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"todolist/internal/store"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/pgtest"
	"todolist/migrations"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

func open(t *testing.T, address string) *store.Store {
	t.Helper()
	db := apptest.Must(store.Open(t.Context(), address))(t)
	t.Cleanup(func() { _ = db.Close() })
	return db
}

func migrated(t *testing.T, address string) *store.Store {
	t.Helper()
	db := open(t, address)
	apptest.Check(t, db.Migrate(t.Context(), migrations.Files))
	return db
}

func connect(t *testing.T, address string) *pgx.Conn {
	t.Helper()
	conn := apptest.Must(pgx.Connect(t.Context(), address))(t)
	t.Cleanup(func() { _ = conn.Close(t.Context()) })
	return conn
}

func edited(t *testing.T, address string, edit func(*url.URL)) string {
	parsed := apptest.Must(url.Parse(address))(t)
	edit(parsed)
	return parsed.String()
}

func TestDoctrinesParametersAreIgnored(t *testing.T) {
	t.Parallel()
	address := edited(t, pgtest.URL(t), func(u *url.URL) {
		u.Scheme, u.RawQuery = "postgresql", "serverVersion=15&charset=utf8&"+u.RawQuery
	})
	apptest.Check(t, open(t, address).Ping(t.Context()))
}

// impostor listens on loopback and answers like a web server.
func impostor(t *testing.T) net.Listener {
	listener := apptest.Must(net.Listen("tcp", "127.0.0.1:0"))(t)
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			_, _ = conn.Read(make([]byte, 1024))
			_, _ = io.WriteString(conn, "HTTP/1.1 400 Bad Request\r\n\r\n")
			_ = conn.Close()
		}
	}()
	return listener
}

func TestAWrongAddressGetsOneSentenceWithoutThePassword(t *testing.T) {
	t.Parallel()
	good := pgtest.URL(t)
	conn := connect(t, good)
	apptest.Must(conn.Exec(t.Context(), "CREATE DATABASE latin ENCODING 'LATIN1' LOCALE 'C' TEMPLATE template0"))(t)
	defer func() { apptest.Must(conn.Exec(t.Context(), "DROP DATABASE latin WITH (FORCE)"))(t) }()
	web, closed := impostor(t), impostor(t)
	apptest.Check(t, closed.Close())

	for address, want := range map[string]string{
		"mysql://app:hunter2@" + closed.Addr().String() + "/app":    "is not a PostgreSQL address",
		"postgres://app:hunter2@127.0.0.1:port/app":                 "is not a PostgreSQL address",
		"postgres://app:hunter2@" + closed.Addr().String() + "/app": "nothing answers there",
		"postgres://app:hunter2@" + web.Addr().String() + "/app":    "is not PostgreSQL",
		edited(t, good, func(u *url.URL) { u.Path = "/missing" }):   `no database named "missing"`,
		edited(t, good, func(u *url.URL) { u.Path = "/latin" }):     "encoded in LATIN1",
	} {
		_, err := store.Open(t.Context(), address)
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") || strings.Contains(err.Error(), "\n") {
			t.Errorf("got %v, want one line with %q", err, want)
		}
	}
}
