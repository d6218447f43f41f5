// Package locales holds the catalogues, and writes words, numbers and dates in each language.
package locales

import (
	"embed"
	"io/fs"
	"strconv"
	"sync"

	"github.com/BurntSushi/toml"
	"github.com/nicksnyder/go-i18n/v2/i18n"
	"golang.org/x/text/language"

	"todolist/domain"
)

// A language's catalogue is the files of its folder, one for each part of the product.
//
//go:embed */*.toml
var catalogues embed.FS

// MissingMark opens the text given for a key that a catalogue lacks. Tests look for it in every page.
const MissingMark = "⟦"

// Locale is one language.
type Locale struct {
	// Code is the language's entry in [domain.Languages].
	Code      string
	localizer *i18n.Localizer
	// plain remembers the messages that take no data.
	plain sync.Map
}

var all, matcher = load()

func load() ([]*Locale, language.Matcher) {
	var locales []*Locale
	var tags []language.Tag
	for _, code := range domain.Languages {
		// A bundle each, so that a missing message shows instead of falling back to another language.
		tag := language.MustParse(code)
		bundle := i18n.NewBundle(tag)
		bundle.RegisterUnmarshalFunc("toml", toml.Unmarshal)
		paths, _ := fs.Glob(catalogues, code+"/*.toml") // The pattern is well formed.
		for _, path := range paths {
			text, _ := catalogues.ReadFile(path) // An embedded file is always readable.
			// The bundle takes the language and the format from the name that it is given.
			bundle.MustParseMessageFileBytes(text, code+".toml")
		}
		locales = append(locales, &Locale{Code: code, localizer: i18n.NewLocalizer(bundle, code)})
		tags = append(tags, tag)
	}
	return locales, language.NewMatcher(tags)
}

// For returns the user's own language if they have set one, or else the best for an Accept-Language header.
func For(setting, acceptLanguage string) *Locale {
	for _, locale := range all {
		if locale.Code == setting {
			return locale
		}
	}
	if _, index, confidence := matcher.Match(parseLanguages(acceptLanguage)...); confidence != language.No {
		return all[index]
	}
	return all[0]
}

func parseLanguages(header string) []language.Tag {
	const longest = 256
	wanted, _, _ := language.ParseAcceptLanguage(header[:min(len(header), longest)])
	return wanted
}

// T translates a key. Data comes in pairs: T("user.edit", "Name", name).
func (l *Locale) T(key string, data ...any) string {
	if len(data) > 0 {
		return l.localize(key, nil, data)
	}
	text, known := l.plain.Load(key)
	if !known {
		text = l.localize(key, nil, nil)
		l.plain.Store(key, text)
	}
	return text.(string)
}

// N translates a key in the plural form for count, which the message can show as {{.Count}}.
func (l *Locale) N(key string, count int, data ...any) string {
	return l.localize(key, count, append([]any{"Count", l.Number(count)}, data...))
}

func (l *Locale) localize(key string, count any, pairs []any) string {
	data := make(map[string]any, len(pairs)/2)
	for i := 0; i+1 < len(pairs); i += 2 {
		data[pairs[i].(string)] = pairs[i+1]
	}
	// The error that comes with a text only says that the form "other" stood in for "many".
	text, _ := l.localizer.Localize(&i18n.LocalizeConfig{MessageID: key, PluralCount: count, TemplateData: data})
	if text == "" {
		return MissingMark + key + "⟧"
	}
	return text
}

// Number writes a count, with its digits grouped from 10,000 on.
func (l *Locale) Number(n int) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; n >= 10_000 && i > 0; i -= 3 {
		digits = digits[:i] + l.T("format.thousands") + digits[i:]
	}
	return digits
}

// Problem says what is wrong with a value.
func (l *Locale) Problem(problem domain.Problem) string {
	return l.T("invalid."+string(problem.Code), "Limit", l.Number(problem.Limit), "Value", domain.MakeStorable(problem.Value))
}
