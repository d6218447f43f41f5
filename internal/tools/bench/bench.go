package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"todolist/internal/store/embeddedpg"
)

// bench holds what the measures share: the built binary, and a cluster with the product's own durable settings.
type bench struct {
	conns       []*pgx.Conn
	ctx         context.Context
	dir, binary string
	cluster     *embeddedpg.Cluster
	servers     []*server
}

func (b *bench) open() {
	if b.dir = *keepIn; b.dir == "" {
		b.dir = must(os.MkdirTemp("", "todolist-bench-"))
	}
	check(os.MkdirAll(b.dir, 0o700))
	b.binary = filepath.Join(b.dir, "todolist")
	b.build("", b.binary)
	b.cluster = must(embeddedpg.Start(b.ctx, embeddedpg.Options{DataDir: b.dir, Download: embeddedpg.Download{Offline: true}}))
}

func (b *bench) close() {
	b.stopServers()
	if b.cluster != nil {
		_ = b.cluster.Stop()
	}
	if *keepIn == "" {
		_ = os.RemoveAll(b.dir)
	}
}

func (b *bench) databaseURL(name string) string {
	address := must(url.Parse(b.cluster.URL()))
	address.Path = "/" + name
	return address.String()
}

// sql runs a statement, and scans its one row into any destinations given.
func (b *bench) sql(database, statement string, into ...any) {
	conn := must(pgx.Connect(b.ctx, database))
	defer func() { _ = conn.Close(b.ctx) }()
	if len(into) == 0 {
		must(conn.Exec(b.ctx, statement))
		return
	}
	check(conn.QueryRow(b.ctx, statement).Scan(into...))
}

// made returns the name of a database, after filling it if it is new.
func (b *bench) made(name string, fill func(database string)) string {
	var exists bool
	b.sql(b.cluster.URL(), "SELECT EXISTS (SELECT FROM pg_database WHERE datname = '"+name+"')", &exists)
	if !exists {
		fmt.Fprintf(os.Stderr, "Making %s...\n", name)
		fill(b.copyOf("template0", "filling"))
		b.sql(b.cluster.URL(), "ALTER DATABASE filling RENAME TO "+pgx.Identifier{name}.Sanitize())
		b.sql(b.cluster.URL(), "CHECKPOINT")
	}
	return name
}

// copyOf makes a database anew from another, and returns its URL.
func (b *bench) copyOf(template, name string) string {
	b.sql(b.cluster.URL(), "DROP DATABASE IF EXISTS "+name+" WITH (FORCE)")
	b.sql(b.cluster.URL(), "CREATE DATABASE "+name+" STRATEGY FILE_COPY TEMPLATE "+pgx.Identifier{template}.Sanitize())
	return b.databaseURL(name)
}

// scratch is a new copy of the small database, for a measure that writes.
func (b *bench) scratch() string {
	b.seeded(small)
	return b.copyOf(seededName(small), "scratch")
}

// formerScratch is the same for the former release.
func (b *bench) formerScratch() string {
	return b.copyOf(b.formerSeeded(small), "former_scratch")
}

// server is a running process: the product, its former release or the bare one.
type server struct {
	cmd  *exec.Cmd
	addr string
}

// command runs the product on a database.
func (b *bench) command(database string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(b.ctx, b.binary, args...) //nolint:gosec // It is the binary just built.
	cmd.Env = []string{"DATABASE_URL=" + database, "APP_SECRET=" + secret, "TODOLIST_DATA_DIR=" + filepath.Join(b.dir, "data")}
	return cmd
}

func (b *bench) product(database string) *server {
	return b.start(b.command(database, "serve", "--addr", "127.0.0.1:0"))
}

func (b *bench) bare(database string) *server {
	return b.start(exec.CommandContext(b.ctx, must(os.Executable()), "-bare", database)) //nolint:gosec // It is this program.
}

var printedAddress = regexp.MustCompile(`127\.0\.0\.1:\d+`)

// start sends the server's log to a file, as an operator would.
func (b *bench) start(cmd *exec.Cmd) *server {
	log := must(os.OpenFile(filepath.Join(b.dir, "log"), os.O_CREATE|os.O_WRONLY|os.O_TRUNC, 0o600))
	defer func() { _ = log.Close() }()
	out := must(cmd.StdoutPipe())
	cmd.Stderr = log
	check(cmd.Start())
	s := &server{cmd: cmd}
	b.servers = append(b.servers, s)
	line, _ := bufio.NewReader(out).ReadString('\n')
	s.addr = printedAddress.FindString(line)
	expect(s.addr != "", "a server did not start: %s", must(os.ReadFile(log.Name())))
	go func() { _, _ = io.Copy(io.Discard, out) }()
	return s
}

// connect opens a connection that lasts as long as the servers do.
func (b *bench) connect(database string) *pgx.Conn {
	b.conns = append(b.conns, must(pgx.Connect(b.ctx, database)))
	return b.conns[len(b.conns)-1]
}

func (b *bench) stopServers() {
	for _, conn := range b.conns {
		_ = conn.Close(b.ctx) // Closing twice does no harm.
	}
	for _, s := range b.servers {
		s.stop()
	}
	b.servers = nil
}

func (s *server) stop() {
	_ = s.cmd.Process.Kill()
	_ = s.cmd.Wait()
}

// resident is the process's memory, in MB.
func (s *server) resident() float64 {
	megabytes := memoryOf(s.cmd.Process.Pid, "VmRSS")
	expect(megabytes > 0, "the server has stopped")
	return megabytes
}

// memoryOf reads one of a process's sizes, in MB. It is 0 once the process has ended.
func memoryOf(pid int, name string) float64 {
	return sizeIn(fmt.Sprintf("/proc/%d/status", pid), name)
}

func sizeIn(file, name string) float64 {
	status, _ := os.ReadFile(file) //nolint:gosec // It is the kernel's.
	_, line, _ := strings.Cut(string(status), name+":")
	var kibibytes float64
	_, _ = fmt.Sscan(line, &kibibytes)
	return kibibytes * 1024 / 1e6
}

// runMeasured returns what a command prints, and the most memory that it held, in MB.
// The figure that wait gives would not do: it starts from the parent's size.
func runMeasured(cmd *exec.Cmd) (printed string, peak float64) {
	var out strings.Builder
	cmd.Stdout = &out
	check(cmd.Start())
	ended := make(chan error, 1)
	go func() { ended <- cmd.Wait() }()
	for {
		select {
		case err := <-ended:
			check(err)
			return out.String(), peak
		case <-time.After(20 * time.Millisecond):
			peak = max(peak, memoryOf(cmd.Process.Pid, "VmHWM"))
		}
	}
}
