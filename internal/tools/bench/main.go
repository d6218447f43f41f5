// Command bench loads the real binary over loopback beside a former release and a bare server,
// and prints ratios. docs/changing/performance.md describes each measure. It reads memory from /proc, so it needs Linux.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"strings"
	"time"
)

var (
	keepIn   = flag.String("dir", "", "keep the seeded databases in this folder, and reuse them (default: a temporary one)")
	only     = flag.String("only", "", "the measures to take, between commas: pages, writes, scale, board, caldav, live, lists, visit, memory, import, upgrade")
	against  = flag.String("against", "d211a34", "the commit of the release to compare with")
	runs     = flag.Int("runs", 3, "how many times to take the measures that compare speeds")
	large    = flag.Int("large", 1_000_000, "the number of tasks in the large database")
	soak     = flag.Duration("soak", 5*time.Minute, "the length of the memory soak")
	liveFor  = flag.Duration("live", 20*time.Second, "how long changes are broadcast")
	serveURL = flag.String("bare", "", "be the bare server on this database (the benchmark starts it so)")
)

var measures = []struct {
	name string
	take func(*bench)
	// once is for a long measure whose result varies little.
	once bool
}{
	{"pages", (*bench).pages, false},
	{"writes", (*bench).writes, false},
	{"scale", (*bench).scale, false},
	{"board", (*bench).board, false},
	{"caldav", (*bench).calDAV, true},
	{"live", (*bench).live, false},
	{"lists", (*bench).liveLists, false},
	{"visit", (*bench).visit, false},
	{"memory", (*bench).memory, true},
	{"import", (*bench).imports, true},
	{"upgrade", (*bench).upgrade, true},
}

func main() {
	flag.Parse()
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

// failure ends the run from any depth, after the clean-ups.
type failure struct{ error }

func run() (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case failure:
			err = cause
		default:
			panic(cause)
		}
	}()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if *serveURL != "" {
		serveBare(ctx, *serveURL)
		return nil
	}
	b := &bench{ctx: ctx}
	defer b.close()
	b.open()
	for _, measure := range measures {
		if *only != "" && !slices.Contains(strings.Split(*only, ","), measure.name) {
			continue
		}
		for run := 0; run < *runs && (run == 0 || !measure.once); run++ {
			measure.take(b)
			b.stopServers()
		}
		printResults()
	}
	return nil
}

func check(err error) {
	if err != nil {
		panic(failure{err})
	}
}

func must[V any](value V, err error) V {
	check(err)
	return value
}

// expect ends the run if an answer is wrong: a fast wrong answer measures nothing.
func expect(holds bool, format string, args ...any) {
	if !holds {
		check(fmt.Errorf(format, args...))
	}
}

func percentile[V int64 | float64 | time.Duration](values []V, p int) V {
	return slices.Sorted(slices.Values(values))[(len(values)-1)*p/100]
}
