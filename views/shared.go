package views

import (
	"cmp"
	"context"
	"crypto/rand"
	"io"
	"strings"
	"time"

	"github.com/a-h/templ"

	"todolist/domain"
	"todolist/internal/live/memo"
	"todolist/views/locales"
)

// In shared HTML, placeholder stands for the CSRF token. It is random, so no user's text can hold it.
var placeholder = rand.Text()

// sharedKey is all that a shared component is given.
type sharedKey[V comparable] struct {
	value  V
	locale *locales.Locale
	team   *domain.Team
	base   string
	now    time.Time
}

// sharable is a value that draws itself from nothing but its own fields and a viewer who is no one in particular.
type sharable interface {
	comparable
	draw(anyone *Viewer) templ.Component
}

// shared draws a value once for all the viewers of one revision who have the same language, zone and time.
// What it draws from is also what it is stored under, so no viewer can get HTML that was meant for another.
func shared[V sharable](v *Viewer, value V) templ.Component {
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) error {
		key := sharedKey[V]{value, v.Locale, v.Team, v.Base, v.Now.Truncate(time.Second)}
		html, err := memo.Do(cmp.Or(v.Recent, &memo.Memo{}), key, func() (string, error) {
			anyone := &Viewer{Locale: key.locale, Team: key.team, Base: key.base, Now: key.now, CSRF: placeholder, shared: true}
			html, err := templ.ToGoHTML(templ.ClearChildren(ctx), key.value.draw(anyone))
			return string(html), err
		})
		if err == nil {
			_, err = io.WriteString(w, strings.ReplaceAll(html, placeholder, v.CSRF))
		}
		return err
	})
}
