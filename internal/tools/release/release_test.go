package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"strings"
	"testing"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestEveryDependencyHasItsLicenceInTheRelease(t *testing.T) {
	t.Parallel()
	licences, err := platform{"linux", "amd64"}.licences("../../..")
	check(t, err)
	for name, wanted := range map[string]bool{
		"Go: LICENSE": true, "Scripts: htmx.LICENSE": true, "github.com/gofiber/fiber/v2 ": true, "github.com/chromedp/": false,
	} {
		if got := strings.Contains(string(licences.content), "==== "+name); got != wanted {
			t.Errorf("%q is there: %t, want %t", name, got, wanted)
		}
	}
	if appendLicences(&bytes.Buffer{}, "unlicensed", t.TempDir()) == nil {
		t.Error("a module with no licence was let through")
	}
}

func TestArchivesHoldARunnableBinaryInAFolder(t *testing.T) {
	t.Parallel()
	files := []file{{"todolist", 0o755, []byte("program")}}
	expect := func(name string, mode fs.FileMode, from io.Reader) {
		t.Helper()
		content, err := io.ReadAll(from)
		check(t, err)
		if name != "folder/todolist" || mode != 0o755 || string(content) != "program" {
			t.Errorf("got %s, %v, %q", name, mode, content)
		}
	}

	content, err := tarred("folder", files)
	check(t, err)
	plain, err := gzip.NewReader(bytes.NewReader(content))
	check(t, err)
	tarball := tar.NewReader(plain)
	header, err := tarball.Next()
	check(t, err)
	expect(header.Name, header.FileInfo().Mode(), tarball)

	content, err = zipped("folder", files)
	check(t, err)
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	check(t, err)
	entry, err := archive.File[0].Open()
	check(t, err)
	expect(archive.File[0].Name, archive.File[0].Mode(), entry)
}
