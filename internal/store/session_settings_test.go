package store_test

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"todolist/domain"
	"todolist/internal/store"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/pgtest"
	"todolist/migrations"
)

// withDefaults returns the address of a new database that has those settings, each written "name = value".
func withDefaults(t *testing.T, settings ...string) string {
	address := pgtest.URL(t)
	conn := connect(t, address)
	for _, setting := range settings {
		_, err := conn.Exec(t.Context(), "ALTER DATABASE "+conn.Config().Database+" SET "+setting)
		// PostgreSQL 19 no longer lets standard_conforming_strings be turned off.
		if pgErr, ok := errors.AsType[*pgconn.PgError](err); !ok || pgErr.Code != "0A000" {
			apptest.Check(t, err)
		}
	}
	return address
}

func TestAWriterThatHasWaitedSucceedsWhateverTheDefaultIsolation(t *testing.T) {
	t.Parallel()
	for _, level := range []string{"repeatable read", "serializable"} {
		t.Run(level, func(t *testing.T) {
			t.Parallel()
			s := apptest.New(t, apptest.Options{DatabaseURL: withDefaults(t, "default_transaction_isolation = '"+level+"'", "lock_timeout = 1")})
			member := s.AddUser("member", domain.RoleUser)
			id, holder := s.AddTask(member, "Shared"), connect(t, s.DatabaseURL)
			apptest.Must(holder.Exec(t.Context(), "BEGIN; UPDATE tasks SET title = 'Renamed'"))(t)
			var writers sync.WaitGroup
			defer writers.Wait()
			for i := range 3 {
				writers.Go(func() {
					if _, err := s.Tasks.AddComment(t.Context(), tasks.Caller{User: member}, id, fmt.Sprint("Comment ", i)); err != nil {
						t.Error(err)
					}
				})
			}
			apptest.Eventually(t, "the writers wait", func() bool {
				return t.Failed() || apptest.Query[int](s, `SELECT count(*) FROM pg_stat_activity
					WHERE datname = current_database() AND wait_event_type = 'Lock' AND query_start < now() - '10ms'::interval`) == 3
			})
			apptest.Must(holder.Exec(t.Context(), "COMMIT"))(t)
			writers.Wait()
			if got := apptest.Query[string](s, "SELECT title || ' ' || comments FROM tasks"); got != "Renamed 3" {
				t.Errorf("the task's title and comments are %q", got)
			}
		})
	}
}

func TestValuesComeBackWhateverTheDefaultFormats(t *testing.T) {
	t.Parallel()
	s := apptest.New(t, apptest.Options{DatabaseURL: withDefaults(t,
		"standard_conforming_strings = off", "client_encoding = 'LATIN1'", "timezone = 'UTC-14'", "datestyle = 'SQL, DMY'",
		"bytea_output = escape", "array_nulls = off", "transform_null_equals = on", "gin_fuzzy_search_limit = 1",
		"quote_all_identifiers = on",
	)})
	const title = `Budget \' é 🌞`
	member := s.AddUser("member", domain.RoleUser)
	for range 20 {
		s.AddTask(member, title, domain.TaskInput{domain.FieldDue: "2031-04-05"})
	}
	if task := s.Task(1); task.Title != title || task.Due.Day.String() != "2031-04-05" || !task.CreatedAt.Equal(apptest.Start) {
		t.Errorf("the task came back as %+v", task)
	}
	c := s.SignIn("member")
	if found := c.Get("/tasks?q=budget").Expect(http.StatusOK).Titles(); len(found) != 20 {
		t.Errorf("the search found %d tasks of 20", len(found))
	}
	// An upload is stored as bytes, and read back for its preview.
	c.Send(c.NewRequest(http.MethodPost, "/import", "multipart/form-data; boundary=b",
		"--b\r\nContent-Disposition: form-data; name=_csrf_token\r\n\r\n"+c.CSRF()+
			"\r\n--b\r\nContent-Disposition: form-data; name=file; filename=todo.txt\r\n\r\nCafé\r\n--b--\r\n")).Expect(http.StatusFound)
	apptest.Eventually(t, "the file is previewed", func() bool { return c.Get("/import").Find("main :contains('Café')").Length() > 0 })
}

func TestMigrationsIgnoreTheDefaultTimeLimits(t *testing.T) {
	t.Parallel()
	db := open(t, withDefaults(t, "statement_timeout = '1h'", "idle_in_transaction_session_timeout = '1h'"))
	apptest.Check(t, db.Migrate(t.Context(), scripts(`DO $$ BEGIN
		ASSERT (current_setting('statement_timeout'), current_setting('idle_in_transaction_session_timeout')) = ('0', '0');
	END $$`)))
}

func TestADefaultThatCannotBeOverruledIsNamed(t *testing.T) {
	t.Parallel()
	_, err := store.Open(t.Context(), withDefaults(t, "session_replication_role = replica"))
	wantError(t, err, "turns off triggers")

	address := pgtest.URL(t)
	migrated(t, address)
	readOnly := open(t, address+"&default_transaction_read_only=on")
	wantError(t, readOnly.Migrate(t.Context(), migrations.Files), "the database is read-only")
	if err := readOnly.SetSetting(t.Context(), "name", "value"); !store.Unavailable(err) {
		t.Errorf("a write got %v, want an outage", err)
	}

	nowhere := edited(t, pgtest.URL(t), func(u *url.URL) { u.RawQuery += "&search_path=absent" })
	wantError(t, open(t, nowhere).Migrate(t.Context(), migrations.Files), "names no schema")
}
