package handlers

import (
	"cmp"
	"context"
	"crypto/rand"
	"slices"
	"time"

	"github.com/a-h/templ"

	"todolist/domain"
	"todolist/internal/live"
	"todolist/internal/live/memo"
	"todolist/internal/tasks"
	"todolist/views"
)

// watcher is the state of one stream. It remembers only an outline of each region that it has sent.
type watcher struct {
	*Server
	token   string
	session *domain.Session
	browser browser
	keys    []string
	// wholeRegions is set for the script of another release, which may not read our patches.
	wholeRegions bool

	sent     map[string]*outline
	shell    string
	revision int64
}

type renderingKey struct {
	key, shell string
	zone       *time.Location
	sessionID  int64
}

// update returns the events that bring the page up to date: "session" when the stream begins or the user's
// settings change, "region" or "patch" for each region that differs, and "synced" to close the batch.
// It fails with [domain.ErrNotFound] once the session has ended.
func (w *watcher) update(sub *live.Subscription) (events [][]byte, err error) {
	err = sub.Read(func(round live.Round) ([][]string, error) {
		ctx, cancel := context.WithTimeout(context.Background(), workTimeout)
		defer cancel()
		account := live.Account(w.session.User)
		// A session that looks lapsed may have been visited since it was read.
		if round.Changed(account) || w.session.Lapsed(w.Clock.Now()) {
			session, err := w.Accounts.Session(ctx, w.token)
			if err != nil || session.MustEnrol {
				return nil, cmp.Or(err, domain.ErrNotFound)
			}
			w.session = session
		}
		follows := [][]string{{live.All, account}}
		stale := slices.DeleteFunc(slices.Clone(w.keys), func(key string) bool {
			return !round.Changed(follows[0]...) && !round.Changed(w.sent[key].topics...)
		})
		if events, err = w.changes(ctx, round, stale); err != nil {
			return nil, err
		}
		for _, sent := range w.sent {
			follows = append(follows, sent.topics)
		}
		return follows, nil
	})
	return events, err
}

// changes draws again the regions with those keys.
func (w *watcher) changes(ctx context.Context, round live.Round, keys []string) (events [][]byte, err error) {
	viewer := w.browser.viewer(w.session.User, w.Clock.Now())
	reader, err := w.Tasks.Read(ctx, tasks.Caller{User: viewer.User, Zone: viewer.Now.Location()}, round.Memo)
	if err != nil {
		return nil, err
	}
	viewer.Now, viewer.Team, viewer.Recent, reader.Peers = reader.Now, reader.Team, reader.Recent, w.Hub.Users
	if shell := viewer.Shell(); shell != w.shell {
		w.shell = shell
		events = append(events, event("session", map[string]string{"shell": shell, "csrf": w.sessionToken(w.session, rand.Text())}))
	}
	for _, key := range keys {
		shared := renderingKey{key: key, shell: w.shell, zone: viewer.Now.Location()}
		if showsSession(key) {
			shared.sessionID = w.session.ID
		}
		now, err := memo.Do(round.Memo, shared, func() (*rendering, error) { return w.render(ctx, reader, viewer, key) })
		if err != nil {
			return nil, err
		}
		before := w.sent[key]
		switch w.sent[key] = now.outline; {
		case len(now.html) == 0, before != nil && slices.Equal(before.hashes, now.hashes):
		case before == nil || len(before.hashes) == 0 || w.wholeRegions:
			events = append(events, now.regionEvent(key))
		default:
			patch, _ := memo.Do(round.Memo, [2]*outline{before, now.outline}, func() ([]byte, error) { return now.patchEvent(key, before), nil })
			events = append(events, patch)
		}
	}
	// The reader may be ahead of the round, but the regions that were not drawn again are not.
	revision := max(w.revision, round.Revision)
	if len(keys) == len(w.keys) {
		revision = max(revision, reader.Revision)
	}
	// A new revision is worth sending alone: it vouches for regions that the page set aside as too old.
	if len(events) > 0 || revision != w.revision {
		w.revision = revision
		events = append(events, event("synced", revision))
	}
	return events, nil
}

func (w *watcher) render(ctx context.Context, reader *tasks.Reader, viewer *views.Viewer, key string) (*rendering, error) {
	component, topics, err := w.region(ctx, reader, viewer, key)
	if err != nil {
		return &rendering{outline: &outline{}}, unless(domain.ErrForbidden, unless(domain.ErrNotFound, err))
	}
	html := templ.GetBuffer()
	defer templ.ReleaseBuffer(html)
	err = component.Render(ctx, html)
	return newRendering(html.Bytes(), topics), err
}
