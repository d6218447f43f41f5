package embeddedpg

import (
	"context"
	"os/exec"
	"strconv"
	"syscall"

	"golang.org/x/sys/windows"
)

// processAttributes give a program a hidden console of its own: Ctrl-C reaches
// only the server, which stops PostgreSQL after its last request.
func processAttributes(*account) *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: windows.CREATE_NEW_PROCESS_GROUP | windows.CREATE_NO_WINDOW}
}

// attach points a program at the cluster in dir.
func (*runner) attach(cmd *exec.Cmd, dir string) (release func(), err error) {
	cmd.Env = append(cmd.Env, "PGDATA="+dir)
	return func() {}, nil
}

// interrupt asks for a fast shutdown, through PostgreSQL's imitation of signals.
func (r *runner) interrupt(pid int) error {
	return r.command(context.Background(), r.bin, "pg_ctl", "kill", "INT", strconv.Itoa(pid)).Run()
}
