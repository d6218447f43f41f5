package assets_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"todolist/assets"
)

func TestTheListPagesStylesAndScriptsStayUnder55KBGzipped(t *testing.T) {
	total := 0
	for name, file := range assets.Files() {
		// The modules that it does not preload are for other screens, but its worker is its own.
		if extension := path.Ext(name); name == "app.css" || slices.Contains(assets.Modules(), name) ||
			extension == ".js" && name != assets.ServiceWorker && (path.Dir(name) != "js" || strings.HasSuffix(name, "worker.js")) {
			total += len(file.Gzip)
		}
	}
	t.Logf("%d bytes", total)
	if total == 0 || total >= 55_000 {
		t.Errorf("they come to %d bytes", total)
	}
}

func TestEachAssetHasATypeAndUnzipsToItself(t *testing.T) {
	for name, file := range assets.Files() {
		reader, err := gzip.NewReader(bytes.NewReader(file.Gzip))
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if plain, err := io.ReadAll(reader); err != nil || !bytes.Equal(plain, file.Plain) || len(plain) == 0 || file.Type == "" {
			t.Errorf("%s, of type %q: %d bytes unzip to %d, error %v", name, file.Type, len(file.Plain), len(plain), err)
		}
	}
}

func TestThePreloadedModulesImportOnlyEachOther(t *testing.T) {
	imports, found := regexp.MustCompile(`\b(?:from|import) ?"([^"]+\.js)"`), 0
	for _, name := range assets.Modules() {
		for _, match := range imports.FindAllSubmatch(assets.Files()[name].Plain, -1) {
			found++
			imported := path.Join(path.Dir(name), string(match[1]))
			if _, exists := assets.Files()[imported]; !exists || path.Dir(imported) == "js" && !slices.Contains(assets.Modules(), imported) {
				t.Errorf("%s imports %s", name, match[1])
			}
		}
	}
	if found == 0 {
		t.Error("no import was found to check")
	}
}
