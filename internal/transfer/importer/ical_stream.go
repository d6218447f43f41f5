package importer

import (
	"bufio"
	"errors"
	"io"
	"mime/quotedprintable"
	"strings"
	"unicode/utf8"

	"todolist/domain"
)

// RefusedBadCalendar quotes a line that iCalendar does not allow where it stands.
const RefusedBadCalendar domain.RefusalCode = "bad_calendar"

// icalProp is a content line. Its name and those of its parameters are in upper case.
type icalProp struct {
	name, value string
	params      map[string]string
}

// icalComponent is a child of a calendar, or the calendar itself without its children.
type icalComponent struct {
	name   string
	line   int
	props  []icalProp
	alarms []*icalComponent
	// checklist holds the items that follow it in the product's own export.
	checklist []icalItem
}

func (c *icalComponent) get(name string) icalProp {
	for _, prop := range c.props {
		if prop.name == name {
			return prop
		}
	}
	return icalProp{}
}

// eachICalComponent reads one component at a time. The library's decoder holds a whole calendar,
// gives no line numbers, and panics on some malformed parameters. beforeComment is called as each comment is read.
func eachICalComponent(j *job, beforeComment func() error, each func(calendar, c *icalComponent) error) error {
	s := j.source()
	var open []*icalComponent
	var buffer []byte
	var size, comments, parts int
	for {
		line := s.line
		var err error
		buffer, err = s.appendUnfolded(buffer[:0])
		switch {
		case errors.Is(err, io.EOF) && len(open) > 0:
			return refuse(open[len(open)-1].line, RefusedCutShort, "")
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		}
		text := strings.TrimLeft(string(buffer), "\ufeff \t")
		if text == "" {
			continue
		}
		prop, ok := parseICalProp(text)
		name := ""
		if prop.name == "BEGIN" || prop.name == "END" {
			name = strings.ToUpper(strings.TrimSpace(prop.value))
		}
		depth := len(open)
		if prop.name == "COMMENT" {
			if err := beforeComment(); err != nil {
				return err
			}
			comments += len(text)
		} else {
			size += len(text)
		}
		if parts += 1 + len(prop.params); size > maxEntryBytes || comments > maxCommentBytes || parts > maxEntryParts {
			return entryTooLarge(line)
		}
		switch {
		case !ok, (depth == 0) != (prop.name == "BEGIN" && name == "VCALENDAR"),
			prop.name == "END" && name != open[depth-1].name,
			prop.name == "BEGIN" && name == "VTODO" && depth > 1:
			return refuse(line, RefusedBadCalendar, text)
		case prop.name == "BEGIN" && depth == maxNesting:
			return refuse(line, RefusedTooDeep, "")
		case prop.name == "BEGIN":
			if open = append(open, &icalComponent{name: name, line: line}); depth == 2 && name == "VALARM" {
				open[1].alarms = append(open[1].alarms, open[2])
			}
		case prop.name == "END":
			if depth == 2 {
				if err := each(open[0], open[1]); err != nil {
					return err
				}
			}
			if open = open[:depth-1]; depth <= 2 {
				size, comments, parts = 0, 0, 0
			}
		case depth > 1:
			open[depth-1].props = append(open[depth-1].props, prop)
		case icalCalendarProps[prop.name] && open[0].get(prop.name).name == "":
			// Every task repeats these, so they must be short.
			open[0].props = append(open[0].props, icalProp{name: prop.name, value: excerpt(prop.value)})
		}
	}
}

// icalCalendarProps are the properties of a calendar that bear on its tasks.
var icalCalendarProps = map[string]bool{"PRODID": true, "X-WR-CALNAME": true, "NAME": true, "X-WR-TIMEZONE": true}

// appendUnfolded adds a line and those that continue it.
func (s *textSource) appendUnfolded(text []byte) ([]byte, error) {
	text, err := s.appendLine(text)
	for err == nil {
		if c, _ := s.peek(); c != ' ' && c != '\t' {
			break
		}
		_, _ = s.next() // It was just seen.
		if text, err = s.appendLine(text); errors.Is(err, io.EOF) {
			return text, nil
		}
	}
	return text, err
}

// isUTF8OnceUnfolded knows a file whose program folded lines in mid-character, which makes it look like a code page.
func (j *job) isUTF8OnceUnfolded() bool {
	s := &textSource{in: bufio.NewReader(j.raw())}
	for line := []byte(nil); utf8.Valid(line); {
		var err error
		if line, err = s.appendUnfolded(line[:0]); err != nil {
			return errors.Is(err, io.EOF)
		}
	}
	return false
}

func parseICalProp(text string) (icalProp, bool) {
	end := strings.IndexAny(text, ";:")
	if end < 1 {
		return icalProp{}, false
	}
	prop := icalProp{name: strings.ToUpper(strings.TrimSpace(text[:end]))}
	quoted := false
	for at := end + 1; text[end] == ';'; at++ {
		switch {
		case at == len(text), len(prop.params) > maxEntryParts:
			return icalProp{}, false
		case text[at] == '"':
			quoted = !quoted
		case !quoted && (text[at] == ';' || text[at] == ':'):
			name, value, _ := strings.Cut(text[end+1:at], "=")
			if prop.params == nil {
				prop.params = map[string]string{}
			}
			prop.params[strings.ToUpper(name)], end = strings.Trim(value, `"`), at
		}
	}
	prop.value = text[end+1:]
	if strings.EqualFold(prop.params["ENCODING"], "QUOTED-PRINTABLE") {
		if decoded, err := io.ReadAll(quotedprintable.NewReader(strings.NewReader(prop.value))); err == nil {
			prop.value = string(decoded)
		}
	}
	return prop, true
}

var icalEscapes = strings.NewReplacer(`\\`, `\`, `\;`, ";", `\,`, ",", `\n`, "\n", `\N`, "\n")

// text is the value without its escapes. A backslash that escapes nothing, and a bare comma, stay.
func (p icalProp) text() string {
	return strings.Clone(icalEscapes.Replace(p.value))
}

// word is a value that is one of a few names.
func (p icalProp) word() string {
	return strings.ToUpper(strings.TrimSpace(p.value))
}

// list is the values between the commas that are not escaped.
func (p icalProp) list() (values []string) {
	start := 0
	for at := 0; start < len(p.value); at++ {
		if at == len(p.value) || p.value[at] == ',' {
			if value := strings.TrimSpace(icalEscapes.Replace(p.value[start:at])); value != "" {
				values = append(values, value)
			}
			start = at + 1
		} else if p.value[at] == '\\' && at+1 < len(p.value) {
			at++
		}
	}
	return values
}
