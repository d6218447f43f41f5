package handlers

import (
	"bytes"
	"context"
	"encoding/json"
	"hash/maphash"
	"time"

	"github.com/a-h/templ"

	"todolist/domain"
	"todolist/internal/live"
	"todolist/internal/live/memo"
	"todolist/internal/tasks"
	"todolist/views"
)

// watcher is the state of one stream. It remembers only a hash of each region that it has sent.
type watcher struct {
	*Server
	token    string
	session  *domain.Session
	browser  browser
	keys     []string
	sent     map[string]uint64
	shell    string
	revision int64
	// accounts holds the regions that show accounts' security, as they were in accountsMinute.
	accounts       map[string]rendering
	accountsMinute time.Time
}

// rendering is one region as an event, shared by all the streams that show it the same way.
type rendering struct {
	event []byte
	hash  uint64
}

type renderingKey struct {
	key, shell string
	zone       *time.Location
}

var hashSeed = maphash.MakeSeed()

// update returns the events that bring the page up to date: "session" when the stream begins or the user's
// settings change, "region" for each region that differs, and "synced" to close the batch.
// It fails with [domain.ErrNotFound] once the session has ended.
func (w *watcher) update(sub *live.Subscription) (events [][]byte, err error) {
	err = sub.Read(func(round *memo.Memo, accountChanged bool) error {
		ctx, cancel := context.WithTimeout(context.Background(), workTimeout)
		defer cancel()
		// A session that looks lapsed may have been visited since it was read.
		if accountChanged || w.session.Lapsed(w.Clock.Now()) {
			session, err := w.Accounts.Session(ctx, w.token)
			if err != nil {
				return err
			}
			if session.MustEnrol {
				return domain.ErrNotFound
			}
			w.session, w.accounts = session, nil
		}
		viewer := w.browser.viewer(w.session.User, w.Clock.Now())
		reader, err := w.Tasks.Read(ctx, tasks.Caller{User: viewer.User, Zone: viewer.Now.Location()}, round)
		if err != nil {
			return err
		}
		viewer.Now, viewer.Team, viewer.Recent, reader.Peers = reader.Now, reader.Team, reader.Recent, w.Hub.Users
		events, err = w.changes(ctx, round, reader, viewer)
		return err
	})
	return events, err
}

func (w *watcher) changes(ctx context.Context, round *memo.Memo, reader *tasks.Reader, viewer *views.Viewer) (events [][]byte, err error) {
	if shell := viewer.Shell(); shell != w.shell {
		w.shell = shell
		events = append(events, event("session", map[string]string{"shell": shell, "csrf": w.sessionToken(w.session)}))
	}
	for _, key := range w.keys {
		rendered, err := w.render(ctx, round, reader, viewer, key)
		if err != nil {
			return nil, err
		}
		if rendered.hash != w.sent[key] {
			w.sent[key] = rendered.hash
			events = append(events, rendered.event)
		}
	}
	// A new revision is worth sending alone: it vouches for regions that the page set aside as too old.
	if len(events) > 0 || reader.Revision != w.revision {
		w.revision = reader.Revision
		events = append(events, event("synced", w.revision))
	}
	return events, nil
}

func (w *watcher) render(ctx context.Context, round *memo.Memo, reader *tasks.Reader, viewer *views.Viewer, key string) (rendering, error) {
	if showsAccounts(key) {
		return w.renderAccounts(ctx, viewer, key)
	}
	return memo.Do(round, renderingKey{key, w.shell, viewer.Now.Location()}, func() (rendering, error) {
		component, err := w.region(ctx, reader, viewer, key)
		if err != nil {
			return rendering{}, err
		}
		return renderRegion(ctx, key, component)
	})
}

func renderRegion(ctx context.Context, key string, component templ.Component) (rendering, error) {
	if component == nil {
		return rendering{}, nil
	}
	html := templ.GetBuffer()
	defer templ.ReleaseBuffer(html)
	if err := component.Render(ctx, html); err != nil {
		return rendering{}, err
	}
	encoded := regionEvent(key, html.Bytes())
	return rendering{event: encoded, hash: maphash.Bytes(hashSeed, encoded)}, nil
}

// regionEvent has the key, as JSON, on its first line of data, and the HTML on the others. Each line break
// begins a line of data, so none ends the event. HTML reads a carriage return as a line feed anyway.
func regionEvent(key string, html []byte) []byte {
	if bytes.IndexByte(html, '\r') >= 0 {
		html = bytes.ReplaceAll(bytes.ReplaceAll(html, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	const data = "data: "
	head := bytes.TrimSuffix(event("region", key), []byte("\n"))
	encoded := append(make([]byte, 0, len(head)+len(html)+(bytes.Count(html, []byte("\n"))+1)*len(data)+2), head...)
	for line := range bytes.SplitSeq(html, []byte("\n")) {
		encoded = append(append(append(encoded, data...), line...), '\n')
	}
	return append(encoded, '\n')
}

// event encodes its data as JSON, which keeps users' line breaks from ending it early.
func event(name string, data any) []byte {
	buffer := bytes.NewBufferString("event: " + name + "\ndata: ")
	encoder := json.NewEncoder(buffer)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(data) // Strings and numbers always encode.
	return append(buffer.Bytes(), '\n')
}
