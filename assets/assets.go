// Package assets embeds the style sheets, scripts and icons, and prepares them to be served:
// minified, compressed, and under a path that changes whenever any of them does.
package assets

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/tdewolff/minify/v2"
	"github.com/tdewolff/minify/v2/css"
	"github.com/tdewolff/minify/v2/js"
)

// vendor/htmx.min.js is htmx 4.0.1, unchanged.
//
//go:embed css/*.css css/layouts/*.css js/*.js sw/*.js vendor/* *.svg *.png
var sources embed.FS

// File is one asset, ready to send.
type File struct {
	Type        string
	Plain, Gzip []byte
}

var types = map[string]string{
	".css": "text/css; charset=utf-8", ".js": "text/javascript; charset=utf-8",
	".svg": "image/svg+xml", ".png": "image/png", ".LICENSE": "text/plain; charset=utf-8",
}

// loadedLater are the scripts that only some screens need.
var loadedLater = []string{
	"worker.js", "passkey.js", "pane.js", "calendar.js", "copy.js", "layouts.js", "attach.js", "viewer.js",
	"sheets.js", "add.js", "swipe.js", "offline.js", "queue.js", "share.js", "device.js", "push.js",
}

// ServiceWorker names the file that joins the scripts of sw/. They share one scope, as not every browser has modules there.
const ServiceWorker = "service-worker.js"

type bundle struct {
	version string
	files   map[string]File
	modules []string
}

var built = sync.OnceValue(func() bundle {
	contents, err := read()
	if err != nil {
		panic(err) // The sources are embedded, so every test would have met this.
	}
	b := bundle{files: map[string]File{}}
	hash := sha256.New()
	zipper, _ := gzip.NewWriterLevel(nil, gzip.BestCompression) // The level is valid.
	for _, name := range slices.Sorted(maps.Keys(contents)) {
		var zipped bytes.Buffer
		zipper.Reset(&zipped)
		_, _ = zipper.Write(contents[name]) // Writing to memory does not fail.
		_ = zipper.Close()
		b.files[name] = File{Type: types[path.Ext(name)], Plain: contents[name], Gzip: zipped.Bytes()}
		hash.Write(contents[name])
		if strings.HasPrefix(name, "js/") && !slices.Contains(loadedLater, strings.TrimPrefix(name, "js/")) {
			b.modules = append(b.modules, name)
		}
	}
	b.version = hex.EncodeToString(hash.Sum(nil)[:5])
	return b
})

// read minifies the project's own scripts one by one, and joins the style sheets, in name order, as app.css.
// Those of the board and the calendar are joined apart, as layouts.css, for those screens to load.
func read() (map[string][]byte, error) {
	minifier := minify.New()
	minifier.AddFunc("css", css.Minify)
	minifier.AddFunc("js", js.Minify)
	contents := map[string][]byte{}
	return contents, fs.WalkDir(sources, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := sources.ReadFile(name)
		folder := path.Dir(name)
		if language, _, _ := strings.Cut(folder, "/"); err == nil && (language == "css" || language == "js") {
			content, err = minifier.Bytes(language, content)
		}
		switch folder {
		case "sw":
			name = ServiceWorker
		case "css":
			name = "app.css"
		case "css/layouts":
			name = "layouts.css"
		}
		contents[name] = append(contents[name], content...)
		return err
	})
}

// Version is a fingerprint of all the assets. They share it so that modules can import each other by name.
func Version() string {
	return built().version
}

// Path is the address of an asset.
func Path(name string) string {
	return "/assets/" + Version() + "/" + name
}

// Modules names the scripts that every signed-in page runs.
func Modules() []string {
	return built().modules
}

// Files returns every asset by name. The map must not be changed.
func Files() map[string]File {
	return built().files
}
