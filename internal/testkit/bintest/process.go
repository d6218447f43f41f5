package bintest

import (
	"io"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"todolist/internal/testkit/apptest"
)

// patience bounds every wait. It covers the creation of a cluster on a busy machine.
const patience = 2 * time.Minute

// Process is a run of the binary.
type Process struct {
	Stdout, Stderr *apptest.Log

	t      testing.TB
	cmd    *exec.Cmd
	exited chan struct{}
}

// Start runs the binary without waiting for it. If it is still running when the test ends, it is stopped.
// The standard input may be nil.
func (h *Host) Start(stdin io.Reader, args ...string) *Process {
	h.t.Helper()
	cmd := exec.Command(Binary(h.t), args...) //nolint:gosec // The test chooses the arguments.
	p := &Process{Stdout: &apptest.Log{}, Stderr: &apptest.Log{}, t: h.t, cmd: cmd, exited: make(chan struct{})}
	cmd.Dir, cmd.Env, cmd.SysProcAttr = h.Home, h.env, attributes()
	cmd.Stdin, cmd.Stdout, cmd.Stderr = stdin, p.Stdout, p.Stderr
	if h.Prepare != nil {
		h.Prepare(cmd)
	}
	apptest.Check(h.t, cmd.Start())
	go func() {
		defer close(p.exited)
		_ = cmd.Wait() // Wait reports the status.
	}()
	h.t.Cleanup(func() {
		if cmd.Process.Signal(syscall.SIGTERM) != nil {
			_ = cmd.Process.Kill() // It has exited, or this is Windows.
		}
		if result := p.Wait(); h.t.Failed() {
			h.t.Logf("todolist %q: status %d\n%s%s", args, result.Status, result.Stdout, result.Stderr)
		}
	})
	return p
}

// Signal sends a signal without waiting for its effect.
func (p *Process) Signal(signal os.Signal) {
	p.t.Helper()
	apptest.Check(p.t, p.cmd.Process.Signal(signal))
}

// Wait waits for the process to exit.
func (p *Process) Wait() Result {
	p.t.Helper()
	select {
	case <-p.exited:
	case <-time.After(patience):
		_ = p.cmd.Process.Kill()
		p.t.Fatalf("todolist %q did not exit", p.cmd.Args[1:])
	}
	return Result{Status: p.cmd.ProcessState.ExitCode(), Stdout: p.Stdout.String(), Stderr: p.Stderr.String(), t: p.t}
}

// Stop sends SIGTERM, and ends the test unless the process then exits with status 0.
func (p *Process) Stop() {
	p.t.Helper()
	p.Signal(syscall.SIGTERM)
	p.Wait().Succeeded()
}

// Kill is kill -9. It returns once the process is gone.
func (p *Process) Kill() {
	p.t.Helper()
	p.Signal(os.Kill)
	p.Wait()
}

// Await waits until the standard output matches, and returns the match and its groups.
func (p *Process) Await(pattern *regexp.Regexp) []string {
	p.t.Helper()
	for deadline, over := time.After(patience), false; ; {
		if match := pattern.FindStringSubmatch(p.Stdout.String()); match != nil {
			return match
		}
		if over {
			p.t.Fatalf("todolist %q never printed %s", p.cmd.Args[1:], pattern)
		}
		select {
		case <-p.exited:
			over = true
		case <-deadline:
			over = true
		case <-time.After(5 * time.Millisecond):
		}
	}
}

// Result is what a process left.
type Result struct {
	// Status is -1 if a signal ended the process.
	Status         int
	Stdout, Stderr string

	t testing.TB
}

// Succeeded ends the test unless the status is 0.
func (r Result) Succeeded() Result {
	if r.Status != 0 {
		r.t.Helper()
		r.t.Fatalf("status %d, want 0: %s", r.Status, r.Stderr)
	}
	return r
}

// Refused checks for a failure whose whole output is one line on the standard error, holding every part.
func (r Result) Refused(parts ...string) Result {
	r.t.Helper()
	if r.Status <= 0 || r.Stdout != "" || strings.Count(r.Stderr, "\n") != 1 || !strings.HasPrefix(r.Stderr, "todolist: ") {
		r.t.Errorf("status %d, output %q, error %q; want a failure in one line", r.Status, r.Stdout, r.Stderr)
	}
	for _, part := range parts {
		if !strings.Contains(r.Stderr, part) {
			r.t.Errorf("%q lacks %q", r.Stderr, part)
		}
	}
	return r
}
