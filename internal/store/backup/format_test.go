package backup

import (
	"bytes"
	"flag"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"todolist/internal/store"
)

func encodeTables(tables []string) ([]byte, error) {
	var manifest Manifest
	for i := range tables {
		manifest.Tables = append(manifest.Tables, store.Table{Name: strconv.Itoa(i)})
	}
	var file bytes.Buffer
	err := encode(&file, manifest, func(table store.Table, w io.Writer) error {
		_, err := io.WriteString(w, tables[slices.IndexFunc(manifest.Tables, func(t store.Table) bool { return t.Name == table.Name })])
		return err
	})
	return file.Bytes(), err
}

func decodeTables(file []byte) (tables []string, err error) {
	d, err := newDecoder(bytes.NewReader(file))
	if err != nil {
		return nil, err
	}
	for range d.Tables {
		rows, err := io.ReadAll(d.Next())
		if err != nil {
			return nil, err
		}
		tables = append(tables, string(rows))
	}
	return tables, d.Verify(int64(strings.Count(strings.Join(tables, ""), "\n")))
}

func TestRowsAreReadBackAndNoDamageChangesThem(t *testing.T) {
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		if err := seed.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		tables := rapid.SliceOfN(rapid.StringMatching(`((\\\\|\.|\t|é|sha256 )*\n)*`), 0, 4).Draw(t, "tables")
		file, err := encodeTables(tables)
		if got, readErr := decodeTables(file); err != nil || readErr != nil || !slices.Equal(got, tables) {
			t.Fatalf("got %q, %v, %v", got, err, readErr)
		}
		at := rapid.IntRange(0, len(file)-1).Draw(t, "at")
		if _, err := decodeTables(file[:at]); err == nil {
			t.Fatal("a part of the file is accepted")
		}
		// Some bits of a gzip file mean nothing.
		file[at] ^= rapid.ByteMin(1).Draw(t, "bits")
		if got, err := decodeTables(file); err == nil && !slices.Equal(got, tables) {
			t.Fatalf("a damaged file gives %q", got)
		}
	})
}

func TestALongRowThatEndsLikeATableDoesNotEndIt(t *testing.T) {
	tables := []string{strings.Repeat("a", maxLine-1) + `\` + endOfTable + "next\n"}
	file, err := encodeTables(tables)
	if got, readErr := decodeTables(file); err != nil || readErr != nil || !slices.Equal(got, tables) {
		t.Errorf("got %d tables, %v, %v", len(got), err, readErr)
	}
}
