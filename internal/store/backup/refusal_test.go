package backup_test

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"todolist/internal/store"
	"todolist/internal/store/backup"
	"todolist/internal/testkit/apptest"
	"todolist/migrations"
)

func compress(t *testing.T, text string) []byte {
	var file bytes.Buffer
	w := gzip.NewWriter(&file)
	apptest.Must(io.WriteString(w, text))(t)
	apptest.Check(t, w.Close())
	return file.Bytes()
}

func TestABadFileIsRefusedWithNothingChanged(t *testing.T) {
	t.Parallel()
	db := inUse(t)
	path := db.save(migrations.Files)
	good := apptest.Must(os.ReadFile(path))(t)
	text := string(apptest.Must(io.ReadAll(apptest.Must(gzip.NewReader(bytes.NewReader(good)))(t)))(t))
	body := text[:strings.LastIndex(text, "sha256 ")]
	// edited has a right checksum.
	edited := func(old, replacement string) []byte {
		changed := strings.Replace(body, old, replacement, 1)
		if changed == body {
			t.Fatalf("the backup has no %q", old)
		}
		return compress(t, fmt.Sprintf("%ssha256 %x\n", changed, sha256.Sum256([]byte(changed))))
	}
	flipped := bytes.Clone(good)
	flipped[len(flipped)/2] ^= 1
	db.exec("INSERT INTO tasks (title) VALUES ('Later')")
	before := db.content()

	const foreign, damaged, layout = "not a todolist backup", "incomplete or damaged", "not those of its schema version"
	for name, bad := range map[string]struct {
		file []byte
		want string
	}{
		"empty":                 {nil, foreign},
		"an SQL dump":           {[]byte("DROP TABLE users;\n"), foreign},
		"a compressed SQL dump": {compress(t, "DROP TABLE users;\n"), foreign},
		"cut in half":           {good[:len(good)/2], damaged},
		"one byte short":        {good[:len(good)-1], damaged},
		"one byte more":         {append(bytes.Clone(good), 0), damaged},
		"a flipped bit":         {flipped, damaged},
		"no checksum":           {compress(t, body), damaged},
		"a wrong checksum":      {compress(t, strings.Replace(text, "Trashed", "Changed", 1)), damaged},
		"a newer format":        {edited("todolist backup 1", "todolist backup 2"), "run a newer todolist"},
		"other migrations":      {edited("0001_accounts", "0001_people"), "other migrations"},
		"SQL for a table":       {edited(`"name":"users"`, `"name":"users; DROP TABLE tasks"`), layout},
		"SQL for a column":      {edited(`"title"`, `"title) FROM STDIN; --"`), layout + " here: tasks differs"},
		"SQL for a sequence":    {edited(`"tasks_id_seq"`, `"tasks_id_seq; --"`), layout},
		"SQL for a row":         {edited("\\.\n", "DROP TABLE users;\n\\.\n"), "cannot restore the table"},
		"a wrong version row":   {edited(fmt.Sprintf("\n%d\t%04[1]d_", len(migrationNames(t))), "\n0\t"), layout},
		"an orphan row":         {edited("\\.\n2\t2\n", "\\.\n2\t99\n"), "do not agree"},
	} {
		apptest.Check(t, os.WriteFile(path, bad.file, 0o600))
		if err := db.restore(path, migrations.Files, true); err == nil || !strings.Contains(err.Error(), bad.want) {
			t.Errorf("%s: got %v, want %q", name, err, bad.want)
		}
	}

	apptest.Check(t, os.WriteFile(path, good, 0o600))
	file := apptest.Must(backup.Open(t.Context(), path, migrations.Files))(t)
	defer file.Close()
	apptest.Check(t, os.Truncate(path, int64(len(good)-20)))
	if err := file.Restore(t.Context(), db.store, store.Terms{Overwrite: true}); err == nil || !strings.Contains(err.Error(), damaged) {
		t.Errorf("cut once checked: got %v", err)
	}
	db.expectContent(before)
}

func TestABackupThatFailsLeavesTheFolderAsItWas(t *testing.T) {
	t.Parallel()
	db, unused := unprivileged(t), unprivileged(t)
	apptest.Check(t, db.store.Migrate(t.Context(), migrations.Files))
	earlier := db.save(migrations.Files)
	folder, content := filepath.Dir(earlier), apptest.Must(os.ReadFile(earlier))(t)
	notes := filepath.Join(folder, "notes.txt")
	apptest.Check(t, os.WriteFile(notes, []byte("Notes"), 0o600))
	cut := filepath.Join(t.TempDir(), "cut.gz") // A gzip header, and then nothing: it could have been anyone's.
	apptest.Check(t, os.WriteFile(cut, content[:10], 0o600))
	// Rows that a policy hides make the backup fail at its last table, rather than be left out.
	db.exec("ALTER TABLE users ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY")

	for _, bad := range []struct {
		db         *database
		path, want string
	}{
		{db, earlier, "cannot save the table users"},
		{unused, earlier, "never run on this database"},
		{db, notes, "exists and is not a todolist backup"},
		{db, cut, "exists and is not a todolist backup"},
		{db, folder, "not an ordinary file"},
		{db, filepath.Join(folder, "absent", "backup"), "cannot back up to"},
	} {
		if _, err := backup.Save(t.Context(), bad.db.store, migrations.Files, bad.path, "", apptest.Start); err == nil || !strings.Contains(err.Error(), bad.want) {
			t.Errorf("%s: got %v, want %q", bad.path, err, bad.want)
		}
	}
	if left := apptest.Must(os.ReadDir(folder))(t); len(left) != 2 ||
		!bytes.Equal(apptest.Must(os.ReadFile(earlier))(t), content) || string(apptest.Must(os.ReadFile(notes))(t)) != "Notes" {
		t.Errorf("the folder has changed: %v", left)
	}
}
