package main

import (
	"crypto/rand"
	"fmt"
	"sync/atomic"
	"time"
)

const loadRounds, loadLength = 8, 500 * time.Millisecond

// writer creates and completes plain tasks on one server, as fast as it can.
type writer struct {
	*client
	server             *server
	database           string
	last               int64
	created, completed atomic.Int64
}

func (b *bench) writer(s *server, database string) *writer {
	w := &writer{client: signIn(s, username(1)), server: s, database: database}
	b.sql(database, "SELECT max(id) FROM tasks", &w.last)
	return w
}

func create(c *client) {
	c.post("/tasks/create", "task[title]", "Send the quote to the client", "_key", rand.Text())
}

func (w *writer) creating() float64 {
	return load(w.client, w.server, loadLength, func(c *client) { create(c); w.created.Add(1) })
}

func (w *writer) completing() float64 {
	return load(w.client, w.server, loadLength, func(c *client) { c.post(fmt.Sprintf("/tasks/%d/toggle", w.last+w.completed.Add(1)), "done", "1") })
}

func (b *bench) writes() {
	database, formerDatabase := b.scratch(), b.formerScratch()
	ours, former, bare := b.writer(b.product(database), database), b.writer(b.former(formerDatabase), formerDatabase), b.bare(database)
	bareWrite := func() float64 { return load(ours.client, bare, loadLength, create) }
	say := func(measure string, rates []float64) {
		atLeast(measure+", against a bare write", rates[0]/rates[2], 0.2,
			detail{rates[0], "a second"}, detail{rates[1], "for " + *against}, detail{rates[2], "bare"})
	}
	say("Create", inTurn(loadRounds, ours.creating, former.creating, bareWrite))

	for _, w := range []*writer{ours, former} {
		// Completing may be the faster, so it is given more to complete than was created.
		b.sql(w.database, fmt.Sprintf("INSERT INTO tasks (owner_id, title) SELECT 1, 'To complete' FROM generate_series(1, %d)", 2*w.created.Load()))
		b.sql(w.database, "VACUUM ANALYZE") // Or else autovacuum would do it during the measure.
	}
	say("Complete", inTurn(loadRounds, ours.completing, former.completing, bareWrite))

	for _, w := range []*writer{ours, former} {
		var all, done int64
		b.sql(w.database, fmt.Sprintf("SELECT count(*), count(*) FILTER (WHERE done) FROM tasks WHERE id > %d", w.last), &all, &done)
		expect(all == 3*w.created.Load() && done == w.completed.Load(), "%d tasks and %d done after the writes", all, done)
	}
}
