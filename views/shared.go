package views

import (
	"bytes"
	"context"
	"crypto/rand"
	"io"
	"time"

	"github.com/a-h/templ"

	"todolist/internal/live/memo"
)

// In shared HTML, slot and then a letter stand for the CSRF token or the form's key.
// It is random, so no user's text can hold it.
var slot = rand.Text()

const csrfSlot, keySlot = 'c', 'k'

type ownKey struct {
	userID int64
	region string
}

// own is shared for a region that only one user's pages have in common. Streams share theirs by themselves.
func own(v *Viewer, region string, component func(v *Viewer) templ.Component) templ.Component {
	if v.CSRF == "" {
		return component(v)
	}
	return shared(v, ownKey{v.User.ID, region}, component)
}

type sharedKey struct {
	subject        any
	language, base string
	zone           *time.Location
	second         int64
}

// shared renders a component once for all the viewers of one revision who have the same language, zone
// and time. The subject must be comparable, and hold all else that the HTML depends on, rights included.
func shared(v *Viewer, subject any, component func(v *Viewer) templ.Component) templ.Component {
	if v.Recent == nil {
		return component(v)
	}
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) error {
		key := sharedKey{subject, v.Code, v.Base, v.Now.Location(), v.Now.Unix()}
		parts, err := memo.Do(v.Recent, key, func() ([][]byte, error) {
			anyone := *v
			anyone.CSRF, anyone.FormKey = slot+string(csrfSlot), slot+string(keySlot)
			html := templ.GetBuffer()
			defer templ.ReleaseBuffer(html)
			err := component(&anyone).Render(templ.ClearChildren(ctx), html)
			return bytes.Split(bytes.Clone(html.Bytes()), []byte(slot)), err
		})
		for i := 0; i < len(parts) && err == nil; i++ {
			part := parts[i]
			if i > 0 {
				// Neither needs escaping, and a failed writer fails again below.
				_, _ = io.WriteString(w, either(part[0] == csrfSlot, v.CSRF, v.FormKey))
				part = part[1:]
			}
			_, err = w.Write(part)
		}
		return err
	})
}
