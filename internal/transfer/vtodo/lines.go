package vtodo

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/emersion/go-ical"

	"todolist/internal/transfer/taskfile"
)

// Limits on what a client sends.
const (
	// MaxSize, in bytes, holds the longest notes twice over.
	MaxSize = 1 << 20
	// MaxKept bounds, in bytes, all of a to-do but its title, notes and labels.
	MaxKept  = 64 << 10
	maxLines = 10_000
	maxDepth = 5
)

// Why a body is refused.
var (
	ErrTooLarge  = errors.New("the to-do is too large")
	ErrMalformed = errors.New("the iCalendar data is not valid")
	ErrNotATodo  = errors.New("a list holds only to-dos")
)

func malformed(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrMalformed, fmt.Sprintf(format, args...))
}

var (
	unfolding = strings.NewReplacer("\r\n ", "", "\r\n\t", "", "\n ", "", "\n\t", "", "\r\n", "\n")
	isName    = regexp.MustCompile(`^[A-Za-z0-9_.-]{1,100}$`).MatchString
)

// decode reads one calendar. The library's decoder has no limits, and panics on some parameters.
func decode(text string) (*ical.Component, error) {
	if len(text) > MaxSize {
		return nil, ErrTooLarge
	}
	// A fold may lie within a character.
	text = unfolding.Replace(strings.TrimPrefix(text, "\ufeff"))
	if !utf8.ValidString(text) || strings.ContainsRune(text, 0) {
		return nil, malformed("it is not UTF-8 text")
	}
	if strings.Count(text, "\n") > maxLines {
		return nil, ErrTooLarge
	}
	open := []*ical.Component{ical.NewComponent("")}
	for line := range strings.SplitSeq(text, "\n") {
		if strings.TrimSpace(line) == "" {
			continue
		}
		prop, ok := decodeLine(strings.Map(writable, line))
		inner, name := open[len(open)-1], strings.ToUpper(strings.TrimSpace(prop.Value))
		switch {
		case !ok, prop.Name == "BEGIN" && !isName(name), prop.Name != "BEGIN" && len(open) == 1, prop.Name == "END" && name != inner.Name:
			return nil, malformed("the line %.40q is out of place", line)
		case prop.Name == "BEGIN" && len(open) > maxDepth:
			return nil, malformed("components are nested more than %d deep", maxDepth)
		case prop.Name == "BEGIN":
			open = append(open, ical.NewComponent(name))
			inner.Children = append(inner.Children, open[len(open)-1])
		case prop.Name == "END":
			open = open[:len(open)-1]
		default:
			inner.Props.Add(&prop)
		}
	}
	if top := open[0].Children; len(open) > 1 || len(top) != 1 || top[0].Name != ical.CompCalendar {
		return nil, malformed("it is not one whole VCALENDAR")
	}
	return open[0].Children[0], nil
}

// writable replaces what XML cannot carry, so that a report and a GET give the same text.
func writable(r rune) rune {
	if (r < ' ' && r != '\t') || r == 0xfffe || r == 0xffff {
		return utf8.RuneError
	}
	return r
}

func decodeLine(line string) (prop ical.Prop, ok bool) {
	end := strings.IndexAny(line, ";:")
	if end < 0 || !isName(line[:end]) {
		return prop, false
	}
	prop, line = *ical.NewProp(line[:end]), line[end:]
	var param string
	for line != "" && line[0] != ':' {
		if line[0] == ';' {
			if param, line, ok = strings.Cut(line[1:], "="); !ok || !isName(param) {
				return prop, false
			}
		} else if line, ok = strings.CutPrefix(line, ","); !ok {
			return prop, false
		}
		var value string
		if quoted, is := strings.CutPrefix(line, `"`); is {
			value, line, _ = strings.Cut(quoted, `"`)
		} else if end = strings.IndexAny(line, `;:,"`); end >= 0 {
			value, line = line[:end], line[end:]
		}
		prop.Params.Add(param, value)
	}
	prop.Value, ok = strings.CutPrefix(line, ":")
	return prop, ok
}

func lineOf(prop ical.Prop) string {
	var line strings.Builder
	line.WriteString(prop.Name)
	for _, name := range slices.Sorted(maps.Keys(prop.Params)) {
		separator := ";" + name + "="
		for _, value := range prop.Params[name] {
			if strings.ContainsAny(value, ";:,") {
				value = `"` + value + `"`
			}
			line.WriteString(separator + value)
			separator = ","
		}
	}
	return line.String() + ":" + prop.Value + "\r\n"
}

// encode gives equal components the same text. Unlike the library's encoder, it takes whatever a client has sent.
func encode(c *ical.Component) string {
	var text strings.Builder
	text.WriteString("BEGIN:" + c.Name + "\r\n")
	for _, name := range slices.Sorted(maps.Keys(c.Props)) {
		for _, prop := range c.Props[name] {
			_ = taskfile.WriteFolded(&text, lineOf(prop)) // A builder takes everything.
		}
	}
	for _, child := range c.Children {
		text.WriteString(encode(child))
	}
	return text.String() + "END:" + c.Name + "\r\n"
}

// value is the raw value of a component's first property of that name, or empty.
func value(c *ical.Component, name string) string {
	if prop := c.Props.Get(name); prop != nil {
		return prop.Value
	}
	return ""
}

func word(c *ical.Component, name string) string {
	return strings.ToUpper(strings.TrimSpace(value(c, name)))
}

var unescaping = strings.NewReplacer(`\\`, `\`, `\n`, "\n", `\N`, "\n", `\,`, ",", `\;`, ";")

// Text reads a property's value as text. It forgives a comma or a backslash that is not escaped.
func Text(value string) string {
	return unescaping.Replace(value)
}

func set(c *ical.Component, name, value string) {
	if c.Props.Del(name); value != "" {
		c.Props.Set(&ical.Prop{Name: name, Params: ical.Params{}, Value: value})
	}
}

func setText(c *ical.Component, name string, texts ...string) {
	set(c, name, strings.Map(writable, taskfile.TextProp(name, texts...).Value))
}
