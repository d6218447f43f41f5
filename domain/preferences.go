package domain

import (
	"cmp"
	"slices"
	"time"
)

// The fields of a user's preferences.
const (
	FieldLanguage   Field = "language"
	FieldZone       Field = "zone"
	FieldTheme      Field = "theme"
	FieldMail       Field = "mail"
	FieldDigestHour Field = "digest_hour"
)

// Languages are the languages of the interface. The first is the fallback.
var Languages = []string{"en", "fr"}

// Themes are the colour schemes that a user can choose over the system's.
var Themes = []string{"light", "dark"}

// Preferences are a user's own settings. An empty one follows the browser.
type Preferences struct {
	Language string
	Zone     string
	Theme    string
	// NoShortcuts turns off the shortcuts that are a single character.
	NoShortcuts bool
	// MailTopics is nil until the user has chosen; see [Preferences.WantsMail].
	MailTopics []Topic
	// DigestAt is the hour of the digest, or nil for [DigestHour].
	DigestAt *int
}

// HourOfDigest is when the user's digest is due, on their own clock.
func (p Preferences) HourOfDigest() int {
	return *cmp.Or(p.DigestAt, new(DigestHour))
}

// Locale is a language and a time zone, by name.
type Locale struct {
	Language, Zone string
}

// MailLanguage is the user's language when they are not there to say: their setting, or their last browser's.
func (u *User) MailLanguage() string {
	return cmp.Or(u.Language, u.LastSeen.Language)
}

// HomeZone is the user's zone when they are not there to say: their setting, or their last browser's.
func (u *User) HomeZone() *time.Location {
	return cmp.Or(Zone(u.Zone), Zone(u.LastSeen.Zone), UnknownZone)
}

// Validate checks that each setting is empty or one of its choices.
func (p Preferences) Validate() error {
	problems := Invalid{}
	for field, valid := range map[Field]bool{
		FieldLanguage:   p.Language == "" || slices.Contains(Languages, p.Language),
		FieldZone:       p.Zone == "" || Zone(p.Zone) != nil,
		FieldTheme:      p.Theme == "" || slices.Contains(Themes, p.Theme),
		FieldDigestHour: p.HourOfDigest() >= 0 && p.HourOfDigest() < 24,
		FieldMail:       !slices.ContainsFunc(p.MailTopics, func(t Topic) bool { return !slices.Contains(Topics, t) }),
	} {
		if !valid {
			problems.Add(field, &Problem{Code: NotAChoice})
		}
	}
	return problems.Err()
}
