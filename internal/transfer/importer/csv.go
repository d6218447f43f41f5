package importer

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"
)

// noSeparator reads each line as one cell.
const noSeparator = '\n'

// csvRows reads separated values. Unlike encoding/csv, it takes a lone CR for a line end, and a quote that
// opens no well-formed cell for text, so that one stray quote never swallows the rows after it.
func csvRows(open func() io.Reader, separator byte) tableRows {
	return func(yield func(tableRow, error) bool) {
		s := csvSplitter{separator: separator, line: 1}
		scanner := bufio.NewScanner(fullReader{open()})
		scanner.Buffer(make([]byte, 32<<10), maxRowSize)
		scanner.Split(s.split)
		for scanner.Scan() {
			if len(s.row.cells) > 0 && !yield(s.row, nil) {
				return
			}
		}
		if err := scanner.Err(); errors.Is(err, bufio.ErrTooLong) {
			yield(tableRow{}, refuse(s.line, RefusedRowTooLarge, ""))
		} else if err != nil {
			yield(tableRow{}, err)
		}
	}
}

// fullReader fills the buffer, so that a long row is split again only each time that the buffer doubles.
type fullReader struct{ io.Reader }

func (r fullReader) Read(p []byte) (n int, err error) {
	for n < len(p) && err == nil {
		var more int
		more, err = r.Reader.Read(p[n:])
		n += more
	}
	return n, err
}

type csvSplitter struct {
	separator byte
	line      int
	row       tableRow
}

// split is a [bufio.SplitFunc] that leaves the row in s.row.
func (s *csvSplitter) split(data []byte, atEOF bool) (advance int, token []byte, err error) {
	s.row = tableRow{line: s.line}
	// A quote that a full buffer does not close is a stray one.
	final := atEOF || len(data) >= maxRowSize
	for column, at := 0, 0; len(data) > 0; column++ {
		text, size, known := s.cell(data[at:], final)
		at += size
		if !known || !atEOF && at >= len(data)-1 {
			break
		}
		if err := s.row.set(column, text); err != nil {
			return 0, nil, err
		}
		if at < len(data) && data[at] != '\n' && data[at] != '\r' {
			at++
			continue
		}
		if bytes.HasPrefix(data[at:], []byte("\r\n")) {
			at++
		}
		token = data[:min(at+1, len(data))]
		s.line += bytes.Count(token, []byte("\n")) + bytes.Count(token, []byte("\r")) - bytes.Count(token, []byte("\r\n"))
		return len(token), token, nil
	}
	return 0, nil, nil
}

// cell reads the cell that data starts with, up to its separator or line end.
func (s *csvSplitter) cell(data []byte, final bool) (text string, size int, known bool) {
	for size < len(data) && !s.ends(data[size]) {
		size++
	}
	start := size - len(bytes.TrimLeft(data[:size], " ")) + 1
	if start > size || data[start-1] != '"' {
		return string(data[:size]), size, true
	}
	end := closingQuote(data, start)
	after := len(data) - len(bytes.TrimLeft(data[min(end+1, len(data)):], " "))
	switch {
	case after == len(data) && !final:
		return "", 0, false
	case end < len(data) && (after == len(data) || s.ends(data[after])):
		return strings.ReplaceAll(string(data[start:end]), `""`, `"`), after, true
	case end >= size:
		s.row.openQuote = string(data[:size])
	}
	return string(data[:size]), size, true
}

func (s *csvSplitter) ends(c byte) bool {
	return c == s.separator || c == '\n' || c == '\r'
}

// closingQuote finds the first quote that is not doubled, or else the end.
func closingQuote(data []byte, at int) int {
	for {
		next := bytes.IndexByte(data[at:], '"')
		if next < 0 {
			return len(data)
		}
		if at += next; at+1 == len(data) || data[at+1] != '"' {
			return at
		}
		at += 2
	}
}
