package embeddedpg

import (
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
)

func TestAClusterThatAFullDiskHasStoppedStartsAgainWhenThereIsRoom(t *testing.T) {
	t.Parallel()
	var free atomic.Uint64
	free.Store(leastRoom)
	o, warnings := quick(privateDir(t)), make(chan string, 2)
	o.freeBytes = func(string) (uint64, error) { return free.Load(), nil }
	o.Warn = func(message string) { warnings <- message }
	c := mustOpen(t, Start, o)
	storeNote(t, c.URL())
	// An immediate shutdown leaves the cluster to recover, as a log that cannot be written does.
	crash := func(room uint64) {
		free.Store(room)
		check(t, syscall.Kill(recordedPID(folder{o.DataDir}.cluster()), syscall.SIGQUIT))
	}
	expectWarning := func(part string, full bool) {
		t.Helper()
		select {
		case got := <-warnings:
			if !strings.Contains(got, part) || c.DiskFull() != full {
				t.Fatalf("the warning is %q, and the disk is full: %t", got, c.DiskFull())
			}
		case <-c.Done():
			t.Fatal("the cluster was given up")
		}
	}

	crash(leastRoom - 1)
	expectWarning("the disk is full", true)
	if _, err := Join(t.Context(), o); err == nil || !strings.Contains(err.Error(), "is full") {
		t.Errorf("a command got %v", err)
	}
	free.Store(leastRoom)
	expectWarning("started again", false)
	expectNote(t, c.URL())

	crash(0)
	expectWarning("the disk is full", true)
	check(t, c.Stop())
	o.Settings["work_mem"] = "plenty" // Any failure to start will do.
	_ = expectRefusal(t, o, "could not start, because the disk", "is full")
}

func TestARealDiskIsMeasured(t *testing.T) {
	if free, err := freeBytes(t.TempDir()); err != nil || free == 0 {
		t.Errorf("got %d bytes and %v", free, err)
	}
	if (Options{}).diskFull(folder{"/proc"}) {
		t.Error("a disk that cannot be measured counts as full")
	}
}
