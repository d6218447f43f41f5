package importer

import (
	"bufio"
	"errors"
	"io"
	"strconv"
	"unicode/utf8"

	"todolist/domain"
)

// Limits on a structured file, which bound the memory that reading it takes.
const (
	// maxEntryBytes is the size of one task without its comments, or of any other value or line.
	maxEntryBytes = 16_000_000
	// maxCommentBytes is that of one task's comments: all that the product allows, with their authors and times.
	maxCommentBytes = domain.MaxComments * (domain.MaxComment*utf8.UTFMax + 1000)
	// maxEntryParts is how many values, properties or words one task has.
	maxEntryParts = 50_000
	maxNesting    = 64
	// maxHeld is how many things are remembered from one pass over a file to the next.
	maxHeld = 1_000_000
)

// Why a structured file is refused.
const (
	RefusedEntryTooLarge domain.RefusalCode = "entry_too_large"
	RefusedTooDeep       domain.RefusalCode = "too_deep"
	RefusedTooManyParts  domain.RefusalCode = "too_many_parts"
	RefusedCutShort      domain.RefusalCode = "cut_short"
)

func entryTooLarge(line int) error {
	return refuse(line, RefusedEntryTooLarge, "")
}

// heldCount counts what is remembered between passes.
type heldCount int

func (h *heldCount) add(line, n int) error {
	if *h += heldCount(n); *h > maxHeld {
		return refuse(line, RefusedTooManyParts, strconv.Itoa(maxHeld))
	}
	return nil
}

// textSource reads text with every kind of line end as a line feed, and counts the lines.
type textSource struct {
	in *bufio.Reader
	// line is that of the next byte.
	line int
}

func (j *job) source() *textSource {
	return &textSource{in: bufio.NewReader(j.text()), line: 1}
}

func (s *textSource) next() (byte, error) {
	c, err := s.in.ReadByte()
	if c == '\r' {
		// A file that was given CRLF twice has CR CR LF.
		if ahead, _ := s.in.Peek(2); string(ahead) == "\r\n" {
			_, _ = s.in.Discard(2) // They are in the buffer.
		} else if len(ahead) > 0 && ahead[0] == '\n' {
			_, _ = s.in.Discard(1)
		}
		c = '\n'
	}
	if c == '\n' {
		s.line++
	}
	return c, err
}

func (s *textSource) peek() (byte, error) {
	ahead, err := s.in.Peek(1)
	if err != nil {
		return 0, err
	}
	return ahead[0], nil
}

// appendLine adds the rest of the line, without its end. The error is io.EOF when no line is left.
func (s *textSource) appendLine(text []byte) ([]byte, error) {
	for start := len(text); len(text) <= maxEntryBytes; {
		c, err := s.next()
		switch {
		case c == '\n', errors.Is(err, io.EOF) && len(text) > start:
			return text, nil
		case err != nil:
			return text, err
		case c != endOfFileMark:
			text = append(text, c)
		}
	}
	return nil, entryTooLarge(s.line)
}

// endOfFileMark is what some DOS and Windows programs end a text file with.
const endOfFileMark = 0x1a
