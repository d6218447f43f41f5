package importer

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// marks are the byte-order marks. UTF-32's come first, since one of them starts as UTF-16's does.
var marks = []struct {
	bytes    string
	encoding encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.UseBOM)},
	{"\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
	{"\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
}

// raw reads the bytes of the file, or of the entry that was entered, from the start until the context ends.
func (j *job) raw() io.Reader {
	if j.entry != nil {
		return cancellable{j.ctx, unpack(j.entry)}
	}
	return cancellable{j.ctx, io.NewSectionReader(j.file, 0, j.file.Size)}
}

type cancellable struct {
	ctx context.Context
	io.Reader
}

func (c cancellable) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.Reader.Read(p)
}

// text reads the file from the start as valid UTF-8 without a byte-order mark, until the context ends.
// Line ends are left as they are.
func (j *job) text() io.Reader {
	text := bufio.NewReaderSize(j.raw(), 32<<10)
	if j.encoding != nil {
		text = bufio.NewReader(j.encoding.NewDecoder().Reader(text))
	}
	// A program that knows nothing of marks adds its own before the one that it read.
	for {
		if start, _ := text.Peek(3); string(start) != "\ufeff" {
			return text
		}
		_, _ = text.Discard(3) // They are in the buffer.
	}
}

// chooseEncoding goes by the file's first bytes, or else by whether all of it is UTF-8.
func (j *job) chooseEncoding(start []byte) error {
	named := namedEncoding(j.Encoding)
	if named == nil {
		return refuse(0, RefusedUnknownEncoding, j.Encoding)
	}
	for _, mark := range marks {
		if bytes.HasPrefix(start, []byte(mark.bytes)) {
			j.encoding = mark.encoding
			return nil
		}
	}
	if j.encoding = unmarkedUTF16(start); j.encoding != nil {
		return nil
	}
	if j.isBinary(string(start)) {
		return refuse(0, RefusedBinary, "")
	}
	count, err := countBytes(j.raw())
	switch {
	case err != nil || count.bad == 0:
		return err
	case bytes.HasPrefix(bytes.ToUpper(bytes.TrimSpace(start)), []byte("BEGIN:VCALENDAR")) && j.isUTF8OnceUnfolded():
		return nil
	case j.Encoding != "":
	case count.good >= count.bad:
		// Text in a code page seldom happens to be UTF-8, so either reading would spoil some of this file.
		return refuse(count.line, RefusedMixedEncoding, "")
	case 4*count.foreign > count.bad:
		return refuse(count.line, RefusedOtherEncoding, "")
	case count.sure:
		return refuse(count.line, RefusedMixedEncoding, "")
	}
	j.encoding, j.summary.Encoding = named, j.Encoding
	if j.Encoding == "" {
		j.summary.Encoding = "windows-1252"
	}
	return nil
}

// noteUndecoded reports each line in which the decoder has put U+FFFD for bytes that it could not read.
func (j *job) noteUndecoded() error {
	if j.encoding == nil {
		return nil
	}
	const replacement = 0xefbfbd
	for s, last, noted := j.source(), 0, 0; ; {
		c, err := s.next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if last = last&0xffff<<8 | int(c); last == replacement && noted != s.line {
			noted = s.line
			j.note(s.line, NoteUndecoded, "")
		}
	}
}

// Encodings are the usual names of those that [Options] can name. Other spellings and single-byte code pages work too.
var Encodings = []string{
	"windows-1252", "utf-8", "macintosh", "iso-8859-15", "cp850", "windows-1250", "windows-1251", "iso-8859-2",
}

var encodingSpellings = strings.NewReplacer(
	"-", "", "_", "", " ", "", "windows", "", "codepage", "", "code page", "", "ibm", "", "cp", "",
	"macintosh", "mac", "roman", "", "latin1", "1252", "latin9", "iso885915", "latin-1", "1252", "latin-9", "iso885915",
)

