package handlers

import (
	"crypto/rand"
	"maps"
	"net/url"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/gofiber/fiber/v2"

	"todolist/views"
)

const (
	keptLifetime = time.Hour
	keptBytes    = 8 << 20
)

// keptForms holds the forms that were sent after their session had ended, until their authors have signed
// in again. They are too large for a cookie, and signed-out visitors create no rows, so they wait in memory.
// Pages that run the script do not need this: they keep drafts themselves.
type keptForms struct {
	mu    sync.Mutex
	forms []keptForm // oldest first
}

type keptForm struct {
	id, address, fields string
	userID              int64
	expires             time.Time
}

// keepForm keeps the posted form if its token was once a user's, so strangers cannot fill the memory.
func (r *request) keepForm() bool {
	if r.endpoint.get == nil || r.fromAnotherSite() || r.readForm() != nil || r.formAuthor() == 0 {
		return false
	}
	// A password is never drawn again, so there is no reason to hold it.
	maps.DeleteFunc(r.form.Values, func(name string, _ []string) bool {
		return strings.Contains(strings.ToLower(name), "password")
	})
	form := keptForm{
		id: rand.Text(), address: r.address(), fields: r.form.Values.Encode(),
		userID: r.formAuthor(), expires: r.Clock.Now().Add(keptLifetime),
	}
	r.kept.add(form, r.Clock.Now())
	r.setCookie(keptCookie, form.id, keptLifetime)
	return true
}

// takeKeptForm fills the request's form if its user, in this browser, left one at this address.
func (r *request) takeKeptForm() {
	id := r.cookie(keptCookie)
	if id == "" || r.session == nil || r.c.Method() == fiber.MethodHead || r.storing() {
		return
	}
	form, ok := r.kept.take(func(f keptForm) bool {
		return f.id == id && f.userID == r.user().ID && f.address == r.address() && f.expires.After(r.Clock.Now())
	})
	if values, err := url.ParseQuery(form.fields); ok && err == nil {
		r.takeCookie(keptCookie)
		r.form = views.Form{Values: values, Expired: true, Returned: true}
	}
}

func (k *keptForms) add(form keptForm, now time.Time) {
	const overhead = 1 << 10 // Counting it also bounds the number of forms.
	k.mu.Lock()
	defer k.mu.Unlock()
	k.forms = append(k.forms, form)
	size := 0
	for i, f := range slices.Backward(k.forms) {
		size += overhead + len(f.address) + len(f.fields)
		if size > keptBytes || !f.expires.After(now) {
			k.forms = slices.Delete(k.forms, 0, i+1)
			return
		}
	}
}

func (k *keptForms) take(match func(keptForm) bool) (form keptForm, ok bool) {
	k.mu.Lock()
	defer k.mu.Unlock()
	i := slices.IndexFunc(k.forms, match)
	if i < 0 {
		return form, false
	}
	form = k.forms[i]
	k.forms = slices.Delete(k.forms, i, i+1)
	return form, true
}
