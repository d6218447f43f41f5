package mail

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"time"

	"todolist/internal/testkit/mailtest"
)

func newFolder(t *testing.T) *Folder {
	t.Helper()
	f, err := NewFolder(filepath.Join(t.TempDir(), "data", "outbox"), sender)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// sendAll sends the messages and returns the names of all that is then in the folder, sorted.
func sendAll(t *testing.T, f *Folder, messages ...Message) []string {
	t.Helper()
	for _, m := range messages {
		if err := f.Send(t.Context(), m); err != nil {
			t.Fatal(err)
		}
	}
	names, err := fs.Glob(os.DirFS(f.dir), "*")
	if err != nil {
		t.Fatal(err)
	}
	return names
}

func TestAFileHoldsTheWholeMessage(t *testing.T) {
	textOnly, oddID := sample(), sample()
	textOnly.HTML = ""
	oddID.ID = "/../../outside"
	for name, m := range map[string]Message{"text and HTML": sample(), "text only": textOnly, "a path as ID": oddID} {
		t.Run(name, func(t *testing.T) {
			f := newFolder(t)
			names := sendAll(t, f, m)
			if len(names) != 1 {
				t.Fatalf("files = %v, want one", names)
			}
			raw, err := fs.ReadFile(os.DirFS(f.dir), names[0])
			if err != nil {
				t.Fatal(err)
			}
			if got, err := mailtest.Parse(bytes.NewReader(raw)); err != nil || got != asReceived(m) {
				t.Errorf("read %+v, %v", got, err)
			}
		})
	}
}

func TestFilesSortByDateAndARetryAddsNone(t *testing.T) {
	earlier, later := sample(), sample()
	earlier.ID, earlier.Date = "z", earlier.Date.In(time.FixedZone("east", 5*3600))
	later.ID, later.Date = "a", later.Date.Add(time.Millisecond)

	got := sendAll(t, newFolder(t), later, earlier, later)
	if want := []string{"20310102T093500.000000Z-z.eml", "20310102T093500.001000Z-a.eml"}; !slices.Equal(got, want) {
		t.Errorf("files = %v, want %v", got, want)
	}
}

func TestOnlyTheOwnerCanReadTheFolder(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no permission bits")
	}
	f, err := NewFolder(t.TempDir(), sender) // a folder that exists already, with the default mode
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]fs.FileMode{".": 0o700, sendAll(t, f, sample())[0]: 0o600} {
		info, err := os.Stat(filepath.Join(f.dir, name))
		if err != nil {
			t.Fatal(err)
		}
		if got := info.Mode().Perm(); got != want {
			t.Errorf("%s has mode %v, want %v", name, got, want)
		}
	}
}

func TestADeletedFolderComesBack(t *testing.T) {
	f := newFolder(t)
	if err := os.Remove(f.dir); err != nil {
		t.Fatal(err)
	}
	if names := sendAll(t, f, sample()); len(names) != 1 {
		t.Errorf("files = %v, want one", names)
	}
}

func TestNothingIsWrittenForACancelledContext(t *testing.T) {
	f := newFolder(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	err := f.Send(ctx, sample())
	if names := sendAll(t, f); !errors.Is(err, context.Canceled) || len(names) != 0 {
		t.Errorf("error %v with files %v", err, names)
	}
}
