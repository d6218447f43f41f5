package faults

import (
	"net/http"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/pgtest"
	"todolist/views"
)

// refuseRoom is the body of a function that fails as PostgreSQL does when a file cannot grow.
const refuseRoom = `LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full USING MESSAGE = 'could not extend file: No space left on device'; END $$`

// expectFullDisk fills the disk, and checks what a member is told in each way of writing. It then makes room.
func expectFullDisk(t *testing.T, s *apptest.Server, fill, free func()) {
	user := s.AddUser("member", domain.RoleUser)
	token := apptest.Must(s.Accounts.CreateToken(t.Context(), user, time.UTC, domain.TokenInput{Name: "Script", Expires: "30d"}))(t)
	member := s.SignIn("member")
	form := url.Values{views.CSRFName: {member.CSRF()}, titleField: {"Kept title"}, "task[content]": {"Kept text"}}
	says := func(r *apptest.Response, parts ...string) {
		t.Helper()
		for _, part := range parts {
			equal(t, "the answer says "+part, strings.Contains(r.Expect(http.StatusServiceUnavailable).Body, part), true)
		}
	}

	fill()
	for language, sentence := range map[string]string{"en": "disk is full, so changes", "fr": "disque du serveur est plein"} {
		c := member.With("Accept-Language", language)
		says(c.Do(http.MethodPost, "/tasks/create", form), sentence, "Kept title", "Kept text")
		partial := c.HTMX("/tasks").Do(http.MethodPost, "/tasks/create", form)
		says(partial, sentence)
		equal(t, "the page stays", partial.Header.Get("HX-Reswap"), "none")
		equal(t, "the page will show the message", partial.Header.Get("Todolist-Shell") != "", true)
		script := s.Client().With("Accept-Language", language, "Authorization", "Bearer "+token)
		says(script.Send(script.NewRequest(http.MethodPost, "/api/v1/tasks", "application/json", `{"title": "Scripted"}`)), sentence, `"code":"disk_full"`)
	}
	says(s.Client().Get("/readyz"), "disk is full")
	s.Client().Get("/healthz").Expect(http.StatusOK)

	free()
	s.Client().Get("/readyz").Expect(http.StatusOK)
	member.Do(http.MethodPost, "/tasks/create", form).Expect(http.StatusFound)
	equal(t, "the tasks", strings.Join(member.Get("/tasks").Titles(), ", "), "Kept title")
}

func TestATableThatCannotGrowIsReported(t *testing.T) {
	t.Parallel()
	// With pg_catalog last, a function of the test's can stand in for the one that fills the temporary file of /readyz.
	s := apptest.New(t, apptest.Options{DatabaseURL: pgtest.URL(t) + "&search_path=public,pg_catalog"})
	expectFullDisk(t, s, func() {
		s.Exec("CREATE FUNCTION no_room() RETURNS trigger " + refuseRoom + `;
			CREATE TRIGGER no_room BEFORE INSERT ON tasks EXECUTE FUNCTION no_room();
			CREATE FUNCTION public.repeat(text, integer) RETURNS text ` + refuseRoom)
	}, func() {
		s.Exec("DROP FUNCTION no_room, public.repeat CASCADE")
	})
}

func TestADatabaseThatAFullDiskHasStoppedIsReported(t *testing.T) {
	t.Parallel()
	var full atomic.Bool
	link, address := proxyDatabase(t, pgtest.URL(t))
	s := apptest.New(t, apptest.Options{DatabaseURL: address, Configure: func(cfg *app.Config) { cfg.Store.WatchDisk(full.Load) }})
	expectFullDisk(t, s, func() {
		full.Store(true)
		link.set(refusing)
	}, func() {
		full.Store(false)
		link.set(passing)
	})
}

func TestReadinessWritesToTheDisk(t *testing.T) {
	t.Parallel()
	db := connect(t, pgtest.URL(t))
	s := apptest.New(t, apptest.Options{DatabaseURL: db.url})
	s.Client().Get("/readyz").Expect(http.StatusOK)
	s.Stop()
	apptest.Check(t, s.Store.Close()) // A session reports its statistics as it ends.
	apptest.Eventually(t, "the temporary file is counted", func() bool {
		return db.count("pg_stat_database WHERE datname = current_database() AND temp_bytes > 200000") == 1
	})
}
