package vtodo

import (
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/emersion/go-ical"

	"todolist/domain"
	"todolist/internal/transfer/taskfile"
)

// basePropName carries a to-do's fingerprints. Clients send it back with their changes, as a form does its own.
const basePropName = "X-TODOLIST-BASE"

// Fingerprints has one entry for each value in a copy of a to-do: each field, each label and each kind of property.
type Fingerprints map[string]bool

func fingerprint(name, text string) string {
	sum := sha256.Sum256([]byte(name + "\x00" + text))
	return base64.RawURLEncoding.EncodeToString(sum[:6])
}

// ParseFingerprints reads what String writes.
func ParseFingerprints(text string) Fingerprints {
	all := Fingerprints{}
	for one := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '.' }) {
		all[one] = true
	}
	return all
}

func (f Fingerprints) String() string {
	return strings.Join(slices.Sorted(maps.Keys(f)), ".")
}

// With adds the task's version, which tells a copy from an earlier one with the same values.
func (f Fingerprints) With(version int64) Fingerprints {
	f[fingerprint("version", fmt.Sprint(version))] = true
	return f
}

// Base is the fingerprints that it was sent to the client with, or empty.
func (t *Todo) Base() string {
	return value(t.main, basePropName)
}

// Fields lists those that a to-do and a task share, but for the labels, which are merged one by one.
var Fields = []domain.Field{
	domain.FieldTitle, domain.FieldContent, domain.FieldDue, domain.FieldStart, domain.FieldRepeat, domain.FieldReminder,
	domain.FieldPriority, domain.FieldParent, domain.FieldPosition, domain.FieldDone,
}

func (t *Todo) fingerprintOf(field domain.Field) string {
	switch field {
	case domain.FieldParent:
		return fingerprint(string(field), t.ParentUID)
	case domain.FieldPosition:
		return fingerprint(string(field), t.Position.String())
	case domain.FieldDone:
		return fingerprint(string(field), fmt.Sprint(t.Done))
	}
	return fingerprint(string(field), t.FieldText(field))
}

func labelFingerprint(label string) string {
	return fingerprint(string(domain.FieldLabels), strings.ToLower(label))
}

// Fingerprints are those of its values as they are now.
func (t *Todo) Fingerprints() Fingerprints {
	all := Fingerprints{}
	for _, field := range Fields {
		all[t.fingerprintOf(field)] = true
	}
	for _, label := range t.Labels {
		all[labelFingerprint(label)] = true
	}
	for name, part := range t.parts() {
		all[fingerprint(name, part.text)] = true
	}
	return all
}

// Edit is a to-do as a client sends it, with what is known of the copy that it was made from.
type Edit struct {
	*Todo
	// Seen is that copy. Sent is what the client has already sent since, and must not apply again over later changes.
	Seen, Sent Fingerprints
}

func (e Edit) isNew(fingerprint string) bool {
	return !e.Seen[fingerprint] && !e.Sent[fingerprint]
}

// Changed reports whether the client has changed a field. One that gives no order has not changed it.
func (e Edit) Changed(field domain.Field) bool {
	return e.isNew(e.fingerprintOf(field)) && (field != domain.FieldPosition || e.Position != 0)
}

// Knows reports whether the client has had the value that a field has in another to-do.
func (e Edit) Knows(other *Todo, field domain.Field) bool {
	return !e.isNew(other.fingerprintOf(field))
}

// Doubt is for a copy of unknown age, which is taken for the present one: any text that it replaces may be news to it.
func (e Edit) Doubt(present *Todo) {
	for _, field := range []domain.Field{domain.FieldTitle, domain.FieldContent} {
		if e.Changed(field) && present.FieldText(field) != "" {
			delete(e.Seen, present.fingerprintOf(field))
		}
	}
}

// Clashes reports whether someone else has changed a field that the client changes too, and in another way.
func (e Edit) Clashes(present *Todo, field domain.Field) bool {
	return e.Changed(field) && !e.Seen[present.fingerprintOf(field)] && e.fingerprintOf(field) != present.fingerprintOf(field)
}

// MergeLabels adds and removes the labels that the client has, and leaves the rest as they are.
func (e Edit) MergeLabels(present []string) []string {
	merged := slices.DeleteFunc(slices.Clone(present), func(label string) bool {
		return e.Seen[labelFingerprint(label)] && len(domain.WithoutLabel(e.Labels, label)) == len(e.Labels)
	})
	for _, label := range e.Labels {
		if e.isNew(labelFingerprint(label)) {
			merged = domain.WithLabel(merged, label)
		}
	}
	return merged
}

// part is all the properties or components of one name.
type part struct {
	props      []ical.Prop
	components []*ical.Component
	// beside is set for components that stand beside the to-do, not within it.
	beside bool
	text   string
}

// neverKept are the properties that the task says exactly, or that change with every save.
var neverKept = []string{
	ical.PropUID, ical.PropSummary, ical.PropDescription, ical.PropCategories, taskfile.PropSortOrder, basePropName,
	ical.PropCreated, ical.PropDateTimeStamp, ical.PropLastModified, ical.PropRecurrenceID,
}

// parts returns what is kept of it, by name. A property that is repeated word for word counts once.
func (t *Todo) parts() map[string]part {
	all, seen := map[string]part{}, map[string]bool{}
	for name, props := range t.main.Props {
		for _, prop := range props {
			if p, line := all[name], lineOf(prop); !slices.Contains(neverKept, name) && !seen[line] {
				all[name], seen[line] = part{props: append(p.props, prop), text: fingerprint(p.text, line)}, true
			}
		}
	}
	for i, c := range slices.Concat(t.main.Children, t.Calendar.Children) {
		if c == t.main || (c.Name == ical.CompTimezone && zoneNamed(Text(value(c, ical.PropTimezoneID))) != nil) {
			continue
		}
		beside := i >= len(t.main.Children)
		name := fmt.Sprint(c.Name, " ", beside)
		all[name] = part{components: append(all[name].components, c), beside: beside, text: fingerprint(all[name].text, encode(c))}
	}
	return all
}

// MergeKept returns what to keep once the client's changes are made to the present to-do, which is nil for a new one.
// It is empty if that changes nothing.
func (e Edit) MergeKept(present *Todo) (string, error) {
	merged, sent, changed := map[string]part{}, e.parts(), present == nil
	if present != nil {
		merged = present.parts()
	}
	for name, p := range merged {
		if sent[name].text == "" && e.Seen[fingerprint(name, p.text)] {
			delete(merged, name)
			changed = true
		}
	}
	for name, p := range sent {
		if e.isNew(fingerprint(name, p.text)) && merged[name].text != p.text {
			merged[name], changed = p, true
		}
	}
	if !changed {
		return "", nil
	}
	calendar, c := ical.NewComponent(ical.CompCalendar), ical.NewComponent(ical.CompToDo)
	calendar.Children = []*ical.Component{c}
	setText(c, ical.PropUID, e.UID)
	for _, name := range slices.Sorted(maps.Keys(merged)) {
		switch p := merged[name]; {
		case p.beside:
			calendar.Children = append(calendar.Children, p.components...)
		case p.components != nil:
			c.Children = append(c.Children, p.components...)
		default:
			c.Props[name] = p.props
		}
	}
	kept := encode(calendar)
	if len(kept) > MaxKept {
		return "", fmt.Errorf("%w: beside its title, notes and labels, it can have %d bytes", ErrTooLarge, MaxKept)
	}
	return kept, nil
}
