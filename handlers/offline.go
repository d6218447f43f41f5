package handlers

import (
	"crypto/sha256"
	"fmt"
	"strconv"
	"strings"
	"time"

	"todolist/assets"
	"todolist/domain"
	"todolist/views"
)

// The headers that the server and the service worker exchange.
const (
	// storeHeader asks for a page to keep for use with no signal. Only an answer that has stampHeader is kept.
	storeHeader = "Todolist-Store"
	stampHeader = "Todolist-Stamp"
	// userHeader is the id of the session's user, or 0. The worker wipes the pages of any other.
	userHeader = "Todolist-User"
	// queuedHeader marks a change that has waited on the device. It holds its age in seconds, then the device's zone.
	queuedHeader = "Todolist-Queued"
)

// oldestQueued bounds the age that is believed, should a device's clock have jumped.
const oldestQueued = 365 * 24 * time.Hour

func (r *request) storing() bool {
	return r.c.Get(storeHeader) != "" && !r.posting()
}

func (r *request) queued() bool {
	return r.c.Get(queuedHeader) != "" && r.posting()
}

// typedAt is when and where a change was made, if it has waited.
func (r *request) typedAt() (at time.Time, zone string) {
	age, zone, _ := strings.Cut(r.c.Get(queuedHeader), " ")
	seconds, err := strconv.ParseInt(age, 10, 64)
	if err != nil || !r.queued() {
		return time.Time{}, ""
	}
	return r.Clock.Now().Add(-time.Duration(min(max(seconds, 0), int64(oldestQueued.Seconds()))) * time.Second), zone
}

func (r *request) nameUser() {
	var id int64
	if r.session != nil {
		id = r.user().ID
	}
	r.c.Set(userHeader, strconv.FormatInt(id, 10))
}

// allowStoring lets the service worker keep this page. The stamp changes with the lists that the user can see,
// so that the worker asks again for the pages that it stored before.
func (r *request) allowStoring() {
	if !r.storing() {
		return
	}
	v, hash := r.viewer(), sha256.New()
	v.Stored, v.FormKey = true, ""     // The page may be loaded many times, so the script makes the keys.
	_, _ = fmt.Fprint(hash, v.Shell()) // A hash takes everything.
	for _, list := range v.Team.ListsFor(v.User, domain.ListView) {
		_, _ = fmt.Fprint(hash, " ", list.ID)
	}
	r.c.Set(stampHeader, fmt.Sprintf("%s/%x", assets.Version(), hash.Sum(nil)[:8]))
}

func notStored(r *request) error {
	r.allowStoring()
	return r.show(views.NotStoredPage(r.viewer()))
}
