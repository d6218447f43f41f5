package importer

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"strings"

	"todolist/domain"
)

// Why JSON is refused.
const (
	RefusedBadJSON   domain.RefusalCode = "bad_json"
	RefusedWrongType domain.RefusalCode = "wrong_type"
)

// jsonStream cuts a document into values for encoding/json, whose own decoder neither counts lines
// nor bounds a value.
type jsonStream struct {
	*textSource
	buffer []byte
}

// jsonValue is the text of one value, valid until the next is read.
type jsonValue struct {
	line int
	text []byte
	// parts counts its commas.
	parts int
}

func (j *job) jsonStream() *jsonStream {
	return &jsonStream{textSource: j.source()}
}

// ahead skips space and shows the next byte, which is 0 at the end of the file.
func (s *jsonStream) ahead() (byte, error) {
	for {
		c, err := s.peek()
		switch {
		case errors.Is(err, io.EOF):
			return 0, nil
		case err != nil, c > ' ':
			return c, err
		}
		_, _ = s.next() // It was just seen.
	}
}

// take reads the next byte if it is the wanted one.
func (s *jsonStream) take(wanted byte) (bool, error) {
	c, err := s.ahead()
	if err != nil || c != wanted {
		return false, err
	}
	_, err = s.next()
	return true, err
}

func (s *jsonStream) expect(wanted byte) error {
	if taken, err := s.take(wanted); taken || err != nil {
		return err
	}
	return s.unexpected()
}

func (s *jsonStream) expectEnd() error {
	if c, err := s.ahead(); c == 0 {
		return err
	}
	return s.unexpected()
}

func (s *jsonStream) unexpected() error {
	near, _ := s.in.Peek(30)
	if len(near) == 0 {
		return refuse(s.line, RefusedCutShort, "")
	}
	return refuse(s.line, RefusedBadJSON, string(near))
}

// value finds where the next value ends. Whether it is well formed is for [jsonValue.decode] to say.
func (s *jsonStream) value() (jsonValue, error) {
	if _, err := s.ahead(); err != nil {
		return jsonValue{}, err
	}
	line := s.line
	s.buffer = s.buffer[:0]
	var depth, parts int
	var quoted, escaped bool
	for {
		if depth == 0 && !quoted {
			if c, _ := s.peek(); c <= ' ' || c == ',' || c == ':' || c == ']' || c == '}' {
				break
			}
		}
		c, err := s.next()
		if errors.Is(err, io.EOF) {
			return jsonValue{}, refuse(line, RefusedCutShort, "")
		} else if err != nil {
			return jsonValue{}, err
		}
		s.buffer = append(s.buffer, c)
		switch {
		case quoted && c == '\n':
			return jsonValue{}, refuse(s.line-1, RefusedBadJSON, string(s.buffer[max(0, len(s.buffer)-30):]))
		case escaped:
			escaped = false
		case c == '"':
			quoted = !quoted
		case quoted:
			escaped = c == '\\'
		case c == ',':
			parts++
		case c == '{' || c == '[':
			if depth++; depth > maxNesting {
				return jsonValue{}, refuse(s.line, RefusedTooDeep, "")
			}
		case c == '}' || c == ']':
			if depth--; depth == 0 {
				return jsonValue{line, s.buffer, parts}, nil
			}
		}
		if len(s.buffer) > maxEntryBytes || parts > maxEntryParts {
			return jsonValue{}, entryTooLarge(line)
		}
	}
	if len(s.buffer) == 0 {
		return jsonValue{}, s.unexpected()
	}
	return jsonValue{line, s.buffer, parts}, nil
}

// sequence calls read for each part of an array or an object. It allows a comma after the last.
func (s *jsonStream) sequence(opening, closing byte, read func() error) error {
	if err := s.expect(opening); err != nil {
		return err
	}
	for {
		if closed, err := s.take(closing); closed || err != nil {
			return err
		}
		if err := read(); err != nil {
			return err
		}
		if more, err := s.take(','); err != nil {
			return err
		} else if !more {
			return s.expect(closing)
		}
	}
}

// elements reads an array. Null is an empty one.
func (s *jsonStream) elements(each func(jsonValue) error) error {
	if c, _ := s.ahead(); c == 'n' {
		return s.decode(new([]any))
	}
	return s.sequence('[', ']', func() error {
		v, err := s.value()
		if err != nil {
			return err
		}
		return each(v)
	})
}

// members reads an object. each must read or skip the member's value.
func (s *jsonStream) members(each func(name string) error) error {
	return s.sequence('{', '}', func() error {
		var name string
		if c, _ := s.ahead(); c != '"' {
			return s.unexpected()
		}
		if err := s.decode(&name); err != nil {
			return err
		}
		if err := s.expect(':'); err != nil {
			return err
		}
		return each(name)
	})
}

// document reads a file that is one object.
func (s *jsonStream) document(each func(name string) error) error {
	if err := s.members(each); err != nil {
		return err
	}
	return s.expectEnd()
}

// skip passes over a value, which may be an array of any length.
func (s *jsonStream) skip() error {
	if c, _ := s.ahead(); c == '[' {
		return s.elements(func(jsonValue) error { return nil })
	}
	_, err := s.value()
	return err
}

// skipByMember passes over a value, which may be an object with arrays of any length.
func (s *jsonStream) skipByMember() error {
	if c, _ := s.ahead(); c == '{' {
		return s.members(func(string) error { return s.skip() })
	}
	return s.skip()
}

func (s *jsonStream) decode(into any) error {
	v, err := s.value()
	if err != nil {
		return err
	}
	return v.decode(into)
}

// eachDecoded reads an array of T.
func eachDecoded[T any](s *jsonStream, each func(line int, element T) error) error {
	return s.elements(func(v jsonValue) error {
		var element T
		if err := v.decode(&element); err != nil {
			return err
		}
		return each(v.line, element)
	})
}

func (v jsonValue) decode(into any) error {
	err := json.Unmarshal(v.text, into)
	if err == nil {
		return nil
	}
	at, code := len(v.text), RefusedBadJSON
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		at = min(at, int(syntax.Offset))
	} else if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		at, code = min(at, int(wrong.Offset)), RefusedWrongType
		if wrong.Field != "" {
			return refuse(v.lineAt(at), code, wrong.Field)
		}
	}
	return refuse(v.lineAt(at), code, string(v.text[max(0, at-20):min(len(v.text), at+10)]))
}

// decodeKnown is decode, and also names the first member that has no place in the result.
func (v jsonValue) decodeKnown(into any) (unknown string, err error) {
	strict := json.NewDecoder(bytes.NewReader(v.text))
	strict.DisallowUnknownFields()
	if err = strict.Decode(into); err == nil {
		return "", nil
	}
	_, unknown, _ = strings.Cut(strings.TrimSuffix(err.Error(), `"`), `"`)
	return unknown, v.decode(into)
}

func (v jsonValue) lineAt(offset int) int {
	return v.line + bytes.Count(v.text[:offset], []byte("\n"))
}

// keyword is a value that is one of a few names, whatever its case and the space around it.
func keyword(text string) string {
	return strings.ToLower(strings.TrimSpace(text))
}

// jsonText is a value as text: a string without its quotes, and nothing for null.
func jsonText(raw json.RawMessage) string {
	var text string
	if json.Unmarshal(raw, &text) == nil {
		return text
	}
	var compact bytes.Buffer
	_ = json.Compact(&compact, raw) // raw was decoded from valid JSON, or is empty.
	return compact.String()
}
