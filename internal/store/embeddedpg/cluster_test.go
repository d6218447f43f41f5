package embeddedpg

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestClusterIsDurableAndKeepsItsDataAcrossRestarts(t *testing.T) {
	t.Parallel()
	o := quick(privateDir(t))
	f := folder{o.DataDir}
	first := mustOpen(t, Start, o)
	storeNote(t, first.URL())
	query(t, first.URL(), "ALTER SYSTEM SET synchronous_commit = off")
	check(t, first.Stop())
	if recordedPID(f.cluster()) != 0 {
		t.Error("PostgreSQL did not shut down")
	}
	select {
	case <-first.Done():
		t.Error("Done reported a requested stop")
	default:
	}

	o.Settings = nil
	url := mustOpen(t, Start, o).URL()
	expectNote(t, url)
	for sql, want := range map[string]string{
		"SELECT current_database()": "todolist",
		"SHOW server_encoding":      "UTF8",
		"SHOW fsync":                "on",
		"SHOW synchronous_commit":   "on",
		"SHOW full_page_writes":     "on",
		"SHOW data_checksums":       "on",
		"CREATE EXTENSION pg_trgm; CREATE EXTENSION btree_gin; SELECT similarity('task', 'task')": "1",
	} {
		expect(t, url, sql, want)
	}
}

func TestAnyDataFolderWorks(t *testing.T) {
	for name, dir := range map[string]string{
		"relative":                   "data",
		"longer than a socket path":  strings.Repeat("a-long-name/", 30),
		"spaces, quotes and accents": `l'été "à" $HOME, 100%`,
		"special in a URL":           "é+%41&a=b@c#d?",
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(privateDir(t))
			storeNote(t, mustOpen(t, Start, quick(dir)).URL())
			expectNote(t, mustOpen(t, Join, quick(dir)).URL())
		})
	}
}

func TestPGVariablesAreIgnored(t *testing.T) {
	elsewhere := t.TempDir()
	for name, value := range map[string]string{
		"PGDATA": elsewhere, "PGHOST": elsewhere, "PGPORT": "1", "PGUSER": "other", "PGSERVICE": "missing",
		"PGOPTIONS": "-c default_transaction_read_only=on", "PGTZ": "Asia/Tokyo", "LC_ALL": "xx_XX.bogus",
	} {
		t.Setenv(name, value)
	}
	url := mustOpen(t, Start, quick(privateDir(t))).URL()
	storeNote(t, url)
	expect(t, url, "SELECT extract(timezone FROM now())::int", "0")
}

func TestFailedStartSaysWhyAndFreesTheFolder(t *testing.T) {
	t.Parallel()
	dir := privateDir(t)
	f := folder{dir}
	check(t, mustOpen(t, Start, quick(dir)).Stop())

	t.Run("bad setting", func(t *testing.T) {
		o := quick(dir)
		o.Settings["work_mem"] = "plenty"
		_ = expectRefusal(t, o, `"work_mem"`, f.log())
	})
	t.Run("cancelled", func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := Start(ctx, quick(dir)); !errors.Is(err, context.Canceled) {
			t.Errorf("err = %v, want the cancellation", err)
		}
	})
	t.Run("wrong password on file", func(t *testing.T) {
		write(t, f.password(), "wrong")
		_ = expectRefusal(t, quick(dir), "refused the password", "delete that file")
		check(t, os.Remove(f.password()))
	})
	t.Run("data folder is a file", func(t *testing.T) {
		write(t, filepath.Join(dir, "file"), "")
		_ = expectRefusal(t, quick(filepath.Join(dir, "file")), "--data-dir")
	})
	expect(t, mustOpen(t, Start, quick(dir)).URL(), "SELECT 1", "1")
}

func TestDamagedClusterIsNeverReplaced(t *testing.T) {
	t.Parallel()
	f := folder{privateDir(t)}
	check(t, os.MkdirAll(filepath.Join(f.cluster(), "base"), 0o700))
	_ = expectRefusal(t, quick(f.dataDir), "PG_VERSION", "backup")
	_, err := os.Stat(filepath.Join(f.cluster(), "base"))
	check(t, err)
}
