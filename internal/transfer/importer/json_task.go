package importer

import (
	"cmp"
	"strings"

	"todolist/internal/transfer/taskfile"
)

// taskParts is a task of the product's own JSON. Its comments are decoded one by one, since their text can be
// hundreds of times larger than all the rest.
type taskParts struct {
	// fields is the task's object without its comments. Each value is on the line that it has in the file.
	fields   jsonValue
	comments []taskfile.Comment
	// unknown is the first member of a comment that has no place in one.
	unknown string
	// whole is the text that a task without a uid is known by. It takes comments only up to [maxEntryBytes].
	whole []byte

	// line is the last of fields. commentBytes and count are held to the limits.
	line, commentBytes, count int
}

func (s *jsonStream) taskParts() (*taskParts, error) {
	if c, _ := s.ahead(); c != '{' {
		v, err := s.value()
		return &taskParts{fields: v, whole: v.text}, err
	}
	p := &taskParts{fields: jsonValue{line: s.line, text: []byte("{")}, whole: []byte("{"), line: s.line}
	err := s.members(func(name string) error {
		// The name is still in the buffer, as the file spells it.
		label := string(s.buffer) + ":"
		p.whole = appendPart(p.whole, label)
		if c, _ := s.ahead(); c == '[' && strings.EqualFold(name, "comments") {
			p.whole = append(p.whole, '[')
			err := s.elements(p.addComment)
			p.whole = append(p.whole, ']')
			return err
		}
		v, err := s.value()
		if err != nil {
			return err
		}
		p.whole = append(p.whole, v.text...)
		p.fields.text = append(appendPart(p.fields.text, label+strings.Repeat("\n", min(v.line-p.line, maxEntryBytes))), v.text...)
		p.line = s.line
		return p.checkLimits(v)
	})
	p.fields.text, p.whole = append(p.fields.text, '}'), append(p.whole, '}')
	return p, err
}

// appendPart adds to an object or an array that is still open.
func appendPart(open []byte, part string) []byte {
	if last := open[len(open)-1]; last != '{' && last != '[' {
		open = append(open, ',')
	}
	return append(open, part...)
}

func (p *taskParts) addComment(v jsonValue) error {
	var c taskfile.Comment
	unknown, err := v.decodeKnown(&c)
	if err != nil {
		return err
	}
	p.comments, p.unknown = append(p.comments, c), cmp.Or(p.unknown, unknown)
	p.commentBytes += len(c.Author.Name) + len(c.Body) + len(c.CreatedAt) + len(c.EditedAt)
	if len(p.whole) < maxEntryBytes {
		p.whole = appendPart(p.whole, string(v.text))
	}
	return p.checkLimits(v)
}

// checkLimits counts a value that has been added.
func (p *taskParts) checkLimits(v jsonValue) error {
	if p.count += 1 + v.parts; p.count > maxEntryParts || len(p.fields.text) > maxEntryBytes || p.commentBytes > maxCommentBytes {
		return entryTooLarge(p.fields.line)
	}
	return nil
}
