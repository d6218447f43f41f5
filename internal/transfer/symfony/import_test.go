package symfony_test

import (
	"crypto/sha512"
	"encoding/base64"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/crypto/bcrypt"

	"todolist/domain"
	"todolist/internal/store"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
	"todolist/internal/testkit/pgtest"
)

// setPassword stores a hash as Symfony's hasher does.
func (db *oldDatabase) setPassword(username, password string) {
	if len(password) > 72 {
		digest := sha512.Sum512([]byte(password))
		password = base64.StdEncoding.EncodeToString(digest[:])[:72]
	}
	hash := apptest.Must(bcrypt.GenerateFromPassword([]byte(password), bcrypt.MinCost))(db.t)
	db.exec("UPDATE user SET password = ? WHERE username = ?", "$2y$"+string(hash[4:]), username)
}

var passwords = map[string]string{"admin": "old password", "member": "short", "Équipe Achats": strings.Repeat("é", 40)}

func withPasswords(t testing.TB, fixture string) *oldDatabase {
	old := newOldDatabase(t, fixture)
	for username, password := range passwords {
		old.setPassword(username, password)
	}
	return old
}

// installation is an empty one.
func installation(t testing.TB) (*bintest.Host, *store.Store) {
	address := pgtest.URL(t)
	db := apptest.Must(store.Open(t.Context(), address))(t)
	t.Cleanup(func() { _ = db.Close() })
	return bintest.New(t, "DATABASE_URL="+address), db
}

func importFrom(host *bintest.Host, from string, flags ...string) bintest.Result {
	return host.Run("", append([]string{"import", "symfony", "--from", from}, flags...)...)
}

