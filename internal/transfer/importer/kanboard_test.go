package importer_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/ncruces/go-sqlite3"

	"todolist/domain"
	"todolist/internal/transfer/importer"
)

// kanboardFile is the fixture as a SQLite file, after some more statements. Kanboard keeps it in WAL mode.
func kanboardFile(t *testing.T, more string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "db.sqlite")
	conn, err := sqlite3.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	script := "PRAGMA page_size = 512; PRAGMA synchronous = OFF; PRAGMA journal_mode = WAL;" + switchingFixture(t, "kanboard.sql") + more
	if err := errors.Join(conn.Exec(script), conn.Close()); err != nil {
		t.Fatal(err)
	}
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func gzipped(t *testing.T, content string) string {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := io.WriteString(w, content); errors.Join(err, w.Close()) != nil {
		t.Fatal(err)
	}
	return packed.String()
}

var kanboardFolder = fstest.MapFS{"tasks/1/0a1b": {Data: []byte("copper")}}

var kanboardOutline = []string{
	"! left_out Garden: Behind the hall",
	"! left_out Garden: map.pdf",
	"! empty_list Unused",
	"! kept_field hours estimated: 1.5",
	"! kept_field blocks: Feed the roses",
	"! missing_file outside.txt",
	"! restricted_comment Mend the café’s pipe",
	"# Garden | sections [{Backlog 0} {Ready 4}] | only [owner member viewer]",
	"Mend the café’s pipe | content Turn the **water** off¶¶hours estimated: 1.5¶¶blocks: Feed the roses¶¶attachment: outside.txt | as Markdown" +
		" | due 2031-06-12T10:00:00Z | priority high | labels Front/Repairs/water | colors map[water:teal] | owner owner | assignees [member]" +
		` | comment member It drips | in Ready | rank 1 | ref 1 | start 2031-06-10 | file pipe.txt 6 "copper" by "member"`,
	"Drain | is done | owner owner | in Ready | rank 0 | under 1",
	"! kept_field status: in progress",
	"Solder | content status: in progress | as Markdown | owner owner | assignees [viewer] | in Ready | rank 1 | under 1",
	"! kept_field color: red",
	"Find the leak | content color: red | as Markdown | is done | since 2026-10-06T08:00:00Z | priority low | labels Front" +
		" | in Ready | rank 0 | ref 2 | under 1",
	"! kept_field priority: 5",
	"! kept_field is blocked by: Mend the café’s pipe",
	"! kept_field link: Feed https://example.com/feed",
	"! kept_field bed: south",
	"# Garden (2) | sections [{Ideas 0}] | is archived | only [member] | creator member",
	"Feed the roses | content priority: 5¶¶is blocked by: Mend the café’s pipe¶¶link: Feed https://example.com/feed¶¶bed: south | as Markdown" +
		" | due 2031-06-12 | repeat FREQ=MONTHLY;INTERVAL=3 after completion | priority medium | in Ideas | rank 2 | ref 3",
}

func TestKanboardsFileIsReadGzippedOrNot(t *testing.T) {
	t.Parallel()
	database := kanboardFile(t, "")
	for _, content := range []string{database, gzipped(t, database)} {
		file := fileOf(content)
		file.Folder = kanboardFolder
		if got := expectOutline(t, file, importer.FormatKanboard, kanboardOutline...); !t.Failed() && got.records[0].Emails["member"] != "member@example.com" {
			t.Errorf("got the addresses %v", got.records[0].Emails)
		}
	}
}

func TestWhatKanboardsFileLacksIsReported(t *testing.T) {
	t.Parallel()
	got, _, err := readOutline(fileOf(kanboardFile(t, "DROP TABLE tags; ALTER TABLE tasks DROP COLUMN priority")))
	if err != nil || len(got.records) != 5 || !slices.Contains(got.lines, "! missing_table tags") || !slices.Contains(got.lines, "! missing_file pipe.txt") {
		t.Errorf("got %#v and %q", err, got.lines)
	}
}

func TestAnUploadedDatabaseRunsNothingOfItsOwn(t *testing.T) {
	t.Parallel()
	const endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) " +
		"SELECT i id, 'a' title, 1 project_id, 1 column_id, 1 is_active, 1 date_creation FROM n"
	const rows = "WITH RECURSIVE n(i) AS (SELECT 10 UNION ALL SELECT i + 1 FROM n LIMIT 3000) INSERT INTO comments (id) SELECT i FROM n;"
	for name, c := range map[string]struct {
		statements string
		want       domain.RefusalCode
	}{
		"another program's": {"DROP TABLE columns", importer.RefusedUnknownDatabase},
		"an endless view":   {"DROP TABLE tasks; CREATE VIEW tasks AS " + endless, importer.RefusedUnknownDatabase},
		"a computed title": {
			"ALTER TABLE tasks DROP COLUMN title; ALTER TABLE tasks ADD COLUMN title AS (hex(id))", importer.RefusedUnknownDatabase,
		},
		"a value that is too large": {"UPDATE tasks SET description = zeroblob(17000000) WHERE id = 1", importer.RefusedDamagedDatabase},
		"a default that every row repeats": {
			rows + "ALTER TABLE comments DROP COLUMN visibility; ALTER TABLE comments ADD COLUMN visibility DEFAULT '" +
				string(bytes.Repeat([]byte("a"), 90_000)) + "'", importer.RefusedDatabaseTooLarge,
		},
	} {
		if _, _, err := readOutline(fileOf(kanboardFile(t, c.statements))); refusalOf(err) != c.want {
			t.Errorf("%s: got %#v, want %s", name, err, c.want)
		}
	}
}
