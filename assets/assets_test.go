package assets_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"path"
	"path/filepath"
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

// One such selector, anywhere, makes Chromium work out the style of a whole long list again at each key.
func TestNoSelectorLooksForTheFocusOrThePointerWithHas(t *testing.T) {
	sheets, _ := filepath.Glob("css/*.css")
	layouts, _ := filepath.Glob("css/layouts/*.css")
	if len(sheets) == 0 || len(layouts) == 0 {
		t.Fatal("the style sheets are elsewhere")
	}
	for _, name := range append(sheets, layouts...) {
		text, err := os.ReadFile(filepath.Clean(name))
		if found := regexp.MustCompile(`:has\([^()]*:(focus|hover)`).Find(text); err != nil || found != nil {
			t.Errorf("%s: %s %v", name, found, err)
		}
	}
}
