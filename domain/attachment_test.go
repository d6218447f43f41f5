package domain_test

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"todolist/domain"
)

func TestAFilesNameHasNoFolderAndHidesNoExtension(t *testing.T) {
	for sent, want := range map[string]string{
		`C:\Users\a.txt`: "a.txt", "../../etc/passwd": "passwd", "..": "file", "": "file", "a\r\nb.txt": "ab.txt",
		"photo\u202egnp.exe": "photognp.exe", "taken.tar.gz": "taken.tar (3).gz", strings.Repeat("é", 300) + ".pdf": strings.Repeat("é", 196) + ".pdf",
	} {
		if got := domain.FileName(sent, []string{"taken.tar.gz", "taken.tar (2).gz"}); got != want {
			t.Errorf("%q gives %q, want %q", sent, got, want)
		}
	}
}

func TestAnyFileGetsAFreeNameThatThenStaysAsItIs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		part := rapid.OneOf(rapid.String(), rapid.SampledFrom([]string{".", " ", "/", "\xff", "\u0301", strings.Repeat("a", 195)}))
		sent := strings.Join(rapid.SliceOfN(part, 0, 6).Draw(t, "parts"), "")
		var taken []string
		for range 3 {
			name := domain.FileName(sent, taken)
			if name == "" || slices.Contains(taken, name) || utf8.RuneCountInString(name) > domain.MaxAttachmentName ||
				strings.ContainsAny(name, "/\\\r\n\x00") || domain.FileName(name, nil) != name {
				t.Fatalf("%q gives %q beside %q", sent, name, taken)
			}
			taken = append(taken, name)
		}
	})
}
