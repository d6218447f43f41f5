package importer_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"strconv"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/transfer/importer"
)

// declaring is an archive of Vikunja's whose task has the file 1, and whose further entries are empty but declare sizes.
func declaring(t *testing.T, sizes map[string]uint64) string {
	t.Helper()
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	_, err := w.Create("VERSION")
	if _, declared := sizes["data.json"]; !declared && err == nil {
		data, _ := w.Create("data.json")
		_, err = io.WriteString(data, `[{"tasks":[{"id":1,"title":"A","attachments":[{"file":{"id":1}}]}]}]`)
	}
	for name, size := range sizes {
		_, entryErr := w.CreateRaw(&zip.FileHeader{Name: name, UncompressedSize64: size})
		err = errors.Join(err, entryErr)
	}
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return packed.String()
}

func TestAnArchivePastItsLimitsIsRefused(t *testing.T) {
	t.Parallel()
	many, long := map[string]uint64{}, map[string]uint64{}
	for i := range 200_000 {
		many[strconv.Itoa(i)] = 0
	}
	for i := range 600 {
		long[strings.Repeat("n", 60_000)+strconv.Itoa(i)] = 0
	}
	whole := vikunjaArchive(t, "")
	for name, c := range map[string]struct {
		archive string
		want    domain.RefusalCode
	}{
		"too many entries":      {declaring(t, many), importer.RefusedTooManyEntries},
		"too long names":        {declaring(t, long), importer.RefusedTooManyEntries},
		"too much text":         {declaring(t, map[string]uint64{"data.json": importer.MaxSize + 1}), importer.RefusedTooLarge},
		"too much unpacked":     {declaring(t, map[string]uint64{"files/1": 2_000_000_000}), importer.RefusedArchiveTooLarge},
		"a size that overflows": {declaring(t, map[string]uint64{"files/1": 1<<63 - 1}), importer.RefusedArchiveTooLarge},
		"a false size":          {declaring(t, map[string]uint64{"files/1": 10}), importer.RefusedDamagedArchive},
		"half an archive":       {whole[:len(whole)/2], importer.RefusedDamagedArchive},
		"another archive":       {archiveOf(t, map[string]string{"data.json": "[]"}), importer.RefusedBinary},
	} {
		if _, _, err := readOutline(fileOf(c.archive)); refusalOf(err) != c.want {
			t.Errorf("%s: got %#v, want %s", name, err, c.want)
		}
	}
}

func TestAnArchiveMayBeLargerThanItsText(t *testing.T) {
	t.Parallel()
	// The table of entries is at the end, and what lies between two archives is not read.
	archive := vikunjaArchive(t, "")
	file := importer.File{ReaderAt: gapped{archive, 3 * importer.MaxSize}, Size: 3*importer.MaxSize + int64(len(archive))}
	if got, _, err := readOutline(file); err != nil || len(got.records) != 4 {
		t.Errorf("got %#v and %q", err, got.lines)
	}
}

// gapped has its content at the start and again from an offset.
type gapped struct {
	content string
	offset  int64
}

func (g gapped) ReadAt(p []byte, at int64) (int, error) {
	for i := range p {
		place := (at + int64(i)) % g.offset
		if p[i] = 0; place < int64(len(g.content)) {
			p[i] = g.content[place]
		}
	}
	return len(p), nil
}
