package importer

import (
	"encoding/json"
	"errors"
	"regexp"
	"slices"

	"todolist/internal/transfer/taskfile"
)

// jsonStart leaves to the other formats a line of text that starts with "[ ]" or "[urgent]".
// It takes JSON after a remark or a Markdown fence, which would otherwise pass for a table.
var jsonStart = regexp.MustCompile(`^(?:\s*(?:\x60{3}|//|/\*|#).*\n)*\s*(?:\{\s*(?:["'}]|$)|(?:\[\s*)+(?:[{"]|[\]\s]*$|[-\d.]+\s*,))`)

func isJSON(_ *job, head string) bool {
	return jsonStart.MatchString(head)
}

// readJSON tells the JSON formats apart, which can take more than the head: members come in any order.
func readJSON(j *job) error {
	if marked := j.findMarkedFormat(); marked != nil {
		j.summary.Format = marked.Format
		return marked.read(j)
	}
	j.summary.Format = ""
	format, err := j.jsonFormat()
	j.summary.Format = format
	switch {
	case err != nil:
		return err
	case format == FormatJSON:
		return readOwnJSON(j)
	case format == FormatTrello:
		return readTrello(j)
	case format == FormatTaskwarrior:
		return readTaskwarrior(j)
	}
	return refuse(0, RefusedUnknownJSON, "")
}

// The members that tell a format, in lower case. Other programs also have cards, descriptions and statuses.
var (
	trelloBoardMarks  = []string{"shortlink", "labelnames", "idorganization", "idmembercreator"}
	trelloCardMarks   = []string{"idlist", "idboard", "idshort", "idlabels", "idmembers", "idchecklists", "shortlink", "badges"}
	warriorStatuses   = []string{"pending", "waiting", "completed", "deleted", "recurring"}
	warriorAttributes = slices.Concat(warriorBookkeeping, []string{
		"uuid", "description", "status", "entry", "modified", "start", "end", "due", "until", "wait", "scheduled", "recur",
		"parent", "project", "priority", "depends", "tags", "annotations",
	})
)

var errSeenEnough = errors.New("the format is settled")

// jsonClues is what the first object of a file shows of its format.
type jsonClues struct {
	format, version, status json.RawMessage
	// has holds those of its members that are Taskwarrior's attributes, and foreign is whether it has others.
	has     map[string]bool
	foreign bool
	// cards is whether it has an array of them, and trello whether the first, or else the board, is Trello's.
	cards, trello bool
}

// jsonFormat goes by the members of the first object. It is empty for JSON of another kind.
func (j *job) jsonFormat() (Format, error) {
	s := j.jsonStream()
	inArray, err := s.take('[')
	if err != nil {
		return "", err
	}
	switch c, _ := s.ahead(); c {
	case ']':
		return "", refuse(0, RefusedEmpty, "")
	case '{':
	default:
		if !inArray {
			return "", s.unexpected()
		}
		return "", s.skip()
	}
	clues := jsonClues{has: map[string]bool{}}
	if err = s.members(func(name string) error { return clues.read(s, name, inArray) }); errors.Is(err, errSeenEnough) {
		err = nil
	}
	switch {
	case clues.isOwn() && err != nil:
		return FormatJSON, err
	case err != nil:
		return "", err
	case clues.isOwn():
		return FormatJSON, checkJSONVersion(jsonText(clues.version))
	case clues.cards && clues.trello:
		return FormatTrello, nil
	case clues.isTaskwarrior():
		return FormatTaskwarrior, nil
	}
	return "", nil
}

// read takes one member. Only Taskwarrior's objects lie in an array.
func (c *jsonClues) read(s *jsonStream, name string, inArray bool) (err error) {
	if slices.Contains(warriorAttributes, name) {
		c.has[name] = true
	} else {
		c.foreign = true
	}
	switch next, _ := s.ahead(); {
	case name == "status" && next == '"':
		err = s.decode(&c.status)
	case inArray:
		err = s.skip()
	case name == "format":
		err = s.decode(&c.format)
	case name == "version":
		err = s.decode(&c.version)
	case name == "tasks" && next == '[':
		err = s.sequence('[', ']', s.skipByMember)
	case name == "cards" && next == '[':
		c.cards, err = true, s.elements(c.readFirstCard)
	default:
		c.trello, err = c.trello || slices.Contains(trelloBoardMarks, keyword(name)), s.skip()
	}
	if err == nil && c.isOwn() && c.version != nil {
		return errSeenEnough
	}
	return err
}

func (c *jsonClues) readFirstCard(v jsonValue) error {
	var card map[string]json.RawMessage
	if v.text[0] == '{' {
		if err := v.decode(&card); err != nil {
			return err
		}
	}
	for name := range card {
		c.trello = c.trello || slices.Contains(trelloCardMarks, keyword(name))
	}
	return errSeenEnough
}

func (c *jsonClues) isOwn() bool {
	return keyword(jsonText(c.format)) == taskfile.JSONFormat
}

// isTaskwarrior takes an export's task, which has an entry and may have attributes that its user defined,
// or one written by hand with nothing but Taskwarrior's attributes and statuses.
func (c *jsonClues) isTaskwarrior() bool {
	known := slices.Contains(warriorStatuses, keyword(jsonText(c.status)))
	switch {
	case !c.has["description"]:
		return false
	case c.has["entry"] && (c.has["uuid"] || known):
		return true
	case c.has["status"]:
		return known && !c.foreign
	}
	return (c.has["uuid"] || c.has["entry"]) && !c.foreign
}
