package embeddedpg

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
)

// runner runs the PostgreSQL programs on one folder.
type runner struct {
	folder  folder
	options Options
	account *account // nil: the caller's own
	bin     string   // the folder of the programs
	major   int      // the version of the existing cluster, or 0
	log     *logFile
	// passedOver says why each of the installed programs would not do.
	passedOver []string

	// alive is the alive lock, for the programs to inherit.
	alive *os.File //nolint:unused,nolintlint // Windows has no such lock.
}

func (c *Cluster) newRunner(ctx context.Context, f folder, o Options) (r *runner, err error) {
	r = &runner{folder: f, options: o}
	if r.major, err = f.major(); err != nil {
		return nil, err
	}
	if r.account, err = chooseAccount(f); err != nil {
		return nil, err
	}
	if r.bin, err = c.choosePrograms(ctx, r); err != nil {
		return nil, err
	}
	if err = c.clearOrphans(ctx, r); err != nil {
		return nil, err
	}
	if r.log, err = openLog(f.log()); err != nil {
		return nil, unusable(err)
	}
	c.onStop(r.log.file.Close)
	return r, nil
}

// command prepares a program to run under PostgreSQL's account, apart from the
// caller's terminal, environment and working folder.
func (r *runner) command(ctx context.Context, bin, name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, program(bin, name), args...) //nolint:gosec // Running the installed PostgreSQL is this package's job.
	cmd.Dir = string(filepath.Separator)
	cmd.Env = programEnvironment()
	cmd.SysProcAttr = processAttributes(r.account)
	return cmd
}

// process is a running program.
type process struct {
	pid    int
	exited chan struct{}
	err    error // set before exited is closed
}

// spawn starts a program on the cluster in dir, with its output in the log.
func (r *runner) spawn(cmd *exec.Cmd, dir string) (*process, error) {
	release, err := r.attach(cmd, dir)
	if err != nil {
		return nil, err
	}
	defer release()
	cmd.Stdout, cmd.Stderr = r.log.file, r.log.file
	if pid := recordedPID(dir); pid > 0 {
		// The number may have gone to an unrelated process since. Told to disregard
		// it, PostgreSQL still refuses a folder whose shared memory is in use.
		cmd.Env = append(cmd.Env, "PG_GRANDPARENT_PID="+strconv.Itoa(pid))
	}

	p := &process{exited: make(chan struct{})}
	started := make(chan error)
	go func() {
		// Linux sends the parent-death signal when the starting thread ends, so
		// that thread is reserved for as long as the program runs.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		if err := cmd.Start(); err != nil {
			started <- err
			return
		}
		p.pid = cmd.Process.Pid
		started <- nil
		p.err = cmd.Wait()
		close(p.exited)
	}()
	return p, <-started
}

// complete runs a program on the cluster in dir to its end.
func (r *runner) complete(cmd *exec.Cmd, dir string) error {
	p, err := r.spawn(cmd, dir)
	if err != nil {
		return err
	}
	<-p.exited
	return p.err
}

func program(bin, name string) string {
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	return filepath.Join(bin, name)
}
