package backup

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"strconv"
	"strings"
	"time"

	"todolist/internal/store"
)

// A backup is gzipped text: the signature and the format's number, the manifest as one line of JSON,
// each table's rows followed by endOfTable, and the SHA-256 of all that.
const (
	signature = "todolist backup "
	format    = 1
	// endOfTable cannot be a row, since COPY doubles the backslashes of a value.
	endOfTable = "\\.\n"
	// maxLine bounds the lines that are not rows. Rows pass through in pieces.
	maxLine = 1 << 20
)

// The ways in which a file is refused.
var (
	ErrForeign = errors.New("it is not a todolist backup")
	ErrDamaged = errors.New("it is incomplete or damaged")
)

// Manifest describes a backup.
type Manifest struct {
	Created time.Time `json:"created"`
	// Secret is the one generated in the data folder, if there was one.
	Secret string `json:"secret,omitempty"`
	store.Layout
}

func checksumLine(sum hash.Hash) string {
	return fmt.Sprintf("sha256 %x\n", sum.Sum(nil))
}

// encode writes a backup, calling rows for each table of the manifest.
func encode(w io.Writer, manifest Manifest, rows func(store.Table, io.Writer) error) error {
	file := bufio.NewWriterSize(w, 64<<10)
	compressed, sum := gzip.NewWriter(file), sha256.New()
	summed := io.MultiWriter(compressed, sum)
	if _, err := fmt.Fprintf(summed, "%s%d\n", signature, format); err != nil {
		return err
	}
	if err := json.NewEncoder(summed).Encode(manifest); err != nil { //nolint:gosec // Keeping the secret is the point.
		return err
	}
	for _, table := range manifest.Tables {
		if err := rows(table, summed); err != nil {
			return err
		}
		if _, err := io.WriteString(summed, endOfTable); err != nil {
			return err
		}
	}
	if _, err := io.WriteString(compressed, checksumLine(sum)); err != nil {
		return err
	}
	if err := compressed.Close(); err != nil {
		return err
	}
	return file.Flush()
}

// decoder reads a backup from its beginning to its end. It is a [store.Rows].
type decoder struct {
	Manifest
	text *bufio.Reader
	sum  hash.Hash
	// rows is the number read so far.
	rows int64
}

func newDecoder(r io.Reader) (*decoder, error) {
	plain, err := gzip.NewReader(r)
	if err != nil {
		return nil, unlessUnreadable(err, ErrForeign)
	}
	d := &decoder{text: bufio.NewReaderSize(plain, maxLine), sum: sha256.New()}
	first, err := d.line()
	number, ours := strings.CutPrefix(string(first), signature)
	switch version, _ := strconv.Atoi(strings.TrimSpace(number)); {
	case !ours && (err == nil || errors.Is(err, io.EOF) || errors.Is(err, bufio.ErrBufferFull)):
		return nil, ErrForeign
	case version > format:
		return nil, fmt.Errorf("it is in format %d and this todolist only knows %d; run a newer todolist", version, format)
	case version != format:
		return nil, unlessUnreadable(err, ErrDamaged)
	}
	manifest, err := d.line()
	if err != nil || json.Unmarshal(manifest, &d.Manifest) != nil {
		return nil, unlessUnreadable(err, ErrDamaged)
	}
	return d, nil
}

// signed reports whether a file begins as a backup does, whatever follows.
func signed(r io.Reader) bool {
	plain, err := gzip.NewReader(r)
	if err != nil {
		return false
	}
	start, _ := io.ReadAll(io.LimitReader(plain, int64(len(signature)))) // What cannot be read is no signature.
	return string(start) == signature
}

// unlessUnreadable keeps the content from being blamed for a fault of the file system.
func unlessUnreadable(err, verdict error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return verdict
}

func (d *decoder) line() ([]byte, error) {
	line, err := d.text.ReadSlice('\n')
	d.sum.Write(line)
	return line, err
}

func (d *decoder) Next() io.Reader { return &tableReader{decoder: d} }

func (d *decoder) Verify(stored int64) error {
	want := checksumLine(d.sum)
	// Reading up to the end has gzip check its own trailer, and finds anything added after it.
	rest, err := io.ReadAll(io.LimitReader(d.text, maxLine))
	if err != nil || string(rest) != want || stored != d.rows {
		return unlessUnreadable(err, ErrDamaged)
	}
	return nil
}

// tableReader reads the rows of one table.
type tableReader struct {
	*decoder
	pending       []byte
	midRow, ended bool
}

// Read fills p, since each call becomes one message to PostgreSQL.
func (t *tableReader) Read(p []byte) (n int, err error) {
	for n < len(p) && !t.ended {
		if len(t.pending) == 0 {
			if err := t.advance(); err != nil {
				return n, err
			}
		}
		copied := copy(p[n:], t.pending)
		n, t.pending = n+copied, t.pending[copied:]
	}
	if t.ended {
		return n, io.EOF
	}
	return n, nil
}

func (t *tableReader) advance() error {
	piece, err := t.line()
	if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
		return unlessUnreadable(err, ErrDamaged)
	}
	if t.ended = !t.midRow && bytes.Equal(piece, []byte(endOfTable)); t.ended {
		return nil
	}
	if t.pending, t.midRow = piece, err != nil; !t.midRow {
		t.rows++
	}
	return nil
}
