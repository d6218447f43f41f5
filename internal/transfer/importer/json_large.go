package importer

import (
	"errors"
	"io"
	"strconv"
)

// skipAnySize passes over a value without holding it.
func (s *jsonStream) skipAnySize() error {
	if c, _ := s.ahead(); c != '{' && c != '[' && c != '"' {
		return s.skip()
	}
	line, depth := s.line, 0
	for quoted, escaped := false, false; ; {
		c, err := s.next()
		switch {
		case errors.Is(err, io.EOF):
			return refuse(line, RefusedCutShort, "")
		case err != nil:
			return err
		case escaped:
			escaped = false
		case c == '"':
			quoted = !quoted
		case quoted:
			escaped = c == '\\'
		case c == '{' || c == '[':
			depth++
		case c == '}' || c == ']':
			depth--
		}
		if depth == 0 && !quoted {
			return nil
		}
	}
}

// objects reads an array of objects of any size. each must read the object. Null is an empty array.
func (s *jsonStream) objects(each func() error) error {
	if c, _ := s.ahead(); c != '[' {
		return s.decode(new([]any))
	}
	return s.sequence('[', ']', each)
}

// eachHeld reads an array of T, each of which is remembered.
func eachHeld[T any](s *jsonStream, held *heldCount, each func(line int, element T)) error {
	return s.elements(func(v jsonValue) error {
		var element T
		if err := v.decode(&element); err != nil {
			return err
		}
		each(v.line, element)
		// What an element holds may be remembered too, in less room than an element.
		return held.add(v.line, 1+v.parts/100)
	})
}

// asciiString reads the rest of a string of ASCII, of any size, whose opening quote has been taken.
// Its errors repeat.
type asciiString struct {
	s   *jsonStream
	err error
}

func (a *asciiString) Read(p []byte) (n int, err error) {
	for n < len(p) && a.err == nil {
		switch c := a.next(); {
		case a.err != nil:
		case c == '"':
			a.err = io.EOF
		case c == '\\':
			p[n], n = a.unescape(), n+1
		default:
			p[n], n = c, n+1
		}
	}
	return n, a.err
}

func (a *asciiString) next() byte {
	c, err := a.s.next()
	if a.err = err; errors.Is(err, io.EOF) {
		a.err = refuse(a.s.line, RefusedCutShort, "")
	}
	return c
}

// unescape gives 0 for what is neither printable nor a line end.
func (a *asciiString) unescape() byte {
	switch c := a.next(); c {
	case 'n', 'r':
		return '\n'
	case '/', '"', '\\':
		return c
	case 'u':
		if code, err := strconv.ParseUint(string([]byte{a.next(), a.next(), a.next(), a.next()}), 16, 7); err == nil {
			return byte(code)
		}
	}
	return 0
}
