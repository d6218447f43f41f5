package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
)

// build compiles the product from the source in a folder.
func (b *bench) build(source, binary string) {
	build := exec.CommandContext(b.ctx, "go", "build", "-o", binary, "todolist/cmd/todolist") //nolint:gosec // The folders are the caller's own.
	build.Dir, build.Env, build.Stderr = source, append(os.Environ(), "CGO_ENABLED=0"), os.Stderr
	check(build.Run())
}

// former runs the former release on a database, after building it from git if need be.
func (b *bench) former(database string) *server {
	binary := filepath.Join(b.dir, "todolist-"+*against)
	if _, err := os.Stat(binary); err != nil {
		source := must(os.MkdirTemp("", "todolist-former-"))
		defer func() { _ = os.RemoveAll(source) }()
		//nolint:gosec // The commit is the caller's own.
		extract := exec.CommandContext(b.ctx, "sh", "-c", `cd "$(git rev-parse --show-toplevel)" && git archive "$0" | tar -x -C "$1"`, *against, source)
		extract.Stderr = os.Stderr
		check(extract.Run())
		b.build(source, binary)
	}
	cmd := b.command(database, "serve", "--addr", "127.0.0.1:0")
	cmd.Path = binary
	return b.start(cmd)
}

// formerSeeded names a database of the former release, which holds as much of the seeded one as its columns can.
func (b *bench) formerSeeded(tasks int) string {
	seeded := b.seeded(tasks)
	return b.made(fmt.Sprint("former_", *against, "_", tasks), func(database string) {
		b.former(database).stop() // It makes its schema.
		from, to := b.connect(seeded), b.connect(database)
		for _, table := range []string{"users", "lists", "list_members", "labels", "tasks"} {
			b.copyTable(from, to, table)
		}
		must(to.Exec(b.ctx, "VACUUM FULL tallies"))
		must(to.Exec(b.ctx, "VACUUM ANALYZE"))
		check(to.Close(b.ctx))
		check(from.Close(b.ctx))
	})
}

func (b *bench) copyTable(from, to *pgx.Conn, table string) {
	var columns string
	check(to.QueryRow(b.ctx, `SELECT string_agg(quote_ident(attname), ', ') FROM pg_attribute
		WHERE attrelid = $1::regclass AND attnum > 0 AND NOT attisdropped AND attgenerated = ''`, table).Scan(&columns))
	reader, writer := io.Pipe()
	go func() {
		rows := "SELECT " + columns + " FROM " + table
		if table == "lists" {
			rows += " WHERE id > 1" // Every database has the first.
		}
		_, err := from.PgConn().CopyTo(b.ctx, writer, "COPY ("+rows+") TO STDOUT")
		writer.CloseWithError(err)
	}()
	must(to.PgConn().CopyFrom(b.ctx, reader, "COPY "+table+" ("+columns+") FROM STDIN"))
	if strings.HasPrefix(columns, "id,") {
		must(to.Exec(b.ctx, "SELECT setval(pg_get_serial_sequence($1, 'id'), max(id)) FROM "+table, table))
	}
}

// upgrade times the first start on the former release's data, at two sizes. It first kills one in the middle.
func (b *bench) upgrade() {
	var seconds []float64
	for _, tasks := range []int{*large / 10, *large} {
		database := b.copyOf(b.formerSeeded(tasks), "scratch")
		if len(seconds) == 0 {
			b.killUpgrade(database, tasks)
		}
		began := time.Now()
		product := b.product(database)
		seconds = append(seconds, time.Since(began).Seconds())
		signIn(product, username(1)).rows("/tasks", 30)
		b.stopServers()
	}
	atMost("Upgrade, ten times the tasks", seconds[1]/seconds[0], 15, detail{seconds[1], fmt.Sprint("s for ", *large)}, detail{seconds[0], "s for a tenth"})
}

func (b *bench) killUpgrade(database string, tasks int) {
	cmd := b.command(database, "serve", "--addr", "127.0.0.1:0")
	progress := must(cmd.StderrPipe())
	check(cmd.Start())
	var shown []byte
	for buffer := make([]byte, 1000); !strings.Contains(string(shown), "step 13 of"); {
		shown = append(shown, buffer[:must(progress.Read(buffer))]...)
	}
	(&server{cmd: cmd}).stop()
	former := b.former(database)
	signIn(former, username(1)).rows("/tasks", 30)
	former.stop()
	var left int
	b.sql(database, "SELECT count(*) FROM tasks", &left)
	expect(left == tasks, "%d tasks are left after a killed upgrade", left)
}
