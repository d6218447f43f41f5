package main

import (
	"database/sql"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ncruces/go-sqlite3"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/mysqltest"
	"todolist/internal/testkit/pgtest"
)

// kanboardSources each load a script, and return what names the database on the command line.
var kanboardSources = map[string]func(t *testing.T, script string) string{
	"SQLite": func(t *testing.T, script string) string {
		path := filepath.Join(t.TempDir(), "db.sqlite")
		conn := apptest.Must(sqlite3.Open(path))(t)
		apptest.Check(t, errors.Join(conn.Exec(script), conn.Close()))
		return path
	},
	"PostgreSQL": func(t *testing.T, script string) string {
		address := pgtest.URL(t)
		db := apptest.Must(sql.Open("pgx", address))(t)
		apptest.Must(db.Exec(script))(t)
		apptest.Check(t, db.Close())
		return address
	},
	"MySQL": func(t *testing.T, script string) string {
		db := mysqltest.New(t)
		apptest.Must(db.Root.Exec("SET sql_mode = 'ANSI_QUOTES'; ALTER DATABASE CHARACTER SET utf8mb4;\n" + script))(t)
		return db.URL()
	},
}

// kanboardFolder holds the fixture's attachment, and a link to a file that is beside the folder.
func kanboardFolder(t *testing.T) string {
	folder := filepath.Join(t.TempDir(), "files")
	apptest.Check(t, os.MkdirAll(filepath.Join(folder, "tasks", "1"), 0o700))
	apptest.Check(t, os.WriteFile(filepath.Join(folder, "tasks", "1", "0a1b"), []byte("copper"), 0o600))
	apptest.Check(t, os.WriteFile(filepath.Join(folder, "..", "outside"), []byte("beside"), 0o600))
	apptest.Check(t, os.Symlink(filepath.Join("..", "outside"), filepath.Join(folder, "link")))
	return folder
}

func TestKanboardIsImportedOnceFromEachKindOfDatabase(t *testing.T) {
	t.Parallel()
	script := string(apptest.Must(os.ReadFile("../../internal/transfer/importer/testdata/switching/kanboard.sql"))(t)) +
		"INSERT INTO task_has_files VALUES (3, 'linked.txt', 'link', 1, 2, 0, 6);"
	for name, load := range kanboardSources {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			host, source := external(t), load(t, script)
			host.AddUser("owner")
			expect := func(got string, parts ...string) {
				t.Helper()
				for _, part := range parts {
					if !strings.Contains(got, part) {
						t.Errorf("want %q in:\n%s", part, got)
					}
				}
			}
			expect(host.Run("", "import", source, "--owner", "owner", "--dry-run").Succeeded().Stdout,
				"5 tasks would be imported (Kanboard database)", "“pipe.txt” was not found", "--kanboard-files")
			report := host.Run("", "import", source, "--owner", "owner", "--kanboard-files", kanboardFolder(t)).Succeeded().Stdout
			if expect(report, "Imported 5 tasks", "“outside.txt” was not found", "“linked.txt” was not found"); strings.Contains(report, "“pipe.txt” was not found") {
				t.Errorf("the attachment is missed:\n%s", report)
			}
			expect(host.Run("", "import", source, "--owner", "owner").Succeeded().Stdout, "Imported 0 tasks")
			expect(host.Run("", "export", "--format", "json", "--state", "open").Succeeded().Stdout,
				"Mend the café’s pipe", "hours estimated: 1.5", `"2031-06-12T10:00:00Z"`, `"2031-06-12"`, "It drips", "Solder", "parent_uid")
			expect(host.Run("", "export", "--format", "json", "--state", "done").Succeeded().Stdout, "Find the leak", "Drain")
		})
	}
}

func TestAWrongSourceForKanboardIsRefusedWithoutItsPassword(t *testing.T) {
	t.Parallel()
	host, empty, checklist := external(t), mysqltest.New(t), filepath.Join(t.TempDir(), "list.md")
	host.AddUser("owner")
	apptest.Check(t, os.WriteFile(checklist, []byte("- [ ] Mop"), 0o600))
	for _, c := range []struct {
		says string
		args []string
	}{
		{"not Kanboard’s", []string{pgtest.URL(t)}},
		{"not Kanboard’s", []string{empty.URL()}},
		{"refuses the user", []string{"mysql://reader:s3cret@" + empty.Addr + "/" + empty.Name}},
		{"URL-encoded", []string{"postgres://127.0.0.1:s3cret/x@" + empty.Addr + "/kanboard"}},
		{"cannot read the folder", []string{empty.URL(), "--kanboard-files", checklist + ".missing"}},
		{"only with Kanboard", []string{checklist, "--kanboard-files", t.TempDir()}},
	} {
		result := host.Run("", append([]string{"import", "--owner", "owner"}, c.args...)...)
		if result.Refused(c.says); strings.Contains(result.Stdout+result.Stderr, "s3cr") {
			t.Errorf("%v: the password is shown: %s", c.args, result.Stderr)
		}
	}
}
