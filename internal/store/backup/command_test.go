package backup_test

import (
	"net/http"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
	"todolist/internal/testkit/pgtest"
)

func TestAnInstallationMovesFromTheEmbeddedDatabaseToAnExternalOne(t *testing.T) {
	t.Parallel()
	embedded, path := bintest.New(t), filepath.Join(t.TempDir(), "todolist.backup")
	embedded.Run("", "backup", path).Refused("there is no database")
	embedded.Run("", "restore", path).Refused("cannot restore " + path)
	if left := apptest.Must(os.ReadDir(embedded.Home))(t); len(left) > 0 {
		t.Errorf("the refusals left %v", left)
	}
	run := func(host *bintest.Host, want string, args ...string) {
		t.Helper()
		if got := host.Run("", args...).Succeeded().Stdout; !strings.Contains(got, want) {
			t.Errorf("%q printed %q, want %q", args, got, want)
		}
	}
	expectTasks := func(c *bintest.Client) {
		t.Helper()
		if got := c.Get("/tasks").Expect(http.StatusOK).Titles(); !slices.Equal(got, []string{"Saved"}) {
			t.Errorf("the list shows %q", got)
		}
	}
	first := embedded.Serve()
	embedded.AddUser("member")
	member := first.SignIn("member", apptest.Password)
	run(embedded, "Saved 1 user and 0 tasks", "backup", path)
	member.Submit("/tasks/create", "task[title]", "Saved").Expect(http.StatusFound)
	run(embedded, "Saved 1 user and 1 task to "+path, "backup", path)

	external := bintest.New(t, "DATABASE_URL="+pgtest.URL(t))
	run(external, "Restored 1 user and 1 task", "restore", path)
	expectTasks(member.On(external.Serve()))

	// The secret that the external database now holds becomes a file again.
	back := bintest.New(t)
	run(external, "Saved", "backup", path)
	run(back, "Restored", "restore", path)
	for _, private := range []string{path, filepath.Join(back.DataDir(), "secret")} {
		if mode := apptest.Must(os.Stat(private))(t).Mode(); mode != 0o600 && runtime.GOOS != "windows" {
			t.Errorf("%s has the mode %v", private, mode)
		}
	}
	expectTasks(member.On(back.Serve()))

	member.Submit("/tasks/create", "task[title]", "Unsaved").Expect(http.StatusFound)
	embedded.Run("", "restore", path).Refused("already holds data", "--force")
	run(embedded, "Restored", "restore", path, "--force")
	expectTasks(member)

	configured := bintest.New(t, "DATABASE_URL="+pgtest.URL(t), "APP_SECRET=its own secret")
	run(configured, "must sign in again", "restore", path)
	run(configured, "Saved", "backup", path)
	run(configured, "holds no secret", "restore", path, "--force")
	if left := apptest.Must(os.ReadDir(configured.Home))(t); len(left) > 0 {
		t.Errorf("with APP_SECRET set, the home folder holds %v", left)
	}
}
