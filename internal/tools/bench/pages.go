package main

import (
	"bytes"
	"crypto/rand"
	"fmt"
)

// pages times what one person waits for. Each answer follows a write, so it shares no reading with another.
func (b *bench) pages() {
	const rounds = 200
	database := b.scratch()
	// It is never due, and makes each write note its changed columns.
	b.sql(database, `INSERT INTO webhooks (user_id, list_id, url, format, types, sealed_secret, created_at, log_revision, log_event, paused)
		VALUES (1, 2, 'https://hooks.invalid/', 'json', '{}', '', now(), 0, 0, 'by_hand')`)
	ours, former := signIn(b.product(database), username(1)), signIn(b.former(b.formerScratch()), username(1))
	bare := ours.on(b.bare(database))
	// An old task is written, so that the page keeps the seeded ones, with all that they show.
	afterWrite := func(writer, reader *client, path string) func() float64 {
		return func() float64 {
			writer.post("/tasks/1/toggle", "done", "1")
			writer.post("/tasks/1/toggle", "done", "0")
			took, page := reader.timed(path)
			expect(bytes.Count(page, []byte(` data-task="`)) == 30, "%s lacks its rows", path)
			return milliseconds(took)
		}
	}
	say := func(measure string, ms []float64, more ...detail) {
		atMost(measure+", against "+*against, ms[0]/ms[1], 1, append([]detail{{ms[0], "ms"}, {ms[1], "for " + *against}}, more...)...)
	}
	ms := inTurn(rounds, afterWrite(ours, ours, "/tasks"), afterWrite(former, former, "/tasks"), afterWrite(ours, bare, "/tasks"))
	say("All tasks just after a write", ms, detail{ms[2], "bare"})
	say("A list with sections and subtasks", inTurn(rounds, afterWrite(ours, ours, "/lists/2"), afterWrite(former, former, "/lists/2")))

	adding := func(c *client) func() float64 {
		return func() float64 {
			title := "Send the quote " + rand.Text()
			took, page := c.timed("/tasks/quick", "text", title, "_key", rand.Text())
			expect(bytes.Contains(page, []byte(title)), "a new task is not in the answer")
			return milliseconds(took)
		}
	}
	say("Adding, through to the new HTML", inTurn(rounds, adding(ours), adding(former)))
	completing := func(c *client) func() float64 {
		next := small + rounds
		return func() float64 {
			took, page := c.timed(fmt.Sprintf("/tasks/%d/toggle", next), "done", "1", "_key", rand.Text())
			gone := !bytes.Contains(page, fmt.Appendf(nil, ` data-task="%d"`, next))
			next--
			expect(gone && bytes.Count(page, []byte(` data-task="`)) == 30, "a completed task is still in the answer")
			return milliseconds(took)
		}
	}
	say("Completing, through to the new HTML", inTurn(rounds, completing(ours), completing(former)))
}