// namedEncoding is nil for an unknown name. It leaves out the multi-byte code pages, whose tables are large.
func namedEncoding(name string) encoding.Encoding {
	name = encodingSpellings.Replace(strings.ToLower(name))
	switch name {
	case "", "iso88591":
		return charmap.Windows1252
	case "utf8":
		return unicode.UTF8
	}
	for _, e := range charmap.All {
		if page, ok := e.(*charmap.Charmap); ok && encodingSpellings.Replace(strings.ToLower(page.String())) == name {
			return page
		}
	}
	return nil
}

// unmarkedUTF16 knows UTF-16 by the zero halves of its separators, digits and Latin letters.
func unmarkedUTF16(start []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range start {
		if b == 0 {
			zeros[i%2]++
		}
	}
	for half, order := range []unicode.Endianness{unicode.BigEndian, unicode.LittleEndian} {
		if zeros[half] > len(start)/20 && zeros[half] > 4*zeros[1-half] {
			return unicode.UTF16(order, unicode.IgnoreBOM)
		}
	}
	return nil
}

// byteCount describes what is not ASCII in a file.
type byteCount struct {
	// good counts UTF-8 characters, and bad the other bytes. line is that of the first bad one.
	good, bad, line int
	// sure is whether a good one is such as text in Windows-1252 would not make by chance.
	sure bool
	// foreign counts the bad bytes that French or English in Windows-1252 would hardly have.
	foreign int
}

// rareInWindows1252 are the bytes that it leaves undefined, and the é of DOS and of the Mac.
const rareInWindows1252 = "\x81\x8d\x8f\x90\x9d\x82\x8e"

// closersInWindows1252 are what can follow a word's last letter: a no-break space, a closing quote, a dash, … and such.
const closersInWindows1252 = "\xa0\xbb\x92\x94\x85\x96\x97\x99\xae\xb0\xb2"

// isUTF8ByChance reports whether a character's bytes are also the end of a word in Windows-1252, as in « créé ».
// Â, Ã and â end no word in English or French, and start UTF-8's accents and punctuation.
func isUTF8ByChance(c rune) bool {
	encoded := utf8.AppendRune(nil, c)
	return strings.IndexByte("\xc2\xc3\xe2", encoded[0]) < 0 &&
		!slices.ContainsFunc(encoded[1:], func(b byte) bool { return strings.IndexByte(closersInWindows1252, b) < 0 })
}

func countBytes(r io.Reader) (byteCount, error) {
	text, count := bufio.NewReaderSize(r, 32<<10), byteCount{line: 1}
	// Other alphabets have whole words outside ASCII.
	const word = 4
	for run := 0; ; {
		c, size, err := text.ReadRune()
		switch {
		case errors.Is(err, io.EOF):
			return count, nil
		case err != nil:
			return count, err
		case size > 1:
			if count.good++; !count.sure && !isUTF8ByChance(c) {
				count.sure = true
			}
		case c != utf8.RuneError:
			if run = 0; c == '\n' && count.bad == 0 {
				count.line++
			}
		default:
			_ = text.UnreadRune() // It was just read, so neither call can fail.
			b, _ := text.ReadByte()
			count.bad++
			switch run++; {
			case b == '\xa0':
				run = 0
			case run == word:
				count.foreign += word
			case run > word || strings.IndexByte(rareInWindows1252, b) >= 0:
				count.foreign++
			}
		}
	}
}

// isBinary allows text a stray control character, but not many. The product's exports hold any that a task does, but NUL.
func (j *job) isBinary(head string) bool {
	if j.own && !strings.Contains(head, "\x00") {
		return false
	}
	controls := 0
	for i := range len(head) {
		if c := head[i]; c < ' ' && !strings.ContainsRune("\t\n\v\f\r\x1a\x1b", rune(c)) {
			controls++
		}
	}
	return controls > 1+len(head)/50 || strings.HasPrefix(head, "%PDF-")
}
