package faults

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/davtest"
	"todolist/internal/testkit/pushtest"
	"todolist/internal/transfer/importer"
	"todolist/migrations"
)

// fillers put something in every table, through the use cases. A new table needs a filler here.
var fillers = []func(*filling){
	fillTasks, fillConversation, fillCredentials, fillFactors, fillReceipts, fillImports, fillOutbox, fillOrder, fillFiles, fillCalDAV, fillDevices,
	fillWebhooks, fillIdentities,
}

// filling is an installation on its way to becoming a fixture.
type filling struct {
	*apptest.Server
	t                    *testing.T
	admin, owner, member *domain.User
	push                 *pushtest.Service
	// facts go in the fixture's head: what a test needs and the rows do not tell, such as secrets.
	facts map[string]string
}

func fillTasks(f *filling) {
	t, ctx, owner := f.t, f.t.Context(), tasks.Caller{User: f.owner}
	list := apptest.Must(f.Tasks.SaveList(ctx, f.owner, 0, domain.ListSettings{Name: "Trésorerie", MembersOnly: true, Members: []int64{f.member.ID}}))(t)
	id := f.AddTask(f.owner, "Draft the budget", domain.TaskInput{
		domain.FieldContent: "**Échéancier** 'quoted' \\ 🌞\nsecond line", domain.FieldLabels: "finance, à voir", domain.FieldPriority: "high",
		domain.FieldDue: "2027-04-15", domain.FieldChecklist: "[x] Gather\n[ ] Add up", domain.FieldList: fmt.Sprint(list.ID),
	})
	f.Apply(f.owner, id, domain.SetAssignee(f.member.ID, true))
	edit := tasks.Edit{Input: domain.TaskInput{domain.FieldTitle: "Settle the budget"}}
	f.facts["action"] = apptest.Must(f.Tasks.EditTask(ctx, owner, id, edit))(t).Action
	apptest.Check(t, f.Tasks.SetLabelColor(ctx, tasks.Caller{User: f.admin}, "finance", "teal"))

	repeating := domain.TaskInput{domain.FieldDue: "2027-03-12T08:30:00Z", domain.FieldRepeat: "FREQ=WEEKLY", domain.FieldReminder: "30"}
	f.Apply(f.member, f.AddTask(f.member, "Water the plants", repeating), domain.Complete)
	f.Apply(f.owner, f.AddTask(f.owner, "Thrown away"), domain.Delete)
}

func fillConversation(f *filling) {
	by := tasks.Caller{User: f.member, Key: "a request"}
	comment := apptest.Must(f.Tasks.AddComment(f.t.Context(), by, 1, "Ready, @owner"))(f.t)
	apptest.Must(f.Tasks.EditComment(f.t.Context(), tasks.Caller{User: f.member}, comment.ID, "Ready for review, @owner"))(f.t)
	apptest.Check(f.t, f.Tasks.SetFollowing(f.t.Context(), tasks.Caller{User: f.admin}, 1, true))
	apptest.Check(f.t, f.Tasks.PinList(f.t.Context(), f.member, 2, 1))
}

func fillOrder(f *filling) {
	t, ctx, owner := f.t, f.t.Context(), tasks.Caller{User: f.owner}
	section := apptest.Must(f.Tasks.SaveSection(ctx, f.owner, domain.Section{ListID: 2, Name: "En cours", Limit: 3}, 0))(t)
	f.AddTask(f.owner, "Ask for the figures", domain.TaskInput{domain.FieldParent: "1", domain.FieldStart: "2027-04-01"})
	apptest.Must(f.Tasks.Move(ctx, owner, []int64{1}, tasks.Move{SectionID: &section.ID}))(t)
	apptest.Check(t, f.Tasks.SetFolded(ctx, owner, 1, true))
	apptest.Must(f.Tasks.SaveView(ctx, f.owner, domain.SavedView{Name: "Finance", Address: "/tasks?label=finance&layout=month", Pinned: true}))(t)
}

func fillFiles(f *filling) {
	files := []tasks.NewFile{apptest.File("Budget é.txt", "\x00\xff figures"), apptest.File("chart.png", apptest.PNG(4, 3))}
	apptest.Must(f.Tasks.Attach(f.t.Context(), tasks.Caller{User: f.member}, 1, files, false))(f.t)
}

func fillCredentials(f *filling) {
	t, ctx := f.t, f.t.Context()
	f.facts["password"] = apptest.Password
	f.SignIn("member").Get("/logout").Expect(http.StatusFound)
	f.facts["cookie"] = sessionCookie(t, f.Server, f.SignIn("owner"))
	f.facts["token"] = apptest.Must(f.Accounts.CreateToken(ctx, f.owner, time.UTC, domain.TokenInput{Name: "Script", Expires: "30d"}))(t)
	f.facts["feed"] = apptest.Must(f.Accounts.ReplaceFeed(ctx, f.member))(t)
	apptest.Check(t, f.Accounts.SetPreferences(ctx, f.member, domain.Preferences{Language: "fr", Zone: "Europe/Paris", Theme: "dark", NoShortcuts: true}))
}

func fillCalDAV(f *filling) {
	const list = "/dav/lists/on-the-phone/"
	phone := davtest.New(f.t, f.Server, f.admin, false)
	phone.Do("MKCALENDAR", list, "").Expect(http.StatusCreated)
	phone.Do("PUT", list+"a.ics", davtest.Todo("a@phone", "SUMMARY:Sent from a phone", "LOCATION:Hall")).Expect(http.StatusCreated)
	phone.Sync(list, "", "").Expect(http.StatusMultiStatus)
}

