package pgtest

import (
	"context"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/gofrs/flock"
	"github.com/jackc/pgx/v5"
)

func TestMain(m *testing.M) { os.Exit(Main(m)) }

func TestParallelTestsGetEmptyDatabasesOfTheirOwn(t *testing.T) {
	for _, name := range []string{"first", "second", "third", "fourth"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if err := execute(URL(t), "CREATE TABLE same_name (id int)"); err != nil {
				t.Fatal(err)
			}
		})
	}
}

func TestDatabaseIsDroppedDespiteAnOpenConnection(t *testing.T) {
	var address string
	var conn *pgx.Conn
	opened := t.Run("leaves a connection open", func(t *testing.T) {
		address = URL(t)
		var err error
		if conn, err = pgx.Connect(t.Context(), address); err != nil {
			t.Fatal(err)
		}
	})
	if !opened {
		return
	}
	defer func() { _ = conn.Close(t.Context()) }()
	if execute(address, "SELECT 1") == nil {
		t.Error("the database outlived its test")
	}
}

func TestOnlyAbandonedFoldersAreRemoved(t *testing.T) {
	for _, tc := range []struct {
		name       string
		age        time.Duration
		held, kept bool
	}{
		{name: "abandoned", age: time.Hour},
		{name: "in use", age: time.Hour, held: true, kept: true},
		{name: "just made", kept: true},
	} {
		t.Run(tc.name, func(t *testing.T) {
			parent := t.TempDir()
			dir, err := os.MkdirTemp(parent, folderPattern)
			if err != nil {
				t.Fatal(err)
			}
			lock := flock.New(filepath.Join(dir, lockName))
			if err := lock.Lock(); err != nil {
				t.Fatal(err)
			}
			defer func() { _ = lock.Unlock() }()
			if err := os.Chtimes(lock.Path(), time.Time{}, time.Now().Add(-tc.age)); err != nil {
				t.Fatal(err)
			}
			if !tc.held {
				_ = lock.Unlock()
			}

			removeAbandoned(parent)

			if _, err := os.Stat(dir); (err == nil) != tc.kept {
				t.Errorf("kept = %v, want %v", err == nil, tc.kept)
			}
		})
	}
}

func TestEachCopyOfATemplateIsPreparedAndApart(t *testing.T) {
	prepared := 0
	template := Template{Prepare: func(url string) error {
		prepared++
		return execute(url, "CREATE TABLE once (id int PRIMARY KEY)")
	}}
	for range 2 {
		url, _ := template.Copy(t)
		if err := execute(url, "INSERT INTO once VALUES (1)"); err != nil {
			t.Error(err)
		}
	}
	if prepared != 1 {
		t.Errorf("it was prepared %d times", prepared)
	}
}

func execute(address, statement string) error {
	ctx := context.Background()
	conn, err := pgx.Connect(ctx, address)
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close(ctx) }()
	_, err = conn.Exec(ctx, statement)
	return err
}
