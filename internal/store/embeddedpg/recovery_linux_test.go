package embeddedpg

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

const serverVariable = "EMBEDDEDPG_TEST_SERVER"

// TestMain lets the test binary act as a server that can be killed.
func TestMain(m *testing.M) {
	if os.Getenv(serverVariable) != "" {
		os.Exit(actAsServer())
	}
	os.Exit(m.Run())
}

// actAsServer prints the URL, then "interrupted" at Ctrl-C, and runs until its
// input ends.
func actAsServer() int {
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	c, err := Start(context.Background(), quick("."))
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	fmt.Println(c.URL())
	go func() {
		<-interrupts
		fmt.Println("interrupted")
	}()
	_, _ = io.Copy(io.Discard, os.Stdin)
	if c.Stop() != nil {
		return 1
	}
	return 0
}

type serverProcess struct {
	*exec.Cmd
	output *bufio.Scanner
}

func launchServer(t *testing.T, dir string) serverProcess {
	t.Helper()
	cmd := exec.CommandContext(context.Background(), "/proc/self/exe")
	cmd.Env = append(os.Environ(), serverVariable+"=1")
	cmd.Dir = dir
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Stderr = os.Stderr
	input, err := cmd.StdinPipe()
	check(t, err)
	output, err := cmd.StdoutPipe()
	check(t, err)
	check(t, cmd.Start())
	t.Cleanup(func() {
		_ = input.Close()
		_ = cmd.Wait()
	})
	return serverProcess{cmd, bufio.NewScanner(output)}
}

func (s serverProcess) line(t *testing.T) string {
	t.Helper()
	if !s.output.Scan() {
		t.Fatal("the server ended")
	}
	return s.output.Text()
}

func (s serverProcess) kill(t *testing.T) {
	t.Helper()
	check(t, s.Process.Kill())
	_ = s.Wait()
}

func await(t *testing.T, what string, happened func() bool) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), stopTimeout)
	defer cancel()
	if poll(ctx, nil, func() (bool, error) { return happened(), nil }) != nil {
		t.Fatalf("gave up waiting for %s", what)
	}
}

func killPostgres(t *testing.T, c *Cluster, f folder) {
	t.Helper()
	pid := recordedPID(f.cluster())
	if pid == 0 {
		t.Fatal("PostgreSQL is not running")
	}
	check(t, syscall.Kill(pid, syscall.SIGKILL))
	<-c.Done()
	check(t, c.Stop())
}

func TestPostgresStopsWithAKilledServer(t *testing.T) {
	t.Parallel()
	f := folder{privateDir(t)}
	server := launchServer(t, f.dataDir)
	storeNote(t, server.line(t))
	server.kill(t)
	await(t, "a clean shutdown", func() bool { return recordedPID(f.cluster()) == 0 })
	expectNote(t, mustOpen(t, Start, quick(f.dataDir)).URL())
}

func TestCtrlCLeavesPostgresToTheServer(t *testing.T) {
	t.Parallel()
	server := launchServer(t, privateDir(t))
	url := server.line(t)
	check(t, syscall.Kill(-server.Process.Pid, syscall.SIGINT))
	server.line(t)
	expect(t, url, "SELECT 1", "1")
}

func TestKillDuringCreationLeavesNoHalfCluster(t *testing.T) {
	t.Parallel()
	f := folder{privateDir(t)}
	server := launchServer(t, f.dataDir)
	await(t, "initdb", func() bool {
		versions, _ := filepath.Glob(filepath.Join(f.dir(), "*", "PG_VERSION"))
		return len(versions) > 0
	})
	server.kill(t)
	expect(t, mustOpen(t, Start, quick(f.dataDir)).URL(), "SELECT current_database()", "todolist")
}

func TestOrphanIsStoppedByTheNextStart(t *testing.T) {
	t.Parallel()
	o := quick(privateDir(t))
	f, err := openFolder(o.DataDir)
	check(t, err)
	// A cluster run without the owner's locks is what a killed owner leaves.
	orphan := &Cluster{done: make(chan struct{})}
	t.Cleanup(func() { check(t, orphan.Stop()) })
	check(t, orphan.run(t.Context(), f, o))
	storeNote(t, orphan.URL())
	go func() {
		<-orphan.Done()
		_ = orphan.Stop()
	}()

	expectNote(t, mustOpen(t, Start, o).URL())
}

func TestPostgresStartedByHandIsLeftAlone(t *testing.T) {
	t.Parallel()
	o := quick(privateDir(t))
	f, err := openFolder(o.DataDir)
	check(t, err)
	manual := &Cluster{done: make(chan struct{})}
	t.Cleanup(func() { check(t, manual.Stop()) })
	check(t, manual.run(t.Context(), f, o))
	check(t, os.Remove(f.aliveLock())) // One started by hand holds none of the locks.

	_ = expectRefusal(t, o, "still in use")
	expect(t, manual.URL(), "SELECT 1", "1")
}

func TestNextStartRecoversFromKilledPostgres(t *testing.T) {
	t.Parallel()
	f := folder{privateDir(t)}
	bystander := folder{privateDir(t)}
	bystanderURL := mustOpen(t, Start, quick(bystander.dataDir)).URL()
	first := mustOpen(t, Start, quick(f.dataDir))
	query(t, first.URL(), "CREATE TABLE crashes (name text)")
	check(t, first.Stop())

	for name, damage := range map[string]func(*testing.T){
		"stale pid file": func(*testing.T) {},
		"empty pid file": func(t *testing.T) { write(t, pidFile(f.cluster()), "") },
		"lost password":  func(t *testing.T) { check(t, os.Remove(f.password())) },
		"pid reused by another PostgreSQL": func(t *testing.T) {
			lines := pidFileLines(f.cluster())
			lines[pidLine] = strconv.Itoa(recordedPID(bystander.cluster()))
			write(t, pidFile(f.cluster()), strings.Join(lines[:], "\n"))
			write(t, filepath.Join(f.cluster(), socketName+".lock"), strings.Join(lines[:], "\n"))
		},
		"restored with another owner and mode": func(t *testing.T) {
			check(t, filepath.WalkDir(f.cluster(), func(path string, _ os.DirEntry, _ error) error {
				_ = os.Lchown(path, os.Geteuid(), os.Getegid()) //nolint:gosec // The test owns the tree.
				return nil
			}))
			check(t, os.Chmod(f.cluster(), 0o777)) //nolint:gosec // The loose mode is the damage.
		},
	} {
		t.Run(name, func(t *testing.T) {
			c := mustOpen(t, Start, quick(f.dataDir))
			query(t, c.URL(), "INSERT INTO crashes VALUES ('"+name+"')")
			killPostgres(t, c, f)
			damage(t)
			expect(t, mustOpen(t, Start, quick(f.dataDir)).URL(), "SELECT count(*) FROM crashes WHERE name = '"+name+"'", "1")
			expect(t, bystanderURL, "SELECT 1", "1")
		})
	}
}
