package embeddedpg

import (
	"errors"
	"testing"
)

func TestServerRefusesASecondServerAndAdmitsCommands(t *testing.T) {
	t.Parallel()
	o := quick(privateDir(t))
	server := mustOpen(t, Start, o)

	if err := expectRefusal(t, o, o.DataDir, "--data-dir"); !errors.Is(err, ErrInUse) {
		t.Errorf("%v does not wrap ErrInUse", err)
	}

	first, second := mustOpen(t, Join, o), mustOpen(t, Join, o)
	storeNote(t, first.URL())
	check(t, first.Stop())
	expectNote(t, second.URL())
	check(t, second.Stop())
	expectNote(t, server.URL())
}

func TestLatecomerWaitsForACommand(t *testing.T) {
	t.Parallel()
	for name, open := range map[string]opener{"server": Start, "command": Join} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			o := quick(privateDir(t))
			command := mustOpen(t, Join, o)

			waiting := watchFor("Waiting for")
			o.Progress = waiting
			var late *Cluster
			opened := make(chan error)
			go func() {
				var err error
				late, err = open(t.Context(), o)
				opened <- err
			}()
			select {
			case <-waiting.seen:
			case err := <-opened:
				t.Fatalf("it did not wait: %v", err)
			}

			storeNote(t, command.URL())
			check(t, command.Stop())
			check(t, <-opened)
			defer func() { check(t, late.Stop()) }()
			expectNote(t, late.URL())
		})
	}
}
