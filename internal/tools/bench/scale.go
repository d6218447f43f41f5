package main

import (
	"fmt"
	"regexp"
	"time"
)

// site is the product on one database, with a user signed in.
type site struct {
	*client
	// change commits something, so that the next page is read from the database and not from any memory of it.
	change func()
}

func (b *bench) site(tasks int) site {
	database := b.seeded(tasks)
	c := signIn(b.product(database), username(1))
	conn := b.connect(database)
	var open int
	b.sql(database, `SELECT count(*) FROM tasks t JOIN lists l ON l.id = t.list_id WHERE NOT done AND deleted_at IS NULL
		AND (NOT members_only OR creator_id = 1 OR EXISTS (SELECT FROM list_members WHERE list_id = l.id AND user_id = 1))`, &open)
	shown := notDigit.ReplaceAllString(submatch(totalCount, c.get("/tasks")), "")
	expect(shown == fmt.Sprint(open), "the page counts %s open tasks of %d", shown, open)
	return site{c, func() { must(conn.Exec(b.ctx, "SELECT announce('all')")) }}
}

var (
	totalCount = regexp.MustCompile(`id="total"[^>]*>([^<]+)`)
	notDigit   = regexp.MustCompile(`\D`)
	nextLink   = regexp.MustCompile(`rel="next" href="([^"]+)"`)
)

// probe is one page, which must show at least so many tasks.
type probe struct {
	site
	path  string
	least int
}

// latencies fetches two pages in turn, and returns the ratio of their medians.
func latencies(a, b probe) (ratio float64, details []detail) {
	return alternate(a.time, b.time)
}

func (p probe) time() time.Duration {
	p.change()
	asked := time.Now()
	p.rows(p.path, p.least)
	return time.Since(asked)
}

// alternate takes two timings in turn, and returns the ratio of their medians.
func alternate(a, b func() time.Duration) (ratio float64, details []detail) {
	const samples, patience = 100, 2 * time.Second
	var times [2][]time.Duration
	for start := time.Now(); len(times[0]) < samples && (time.Since(start) < patience || len(times[0]) < 5); {
		times[0], times[1] = append(times[0], a()), append(times[1], b())
	}
	first, second := percentile(times[0], 50).Seconds()*1000, percentile(times[1], 50).Seconds()*1000
	return first / second, []detail{{first, "ms"}, {second, "for the other"}}
}

func (b *bench) scale() {
	few, many := b.site(small), b.site(*large)
	for _, view := range []struct{ name, path string }{
		{"First page", "/tasks"}, {"Today", "/tasks/today"}, {"My tasks", "/tasks/mine"},
		{"One list", "/lists/2"}, {"One label", "/tasks?label=label7"}, {"Done", "/tasks/done"},
		{"Upcoming", "/tasks/upcoming"}, {"A board", "/lists/2?layout=board"}, {"A month", "/tasks?layout=month"}, {"A week", "/tasks?layout=week"},
	} {
		ratio, details := latencies(probe{many, view.path, 30}, probe{few, view.path, 10})
		atMost(view.name+", large against small", ratio, 1.5, details...)
	}
	ratio, details := latencies(probe{many, "/", 30}, probe{few, "/", 0}) // Among few tasks, one person may have none due.
	atMost("My day, large against small", ratio, 1.5, details...)
	first := probe{many, "/tasks", 30}
	for _, search := range []struct {
		name, text string
		least      int
	}{{"a rare word", rareWord, 10}, {"a common word", commonWord, 30}, {"two letters", "pr", 30}, {"a middling word", middlingWord, 10}} {
		ratio, details := latencies(probe{many, "/tasks?q=" + search.text, search.least}, first)
		atMost("Search for "+search.name+", against the list", ratio, 10, details...)
	}
	deep := fmt.Sprint("/tasks?page=", *large/100)
	ratio, details = latencies(probe{many, submatch(nextLink, many.get(deep)), 30}, first)
	atMost("Next after "+deep+", against the first", ratio, 2, details...)
	ratio, details = latencies(probe{many, deep, 30}, first)
	report("  that page by its number alone", ratio, details...)
}