// fillDevices comes after all that notifies, so no push waits for an address that will have gone.
func fillDevices(f *filling) {
	t, ctx := f.t, f.t.Context()
	f.facts["push_key"] = apptest.Must(f.Accounts.PushKey(ctx))(t)
	session := apptest.Must(f.Accounts.Security(ctx, f.owner, f.owner.ID))(t).Sessions[0]
	apptest.Check(t, f.Accounts.TurnOnPush(ctx, session, f.push.Subscribe(f.facts["push_key"]).PushSubscription))
}

func fillWebhooks(f *filling) { f.AddIdleWebhook(f.owner, 2) }

func fillIdentities(f *filling) {
	f.AddUser("linked", domain.RoleUser)
	apptest.Check(f.t, f.Accounts.LinkAccount(f.t.Context(), "linked", domain.Identity{Issuer: "https://id.example.org", Subject: "7f3a"}))
}

func fillReceipts(f *filling) {
	status, _ := createByAPI(f.t, f.URL, f.facts["token"])
	equal(f.t, "the API's status", status, http.StatusCreated)
}

func fillImports(f *filling) {
	file := func(text string) importer.File {
		return importer.File{ReaderAt: strings.NewReader(text), Size: int64(len(text)), Name: "tasks.csv"}
	}
	apptest.Must(f.Tasks.Import(f.t.Context(), tasks.Import{File: file("Title,Labels\nImported,old\n"), Owner: f.owner}))(f.t)
	apptest.Check(f.t, f.Tasks.BeginUpload(f.t.Context(), f.owner, file("Title,Labels\nPreviewed,new\n"), domain.ImportSettings{}))
}

// fillOutbox leaves a message that has failed, and the link that was made for it.
func fillOutbox(f *filling) {
	profile := domain.Profile{Username: "invited", Email: "invited@example.org", Role: domain.RoleUser}
	apptest.Must(f.Accounts.InviteUser(f.t.Context(), f.admin, profile, "en"))(f.t)
	apptest.Eventually(f.t, "every message has failed", func() bool {
		return apptest.Query[bool](f.Server, "SELECT bool_and(attempts > 0) FROM outbox")
	})
}

func sessionCookie(t testing.TB, s *apptest.Server, c *apptest.Client) string {
	c.Get("/tasks").Expect(http.StatusOK)
	for _, cookie := range c.HTTP.Jar.Cookies(apptest.Must(url.Parse(s.URL))(t)) {
		if cookie.Name == "REMEMBERME" {
			return cookie.Value
		}
	}
	t.Fatal("there is no session cookie")
	return ""
}

func checksum(t testing.TB, migration string) string {
	script := string(apptest.Must(migrations.Files.ReadFile(migration))(t))
	return fmt.Sprintf("%x", sha256.Sum256([]byte(strings.ReplaceAll(script, "\r\n", "\n"))))
}

// inserts are the statements that bring back a table's rows.
func (db *database) inserts(table string) []string {
	names := column[string](db, `SELECT quote_ident(attname) FROM pg_attribute
		WHERE attrelid = $1::regclass AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum`, table)
	rows := column[string](db, "SELECT concat_ws(', ', quote_nullable("+strings.Join(names, "), quote_nullable(")+")) FROM "+table+" ORDER BY "+names[0])
	if len(rows) == 0 {
		db.t.Errorf("the table %s is empty: add to the fillers in fixture_write_test.go", table)
	}
	return []string{
		fmt.Sprintf("\nINSERT INTO %s (%s) OVERRIDING SYSTEM VALUE VALUES", table, strings.Join(names, ", ")),
		"(" + strings.Join(rows, "),\n(") + ");",
	}
}

func TestWriteFixture(t *testing.T) {
	if os.Getenv("TODOLIST_FIXTURE") == "" {
		t.Skip("run by task fixture")
	}
	service := pushtest.Start(t)
	s := apptest.New(t, apptest.Options{Configure: func(cfg *app.Config) { cfg.Secret, cfg.Outbound = fixtureSecret, service.Outbound() }})
	s.Mail.Stop()
	f := &filling{Server: s, t: t, push: service, facts: map[string]string{}}
	f.admin, f.owner, f.member = s.AddUser("admin", domain.RoleAdmin), s.AddUser("owner", domain.RoleUser), s.AddUser("member", domain.RoleUser)
	for _, fill := range fillers {
		fill(f)
	}
	s.Stop()

	names := migrationNames(t)
	lines := []string{"-- Written by `task fixture`; see docs/changing/faults-and-fixtures.md. Its secrets open nothing else.", fmt.Sprint("-- version: ", len(names))}
	for _, name := range names {
		lines = append(lines, "-- "+name+": "+checksum(t, name))
	}
	for _, name := range slices.Sorted(maps.Keys(f.facts)) {
		lines = append(lines, "-- "+name+": "+f.facts[name])
	}
	db := connect(t, s.DatabaseURL)
	db.exec("SET timezone = UTC")
	tables := db.dataTables()
	lines = append(lines, "\n-- What the triggers keep is among the rows, so they must not fire.",
		"SET session_replication_role = replica;", "TRUNCATE "+strings.Join(tables, ", ")+";")
	for _, table := range tables {
		lines = append(lines, db.inserts(table)...)
	}
	lines = append(lines, "")
	lines = append(lines, column[string](db, "SELECT format('SELECT setval(%L, %s);', sequencename, last_value) FROM pg_sequences WHERE last_value > 0 ORDER BY 1")...)
	lines = append(lines, "RESET session_replication_role;\n")
	if !t.Failed() {
		path := filepath.Join(fixtureDir, fmt.Sprintf("fixture_%04d.sql", len(names)))
		apptest.Check(t, os.WriteFile(path, []byte(strings.Join(lines, "\n")), 0o600))
	}
}
