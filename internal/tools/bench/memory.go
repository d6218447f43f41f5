package main

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// restFor is how long a server is left alone before its memory counts as at rest.
const restFor = 4 * time.Second

func (b *bench) memory() {
	b.demoMemory()
	database := b.scratch()
	product := b.product(database)
	c := signIn(product, username(1))
	load(c, product, time.Second, func(c *client) { c.rows("/tasks", 30) })
	time.Sleep(restFor)
	atMost("Memory at rest, MB", product.resident(), 60)

	together(64, func(i int) { signIn(product, username(i+1)).http.CloseIdleConnections() })
	clients := signInAll(product)
	time.Sleep(restFor)
	rest := product.resident()
	atMost("  after a burst of logins", rest, 60)

	all := openPages(product, clients)
	defer closeAll(all)
	var samples []float64
	broadcast(all, *soak, func(number int, title string) int {
		c.rows("/tasks", 30)
		samples = append(samples, product.resident())
		return adding(c)(number, title)
	})
	// The first fifth is left out, as the heap is still finding its size.
	fifth := len(samples) / 5
	early, late := percentile(samples[fifth:2*fifth], 50), percentile(samples[4*fifth:], 50)
	atMost("Memory for each open page, KB", (late-rest)*1000/openPageCount, 100)
	atMost("  its last fifth against its second", late/early, 1.1, detail{late, "MB after " + soak.String()})
}

// demoMemory is that of a whole small installation: the demo, on its own embedded PostgreSQL.
func (b *bench) demoMemory() {
	folder := must(os.MkdirTemp("", "todolist-bench-demo-"))
	defer func() { _ = os.RemoveAll(folder) }()
	cmd := b.command("", "serve", "--demo", "--addr", "127.0.0.1:0", "--data-dir", folder)
	cmd.Env = append(cmd.Env, "PATH="+os.Getenv("PATH"))
	demo := b.start(cmd)
	defer func() { _, _ = cmd.Process.Signal(os.Interrupt), cmd.Wait() }() // It stops its database.
	time.Sleep(restFor)
	postmaster, _, _ := strings.Cut(string(must(os.ReadFile(filepath.Join(folder, "postgres", "data", "postmaster.pid")))), "\n") //nolint:gosec // It is ours.
	children := must(os.ReadFile(fmt.Sprintf("/proc/%s/task/%[1]s/children", postmaster)))                                        //nolint:gosec // The number is from that file.
	var postgres float64
	for _, pid := range append(strings.Fields(string(children)), postmaster) {
		postgres += sizeIn("/proc/"+pid+"/smaps_rollup", "Pss")
	}
	atMost("Memory of the idle demo, MB", demo.resident(), 60, detail{postgres, "for its PostgreSQL"})
}

// imports times the command on a spreadsheet and on one ten times as long.
func (b *bench) imports() {
	var seconds, megabytes []float64
	for _, tasks := range []int{10_000, 100_000} {
		file := must(os.Create(filepath.Join(b.dir, "import.csv")))
		out := bufio.NewWriter(file)
		must(out.WriteString("Title,Notes,Due,Labels\n"))
		for i := range tasks {
			must(fmt.Fprintf(out, "Check the invoice number %d,Ask the supplier about line %d,2031-04-%02d,label%d\n", i, i%977, 1+i%28, i%labels))
		}
		check(out.Flush())
		check(file.Close())

		cmd := b.command(b.scratch(), "import", file.Name(), "--owner", username(1))
		start := time.Now()
		printed, peak := runMeasured(cmd)
		expect(strings.Contains(notDigit.ReplaceAllString(printed, ""), fmt.Sprint(tasks)), "the import printed %q", printed)
		seconds, megabytes = append(seconds, time.Since(start).Seconds()), append(megabytes, peak)
	}
	atMost("Import, 100,000 tasks against 10,000", seconds[1]/seconds[0], 15, detail{seconds[1], "s"}, detail{seconds[0], "for a tenth"})
	atMost("  its peak memory, MB", megabytes[1], 200)
}
