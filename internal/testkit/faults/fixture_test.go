package faults

import (
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"todolist/internal/app"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/pgtest"
	"todolist/views"
)

const (
	fixtureDir    = "../../../migrations/testdata"
	fixtureSecret = "the secret of the fixtures"
)

var factLine = regexp.MustCompile(`(?m)^-- (\S+): (.+?)\r?$`)

// renewed are the tables that any migration may rewrite: two only say that something has changed, the tallies
// are checked against the tasks, and the counts of failed logins matter for a minute.
var renewed = []string{"team", "revisions", "tallies", "login_slots", "login_shards"}

func withSecret(secret string) func(*app.Config) {
	return func(cfg *app.Config) { cfg.Secret = secret }
}

func (db *database) dataTables() []string {
	return slices.DeleteFunc(db.tables(), func(table string) bool { return table == "schema_migrations" })
}

func TestEveryFixtureOpensWhole(t *testing.T) {
	t.Parallel()
	paths := apptest.Must(filepath.Glob(filepath.Join(fixtureDir, "fixture_*.sql")))(t)
	if len(paths) == 0 {
		t.Fatal("there is no fixture: run task fixture")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			script, facts := string(apptest.Must(os.ReadFile(path))(t)), map[string]string{}
			for _, match := range factLine.FindAllStringSubmatch(script, -1) {
				facts[match[1]] = match[2]
			}
			version, names := apptest.Must(strconv.Atoi(facts["version"]))(t), migrationNames(t)
			if version > len(names) {
				t.Fatalf("the fixture has version %d, and there are only %d migrations", version, len(names))
			}
			for _, name := range names[:version] {
				if facts[name] != checksum(t, name) {
					t.Fatalf("%s has been edited or renamed since this fixture was made; a change is a new migration", name)
				}
			}
			db := connect(t, pgtest.URL(t))
			db.migrateTo(version)
			db.exec(script)
			expectRowsKept(db, func() { db.migrateTo(len(names)) })
			db.expectTallies()
			expectServed(t, apptest.New(t, apptest.Options{DatabaseURL: db.url, Configure: withSecret(fixtureSecret)}), facts)
			db.expectTallies()
		})
	}
}

// expectRowsKept lets a migration add tables, columns and rows. One that moves data has to be allowed for here.
func expectRowsKept(db *database, migrate func()) {
	before := map[string][]string{}
	for _, table := range db.dataTables() {
		before[table] = column[string](db, "SELECT to_jsonb(t)::text FROM "+table+" t")
		equal(db.t, table+" has rows", len(before[table]) > 0, true)
	}
	migrate()
	for table, rows := range before {
		if slices.Contains(renewed, table) {
			continue
		}
		for _, row := range rows {
			if len(column[int](db, "SELECT 1 FROM "+table+" t WHERE to_jsonb(t) || $1::jsonb = to_jsonb(t)", row)) == 0 {
				db.t.Errorf("%s has lost or changed %s", table, row)
			}
		}
	}
}

func expectServed(t *testing.T, s *apptest.Server, facts map[string]string) {
	shows := func(c *apptest.Client, path string, texts ...string) {
		t.Helper()
		body := c.Get(path).Expect(http.StatusOK).Body
		for _, text := range texts {
			equal(t, path+" shows "+text, strings.Contains(body, text), true)
		}
	}
	admin := s.Client()
	admin.Login("admin", facts["password"])
	shows(admin, "/users", "invited@example.org")

	owner := s.Client().With("Cookie", "REMEMBERME="+facts["cookie"])
	shows(owner, "/tasks/1", "Settle the budget", "<strong>Échéancier</strong>", "Add up", "Ready for review", "Trésorerie", "à voir")
	shows(owner, "/tasks/1", `<bdi class="mention">@owner</bdi>`)
	shows(owner, "/tasks/1/history", "Draft the budget")
	shows(owner, "/tasks/done", "Water the plants")
	shows(owner, "/tasks/trash", "Thrown away")
	shows(owner, "/inbox", "Settle the budget")
	shows(owner, "/import", "Previewed")
	equal(t, "the search", strings.Join(owner.Get("/tasks?q=echeancier").Titles(), ", "), "Settle the budget")
	shows(s.Client(), "/calendar/"+facts["feed"], "Settle the budget")
	status, _ := createByAPI(t, s.URL, facts["token"])
	equal(t, "the status of an old request sent again", status, http.StatusCreated)
	equal(t, "the tasks that it has made", apptest.Query[int](s, "SELECT count(*) FROM tasks WHERE title = 'Scripted'"), 1)

	if facts["authenticator"] != "" {
		expectSecondStep(t, s, facts)
		shows(admin, "/audit", "secured")
	}

	if facts["push_key"] != "" {
		shows(owner, "/account/device", facts["push_key"], "On for this device")
	}

	csrf := owner.Get("/account").Find("body").AttrOr("data-csrf", "")
	owner.Do(http.MethodPost, "/tasks/undo", map[string][]string{views.CSRFName: {csrf}, views.ActionName: {facts["action"]}}).Expect(http.StatusFound)
	equal(t, "the title after undoing", s.Task(1).Title, "Draft the budget")
	admin.Post("/tasks/create", titleField, "New").Expect(http.StatusFound)

	s.Clock.Advance(10 * time.Minute)
	apptest.Eventually(t, "the waiting invitation is sent", func() bool { return strings.Contains(recipients(s.Mail.Messages()), "invited") })
}
