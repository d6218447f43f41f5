// Package views renders pages, their live regions and mail, as templ components with typed parameters.
package views

import (
	"cmp"
	"strconv"
	"time"

	"todolist/assets"
	"todolist/domain"
	"todolist/internal/live/memo"
	"todolist/views/locales"
	"todolist/views/route"
)

// Viewer is who a component is rendered for.
type Viewer struct {
	*locales.Locale
	// User is nil when signed out.
	User *domain.User
	// Team is set on every page that has the menu.
	Team *domain.Team
	// Recent, if set, holds the HTML already rendered from the same revision of the data.
	Recent *memo.Memo
	// Now is the present, in the viewer's zone.
	Now time.Time
	// Base is the base URL's path, without a trailing slash.
	Base string
	// Site is the installation's name, if it has one, for a page that has no Team.
	Site string
	// FirstWeekday begins a week for the viewer.
	FirstWeekday time.Weekday
	// NoMail is set when mail reaches no one.
	NoMail bool
	// Ways is how people sign in.
	Ways domain.SignInWays
	// Confirmed is set while the session needs no password for a sensitive change.
	Confirmed bool
	// MaxFile is the size of the largest attachment.
	MaxFile int64
	// CSRF and FormKey go into forms. They are empty in live updates, which several sessions share;
	// the page's script sends its own.
	CSRF, FormKey string
	// Stored is set for a page that a device keeps, to show when it has no signal.
	Stored bool
	// RequestID is set when the server has failed, to find the cause in its log.
	RequestID string

	// shared is set while drawing HTML for several viewers.
	shared bool
}

// Can asks the voter.
func (v *Viewer) Can(attribute domain.Attribute, subject any) bool {
	if v.shared {
		panic("shared HTML must take its rights from its value, not ask for " + attribute)
	}
	return domain.Can(v.User, attribute, subject)
}

// SiteName is what the installation is called.
func (v *Viewer) SiteName() string {
	if v.Team != nil {
		return cmp.Or(v.Team.Name, v.T("app.name"))
	}
	return cmp.Or(v.Site, v.T("app.name"))
}

// URL is the address of a route.
func (v *Viewer) URL(pattern route.Pattern, param ...any) string {
	return v.Base + pattern.Path(param...)
}

// At is the address of a place.
func (v *Viewer) At(place route.Place) string {
	return v.Base + place.Path()
}

func (v *Viewer) asset(name string) string {
	return v.Base + assets.Path(name)
}

func (v *Viewer) local(t time.Time) time.Time {
	return t.In(v.Now.Location())
}

func (v *Viewer) preferences() domain.Preferences {
	if v.User == nil {
		return domain.Preferences{}
	}
	return v.User.Preferences
}

func (v *Viewer) userID() string {
	if v.User == nil {
		return ""
	}
	return strconv.FormatInt(v.User.ID, 10)
}

// Shell identifies all that a partial update cannot change: the scripts, the user and the settings on the
// root element. A page that meets another shell than its own loads again.
func (v *Viewer) Shell() string {
	p := v.preferences()
	return assets.Version() + "/" + v.userID() + "/" + v.Code + "/" + p.Theme + "/" + strconv.FormatBool(p.NoShortcuts)
}

func domID(prefix string, id int64) string {
	return prefix + "-" + strconv.FormatInt(id, 10)
}
