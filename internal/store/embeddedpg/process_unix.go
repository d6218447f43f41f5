//go:build unix

package embeddedpg

import (
	"os"
	"os/exec"
	"syscall"
)

// processAttributes give a program a session of its own: Ctrl-C and hang-ups
// reach only the server, which stops PostgreSQL after its last request.
func processAttributes(a *account) *syscall.SysProcAttr {
	attributes := &syscall.SysProcAttr{Setsid: true}
	if a != nil {
		attributes.Credential = &syscall.Credential{Uid: a.uid, Gid: privateGID}
	}
	stopWithParent(attributes)
	return attributes
}

// attach points a program at the cluster in dir. Where it can, it hands the
// folder over as an open descriptor: a path through /proc/self/fd skips the
// folders above, so they can stay closed to PostgreSQL's account.
func (r *runner) attach(cmd *exec.Cmd, dir string) (release func(), err error) {
	handle, err := os.Open(dir) //nolint:gosec // The operator chooses the data folder.
	if err != nil {
		return nil, err
	}
	cmd.ExtraFiles = []*os.File{handle, r.alive}
	if hasProcFD() {
		dir = "/proc/self/fd/3" // the first of ExtraFiles
	}
	cmd.Env = append(cmd.Env, "PGDATA="+dir)
	return func() { _ = handle.Close() }, nil
}

// interrupt asks for a fast shutdown.
func (*runner) interrupt(pid int) error { return syscall.Kill(pid, syscall.SIGINT) }
