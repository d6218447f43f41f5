// Command bench loads the real binary over loopback beside a bare server on the same database,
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
	only     = flag.String("only", "", "the measures to take, between commas: list, writes, scale, board, caldav, live, memory, import")
	large    = flag.Int("large", 1_000_000, "the number of tasks in the large database")
	soak     = flag.Duration("soak", 5*time.Minute, "the length of the memory soak")
	liveFor  = flag.Duration("live", 30*time.Second, "how long changes are broadcast")
	serveURL = flag.String("bare", "", "be the bare server on this database (the benchmark starts it so)")
)

var measures = []struct {
	name string
	take func(*bench)
}{
	{"list", (*bench).list},
	{"writes", (*bench).writes},
	{"scale", (*bench).scale},
	{"board", (*bench).board},
	{"caldav", (*bench).calDAV},
	{"live", (*bench).live},
	{"memory", (*bench).memory},
	{"import", (*bench).imports},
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
		if *only == "" || slices.Contains(strings.Split(*only, ","), measure.name) {
			measure.take(b)
			b.stopServers()
		}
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

// atLeast and atMost print a figure with its target. A missed target is reported, and does not end the run.
func atLeast(measure string, got, target float64, detail string) {
	report(measure, got, fmt.Sprintf("≥ %.2f", target), got >= target, detail)
}

func atMost(measure string, got, target float64, detail string) {
	report(measure, got, fmt.Sprintf("≤ %.2f", target), got <= target, detail)
}

func report(measure string, got float64, target string, holds bool, detail string) {
	verdict := map[bool]string{true: "holds", false: "MISSED"}[holds]
	if target == "" {
		verdict = ""
	}
	fmt.Printf("%-48s %8.2f  %-9s %-7s %s\n", measure, got, target, verdict, detail)
}

func percentile[V int64 | float64 | time.Duration](values []V, p int) V {
	return slices.Sorted(slices.Values(values))[(len(values)-1)*p/100]
}
