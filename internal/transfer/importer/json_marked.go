package importer

import (
	"errors"
	"strings"
)

// jsonMarks holds the members of a file's first object. Those of "included" are there too, as "included.name".
// The values are empty, but for "_format" and "kind".
type jsonMarks map[string]string

func (m jsonMarks) has(name string) bool {
	_, found := m[name]
	return found
}

// markedFormat is a kind of JSON that is told by members which only it has.
type markedFormat struct {
	Format
	inArray bool
	detect  func(jsonMarks) bool
	read    func(j *job) error
}

var markedFormats = []markedFormat{
	{FormatWekan, false, func(m jsonMarks) bool { return strings.HasPrefix(m["_format"], "wekan-board") }, readWekan},
	{FormatPlanka, false, func(m jsonMarks) bool { return m.has("included.cards") && m.has("included.lists") }, readPlanka},
	{FormatGoogleTasks, false, func(m jsonMarks) bool { return m["kind"] == keyword(googleTasksKind) }, readGoogleTasks},
	{FormatVikunja, true, isVikunjaData, func(j *job) error { return readVikunjaData(j, &archive{}) }},
}

// findMarkedFormat is nil for JSON of another kind, and for JSON that breaks off before it shows its marks.
func (j *job) findMarkedFormat() (found *markedFormat) {
	if j.own {
		return nil
	}
	s, marks := j.jsonStream(), jsonMarks{}
	inArray, _ := s.take('[')
	var read func(name string) error
	read = func(name string) error {
		var value string
		next, _ := s.ahead()
		wanted := next == '"' && (name == "_format" || name == "kind")
		if len(marks) > maxEntryParts || wanted && s.decode(&value) != nil {
			return errSeenEnough
		}
		marks[name] = keyword(value)
		for i, f := range markedFormats {
			if f.inArray == inArray && f.detect(marks) {
				found = &markedFormats[i]
				return errSeenEnough
			}
		}
		switch {
		case wanted:
			return nil
		case name == "included" && next == '{':
			return s.members(func(inner string) error { return read(name + "." + inner) })
		}
		return s.skipAnySize()
	}
	if err := s.members(read); !errors.Is(err, errSeenEnough) {
		return nil
	}
	return found
}
