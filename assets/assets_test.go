package assets_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"path"
	"regexp"
	"testing"

	"todolist/assets"
)

func TestAllStylesAndScriptsStayUnder45KBGzipped(t *testing.T) {
	total := 0
	for name, file := range assets.Files() {
		if extension := path.Ext(name); extension == ".css" || extension == ".js" {
			total += len(file.Gzip)
		}
	}
	t.Logf("%d bytes", total)
	if total == 0 || total >= 45_000 {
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

func TestModulesImportOnlyAssets(t *testing.T) {
	imports, found := regexp.MustCompile(`\b(?:from|import) ?"([^"]+\.js)"`), 0
	for _, name := range assets.Modules() {
		for _, match := range imports.FindAllSubmatch(assets.Files()[name].Plain, -1) {
			found++
			if _, exists := assets.Files()[path.Join(path.Dir(name), string(match[1]))]; !exists {
				t.Errorf("%s imports %s", name, match[1])
			}
		}
	}
	if found == 0 {
		t.Error("no import was found to check")
	}
}
