package main

import (
	"context"
	"crypto/rand"
	"fmt"
	"sync/atomic"
	"time"
)

func (b *bench) list() {
	database := b.scratch()
	product, bare := b.product(database), b.bare(database)
	c := signIn(product, username(1))
	page := func(s *server) func(time.Duration) float64 {
		return func(length time.Duration) float64 {
			return load(c, s, length, func(c *client) { c.rows("/tasks", 30) })
		}
	}
	ratio, detail := compare(page(product), page(bare))
	atLeast("GET /tasks, against bare", ratio, 1.0/3, detail)

	writer := signIn(product, username(2))
	ctx, stop := context.WithCancel(b.ctx)
	together(2, func(i int) {
		if i == 0 {
			defer stop()
			ratio, detail = compare(page(product), page(bare))
		}
		for tick := time.Tick(20 * time.Millisecond); ctx.Err() == nil && i == 1; <-tick {
			writer.post("/tasks/create", "task[title]", "Written meanwhile")
		}
	})
	report("  while 50 tasks a second are created", ratio, "", true, detail)
}

func (b *bench) writes() {
	database := b.scratch()
	product, bare := b.product(database), b.bare(database)
	c := signIn(product, username(1))
	var created, completed atomic.Int64
	var last int64
	b.sql(database, "SELECT max(id) FROM tasks", &last)

	create := func(c *client) {
		c.post("/tasks/create", "task[title]", "Send the quote to the client", "_key", rand.Text())
	}
	bareWrite := func(length time.Duration) float64 { return load(c, bare, length, create) }
	ratio, detail := compare(func(length time.Duration) float64 {
		return load(c, product, length, func(c *client) { create(c); created.Add(1) })
	}, bareWrite)
	atLeast("Create, against a bare write", ratio, 1.0/5, detail)

	// Completing may be the faster, so it is given more to complete than was created.
	b.sql(database, fmt.Sprintf("INSERT INTO tasks (owner_id, title) SELECT 1, 'To complete' FROM generate_series(1, %d)", 2*created.Load()))
	b.sql(database, "VACUUM ANALYZE") // Or else autovacuum would do it during the measure.
	ratio, detail = compare(func(length time.Duration) float64 {
		return load(c, product, length, func(c *client) { c.post(fmt.Sprintf("/tasks/%d/toggle", last+completed.Add(1)), "done", "1") })
	}, bareWrite)
	atLeast("Complete, against a bare write", ratio, 1.0/5, detail)

	var all, done int64
	b.sql(database, fmt.Sprintf("SELECT count(*), count(*) FILTER (WHERE done) FROM tasks WHERE id > %d", last), &all, &done)
	expect(all == 3*created.Load() && done == completed.Load(), "%d tasks and %d done after the writes", all, done)
}
