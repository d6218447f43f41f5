package main

import (
	"errors"
	"io/fs"
	"net/http"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
	"todolist/internal/testkit/mysqltest"
	"todolist/internal/testkit/pgtest"
)

func TestMain(m *testing.M) {
	code := bintest.Main(m)
	mysqltest.Stop()
	os.Exit(code)
}

// external is a host whose DATABASE_URL names a new, empty database.
func external(t *testing.T) *bintest.Host {
	t.Helper()
	return bintest.New(t, "DATABASE_URL="+pgtest.URL(t))
}

func addTask(c *bintest.Client, title string) {
	c.Submit("/tasks/create", "task[title]", title).Expect(http.StatusFound)
}

func expectTasks(t *testing.T, c *bintest.Client, newestFirst ...string) {
	t.Helper()
	if got := c.Get("/tasks").Expect(http.StatusOK).Titles(); !slices.Equal(got, newestFirst) {
		t.Errorf("the tasks are %q, want %q", got, newestFirst)
	}
}

func expectText(t *testing.T, text, part string) {
	t.Helper()
	if !strings.Contains(text, part) {
		t.Errorf("%q lacks %q", text, part)
	}
}

func expectNoText(t *testing.T, text, part string) {
	t.Helper()
	if strings.Contains(text, part) {
		t.Errorf("%q holds %q", text, part)
	}
}

func expectAbsent(t *testing.T, path string) {
	t.Helper()
	if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("%s should not exist (%v)", path, err)
	}
}

func expectMode(t *testing.T, path string, want fs.FileMode) {
	t.Helper()
	if got := apptest.Must(os.Stat(path))(t).Mode().Perm(); got != want && runtime.GOOS != "windows" {
		t.Errorf("%s has mode %v, want %v", path, got, want)
	}
}

func TestHelpNamesEverySettingAndShowsNoValue(t *testing.T) {
	t.Parallel()
	help := bintest.New(t, "APP_SECRET=hush").Run("", "serve", "--help").Succeeded().Stdout
	for _, part := range []string{
		"DATABASE_URL", "APP_SECRET", "MAILER_DSN", "TODOLIST_MAIL_FROM", "TODOLIST_DATA_DIR", "TODOLIST_ADDR",
		"TODOLIST_BASE_URL", "TODOLIST_DEMO", defaultAddr,
	} {
		expectText(t, help, part)
	}
	expectNoText(t, help, "hush")
}
