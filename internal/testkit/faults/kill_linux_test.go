package faults

import (
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"todolist/internal/store/embeddedpg"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
	"todolist/views"
)

const (
	writers = 6
	// writesEach bounds a writer. It is far more than any gets through.
	writesEach = 2000
)

// write is a form, and the rows that it must have left exactly one of once it is acknowledged.
type write struct {
	path   string
	fields url.Values
	leaves string
}

// writer sends writes in turn. One that is not acknowledged is sent again, unchanged, to the next server.
type writer struct {
	id int
	// series is the title of the repeating task that it completes.
	series string
	acked  []write
	next   *write
}

// compose takes turns at creating a task, commenting on a task that all share, and completing a repeating task.
func (w *writer) compose(db *database) *write {
	n := len(w.acked)
	name := fmt.Sprintf("w%dn%d", w.id, n)
	fields := url.Values{views.KeyName: {name}}
	switch n % 3 {
	case 0:
		fields.Set(titleField, name)
		fields.Set("task[labels]", "shared")
		return &write{"/tasks/create", fields, "tasks WHERE title = '" + name + "'"}
	case 1:
		fields.Set(views.CommentName, name)
		return &write{"/tasks/1/comments", fields, "comments WHERE body = '" + name + "'"}
	}
	var id int
	if db.conn.QueryRow(db.t.Context(), "SELECT id FROM tasks WHERE title = $1 AND NOT done", w.series).Scan(&id) != nil {
		return nil
	}
	fields.Set(views.DoneName, "1")
	return &write{fmt.Sprintf("/tasks/%d/toggle", id), fields, fmt.Sprintf("tasks WHERE id = %d AND done AND next_id IS NOT NULL", id)}
}

// send reports whether the next write was acknowledged.
func (w *writer) send(t *testing.T, c *http.Client, base, csrf string) bool {
	w.next.fields.Set(views.CSRFName, csrf)
	response, err := c.PostForm(base+w.next.path, w.next.fields)
	if err != nil {
		return false
	}
	_, _ = io.Copy(io.Discard, response.Body)
	_ = response.Body.Close()
	if response.StatusCode != http.StatusFound || strings.HasSuffix(response.Header.Get("Location"), "/login") {
		equal(t, "the status of "+w.next.path, response.StatusCode, http.StatusServiceUnavailable)
		return false
	}
	w.acked, w.next = append(w.acked, *w.next), nil
	return true
}

// embedded connects to the cluster that the host's server is running.
func embedded(t *testing.T, host *bintest.Host) *database {
	cluster := apptest.Must(embeddedpg.Join(t.Context(), embeddedpg.Options{DataDir: host.DataDir(), Download: embeddedpg.Download{Offline: true}}))(t)
	t.Cleanup(func() { apptest.Check(t, cluster.Stop()) })
	return connect(t, cluster.URL())
}

func expectWrites(db *database, team []*writer) {
	for _, w := range team {
		for _, acked := range w.acked {
			equal(db.t, acked.leaves, db.count(acked.leaves), 1)
		}
		equal(db.t, "open tasks of "+w.series, db.count("tasks WHERE NOT done AND title = '"+w.series+"'"), 1)
	}
	db.expectTallies()
}

func TestAcknowledgedWritesSurviveKillsOnceEach(t *testing.T) {
	t.Parallel()
	host := bintest.New(t)
	server := host.Serve()
	host.AddUser("member")
	member := server.SignIn("member", apptest.Password)
	csrf := member.CSRF("/tasks/create")
	var team []*writer
	for id := range writers {
		w := &writer{id: id, series: fmt.Sprint("Series ", id)}
		member.Submit("/tasks/create", titleField, w.series, "task[repeat]", "FREQ=DAILY").Expect(http.StatusFound)
		team = append(team, w)
	}

	killServer := func() { server.Kill() }
	killPostgres := func() {
		pid := bintest.PostgresPID(host.DataDir())
		if pid <= 0 {
			t.Fatal("PostgreSQL is not running")
		}
		apptest.Check(t, apptest.Must(os.FindProcess(pid))(t).Kill())
		result := server.Wait()
		equal(t, "the status without a database", result.Status, 1)
		const sentence = "\ntodolist: the embedded PostgreSQL has stopped by itself; start todolist again\n"
		equal(t, "the last words are one sentence", strings.HasSuffix("\n"+result.Stderr, sentence), true)
	}
	db := embedded(t, host)
	for _, kill := range []func(){killServer, killPostgres, killServer, killPostgres} {
		var acked atomic.Int64
		var writing sync.WaitGroup
		t.Cleanup(writing.Wait)
		for _, w := range team {
			own, base := connect(t, db.url), server.URL
			writing.Go(func() {
				defer func() { _ = own.conn.Close(t.Context()) }()
				for len(w.acked) < writesEach && t.Context().Err() == nil {
					if w.next == nil {
						w.next = w.compose(own)
					}
					if w.next == nil || !w.send(t, member.HTTP, base, csrf) {
						return
					}
					acked.Add(1)
				}
			})
		}
		apptest.Eventually(t, "writes are flowing", func() bool { return acked.Load() >= 40 })
		kill()
		writing.Wait()
		server = host.Serve()
		db = embedded(t, host)
		expectWrites(db, team)
	}

	// A kill seldom falls between a commit and its answer, so each writer also acts as if its last answers were lost.
	total := writers
	for _, w := range team {
		if w.next != nil {
			equal(t, "the retry is acknowledged", w.send(t, member.HTTP, server.URL, csrf), true)
		}
		for _, acked := range w.acked[max(0, len(w.acked)-3):] {
			equal(t, "the repeat is acknowledged", (&writer{next: &acked}).send(t, member.HTTP, server.URL, csrf), true)
		}
		total += len(w.acked)
	}
	expectWrites(db, team)
	equal(t, "tasks and comments, one for each write", db.count("tasks")+db.count("comments"), total)
}