func expectParts(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

func utc(times ...time.Time) string {
	var texts []string
	for _, at := range times {
		if at.IsZero() {
			texts = append(texts, "never")
		} else {
			texts = append(texts, at.UTC().Format("2006-01-02T15:04"))
		}
	}
	return strings.Join(texts, " ")
}

func expectTasks(t *testing.T, db *store.Store, want map[int64]string) {
	t.Helper()
	for id, want := range want {
		task := apptest.Must(db.Task(t.Context(), id))(t)
		var owner int64
		if task.Owner != nil {
			owner = task.Owner.ID
		}
		got := fmt.Sprintf("%s|%s|by %d|done %t|%s", task.Title, task.Content, owner, task.Done, utc(task.CreatedAt, task.UpdatedAt, task.DoneAt))
		if got != want || !task.Plain {
			t.Errorf("task %d, plain %t:\n got %.400q\nwant %.400q", id, task.Plain, got, want)
		}
	}
}

func expectUsers(t *testing.T, db *store.Store, want map[int64]string) {
	t.Helper()
	for id, want := range want {
		user := apptest.Must(db.User(t.Context(), id))(t)
		if got := fmt.Sprintf("%s|%s|%s|%s", user.Username, user.Email, user.Role, utc(user.CreatedAt, user.UpdatedAt)); got != want {
			t.Errorf("user %d:\n got %q\nwant %q", id, got, want)
		}
	}
}

func TestEveryoneFindsTheirAccountAndTasksAsTheyWere(t *testing.T) {
	t.Parallel()
	old := withPasswords(t, "6.1")
	host, db := installation(t)
	server := host.Serve()
	output := importFrom(host, old.url(), "--timezone", "Europe/Paris").Succeeded().Stdout
	expectParts(t, output, "3 users and 4 tasks (1 anonymous) from the Symfony 6.1 schema, with 1 note.", "read in Europe/Paris",
		"task 40: created_at, 2022-10-30 02:30:00, came twice")
	if strings.Contains(output, "promote") {
		t.Errorf("there is an administrator, yet: %s", output)
	}
	expectUsers(t, db, map[int64]string{
		1: "admin|admin@example.org|ROLE_ADMIN|2022-01-03T08:00 2022-01-04T08:00",
		2: "member|member@example.org|ROLE_USER|2022-06-01T08:00 2022-06-01T08:00",
		7: "Équipe Achats|Achats@Example.org|ROLE_USER|2022-07-01T12:00 2022-09-01T08:00",
	})
	expectTasks(t, db, map[int64]string{
		1:  "Sans propriétaire|Écrite avant les comptes.|by 0|done false|2022-01-10T07:30 2022-06-07T13:30 never",
		2:  "Signer l'accord 🖊|Un\nDeux <b>tel quel</b>|by 2|done true|2022-07-14T10:00 2022-07-15T07:00 2022-07-15T06:00",
		40: `Vider D:\temp ? 50 %|un_nom_long et 2*3*4|by 7|done false|2022-10-30T00:30 2022-11-01T09:00 never`,
		41: "Faite, mais quand||by 1|done true|2022-11-02T16:00 2022-11-03T07:00 never",
	})

	var c *bintest.Client
	for username, password := range passwords {
		if server.Client().Login(username, password[:len(password)-2]) {
			t.Errorf("%s signs in with the beginning of their password", username)
		}
		c = server.SignIn(username, password)
	}
	for path, want := range map[string]string{"/tasks/40": "un_nom_long et 2*3*4", "/tasks/2": "Deux <b>tel quel</b>"} {
		expectParts(t, c.Get(path).Expect(http.StatusOK).Find("#pane-content").Text(), want)
	}
	if got := c.Get("/tasks?q=ecrite").Titles(); !slices.Equal(got, []string{"Sans propriétaire"}) {
		t.Errorf("the search finds %q", got)
	}

	c.Submit("/tasks/create", "task[title]", "New").Expect(http.StatusFound)
	host.AddUser("newcomer")
	if task, user := apptest.Must(db.Task(t.Context(), 50))(t), apptest.Must(db.User(t.Context(), 12))(t); task.Title != "New" || user.Username != "newcomer" {
		t.Errorf("the old AUTO_INCREMENT values went to %q and %q", task.Title, user.Username)
	}
	importFrom(host, old.url()).Refused("already holds data")
	importFrom(host, old.url(), "--dry-run").Refused("already holds data")
}

func TestTheOlderSchemaIsToldHowToMakeAnAdministrator(t *testing.T) {
	t.Parallel()
	old := withPasswords(t, "3.1")
	host, db := installation(t)
	bySocket := strings.Replace(old.url(), old.Addr, "localhost", 1) + "&charset=utf8&unix_socket=" + url.QueryEscape(old.Socket)
	expectParts(t, importFrom(host, bySocket).Succeeded().Stdout,
		"1 user and 2 tasks (2 anonymous) from the Symfony 3.1 schema, with 0 notes", "read in UTC", "todolist user promote NAME")
	expectTasks(t, db, map[int64]string{
		5: "Déjà là|Texte|by 0|done false|2016-07-01T09:00 2016-07-01T09:00 never",
		6: "Finie|Texte|by 0|done true|2016-07-02T09:00 2016-07-02T09:00 never",
	})
	site := host.Serve()
	before := site.SignIn("member", passwords["member"])
	before.Get("/users").Expect(http.StatusForbidden)
	host.Run("", "user", "promote", "outsider").Refused(`no user named "outsider"`)
	expectParts(t, host.Run("", "user", "promote", "MEMBER").Succeeded().Stdout, "is now an administrator")
	before.Get("/users").Expect(http.StatusFound)
	after := site.SignIn("member", passwords["member"])
	expectParts(t, host.Run("", "user", "promote", "member").Succeeded().Stdout, "already")
	after.Get("/users").Expect(http.StatusOK)
}

func TestWhatDoesNotFitIsMendedAndReportedByID(t *testing.T) {
	t.Parallel()
	old := withPasswords(t, "6.1")
	old.load("misfits")
	host, db := installation(t)
	rehearsal := importFrom(host, old.url(), "--timezone=Europe/Paris", "--dry-run").Succeeded().Stdout
	output := importFrom(host, old.url(), "--timezone=Europe/Paris").Succeeded().Stdout
	if strings.Replace(rehearsal, "Nothing was changed. Would import", "Imported", 1) != output {
		t.Errorf("the dry run said:\n%s\nand the import:\n%s", rehearsal, output)
	}
	notes := []string{
		`table user: the column "phone"`, `table "reset_password_request"`, "user 0: ids begin at 1, so its id is now 23",
		`user 20: the username "ADMIN" cannot be told from that of user 1, so they now sign in as "ADMIN-20-2"`,
		`user 20: the address "ADMIN@example.org" cannot be told from that of user 1`,
		`user 21: the address "no address"`, `user 21: the role "ROLE_EDITOR"`, "user 21: the password is in an unknown format",
		"user 22: the username", `user 22: the roles "a:0:{"`, "user 22: created_at",
		"task 0: ids begin at 1, so its id is now 65", "task 40: created_at", "task 60: the title is blank",
		"task 61: the title holds NUL", "task 61: the content holds NUL", "task 62: the title is cut", "task 62: the content is cut",
		"task 63: its owner, user 99", "task 63: it is open",
		"task 64: created_at", "task 64: done_at", "task 64: updated_at, 2022-03-27 02:30:00, is a time that Europe/Paris skipped",
	}
	expectParts(t, output, append(notes, fmt.Sprintf("7 users and 10 tasks (6 anonymous) from the Symfony 6.1 schema, with %d notes", len(notes)))...)
	if hash := apptest.Must(db.User(t.Context(), 21))(t).PasswordHash; hash != "" || strings.Contains(output, "in clear") {
		t.Errorf("a password in clear was kept (%q) or shown", hash)
	}
	const times = "2021-12-31T23:00 2021-12-31T23:00"
	expectUsers(t, db, map[int64]string{
		20: "ADMIN-20-2|user-20@todolist.invalid|ROLE_USER|" + times,
		21: "admin-20|user-21@todolist.invalid|ROLE_ADMIN|" + times,
		22: strings.Repeat("n", 25) + "|long@example.org|ROLE_USER|" + times,
		23: "zero|zero@example.org|ROLE_USER|" + times,
	})
	full, open := strings.Repeat("é", domain.MaxContent), "|done false|"+times+" never"
	expectTasks(t, db, map[int64]string{
		60: "#60||by 0" + open, 61: "a\uFFFDb|a\uFFFDb|by 0" + open, 62: strings.Repeat("t", 255) + "|" + full + "|by 0" + open,
		63: "Orphan|" + full + "|by 0" + open, 64: "Undated||by 0|done true|2022-03-27T01:30 2022-03-27T01:30 never",
		65: "Zero||by 23" + open,
	})
}

func TestARefusalOrADryRunCreatesNothingAndShowsNoPassword(t *testing.T) {
	t.Parallel()
	old, other, lacking := withPasswords(t, "6.1"), newOldDatabase(t), newOldDatabase(t, "3.1")
	lacking.exec("ALTER TABLE task DROP is_done")
	host := bintest.New(t)
	for from, want := range map[string]string{
		strings.Replace(old.url(), "s3cr", "s3cr3", 1):    `refuses the user "reader" or their password`,
		strings.Replace(old.url(), "/old", "/absent", 1):  `no database named "absent`,
		old.url() + "&unix_socket=" + host.Home + "/none": "nothing answers there",
		old.url() + "&tls=true":                           "TLS",
		other.url():                                       "no table named user",
		lacking.url():                                     "no column is_done",
		"mysql://reader:s3cr/t@" + old.Addr + "/old":      "URL-encoded",
	} {
		if result := importFrom(host, from).Refused(want); strings.Contains(result.Stderr, "s3cr") {
			t.Errorf("the password shows in %q", result.Stderr)
		}
	}
	importFrom(host, old.url(), "--timezone", "Paris").Refused(`"Paris" is not a time zone`)
	expectParts(t, importFrom(host, old.url(), "--dry-run").Succeeded().Stdout, "Would import 3 users and 4 tasks")
	if left := apptest.Must(os.ReadDir(host.Home))(t); len(left) > 0 {
		t.Errorf("the home folder holds %v", left)
	}
}

func (db *oldDatabase) addTasks(n int) {
	db.exec(fmt.Sprintf(`INSERT INTO task (created_at, title, content, is_done, owner_id, updated_at)
		SELECT '2022-01-01' + INTERVAL seq SECOND, CONCAT('Task ', seq), CONCAT('Call supplier ', seq, ' about the delivery and the invoice.'),
		seq %% 2, 2, '2023-01-01' FROM seq_1_to_%d`, n))
}

func TestALongImportShowsItsProgress(t *testing.T) {
	t.Parallel()
	old := withPasswords(t, "6.1")
	old.addTasks(10_000)
	result := importFrom(bintest.New(t), old.url(), "--dry-run").Succeeded()
	expectParts(t, result.Stderr, "Read 10000 of 10004 tasks.")
}

func BenchmarkImportOf100000Tasks(b *testing.B) {
	old := withPasswords(b, "6.1")
	old.addTasks(100_000)
	bintest.Binary(b)
	for b.Loop() {
		host, _ := installation(b)
		importFrom(host, old.url()).Succeeded()
	}
}
