package embeddedpg

import (
	"fmt"
	"io"
	"sync"

	embedded "github.com/fergusstrange/embedded-postgres/v2"
)

// Options says where the cluster lives and how it runs. Only DataDir is required.
type Options struct {
	// DataDir is the product's data folder. The cluster lives below it.
	DataDir string
	// Progress receives lines for a person who is waiting. It may be nil.
	Progress io.Writer
	// Warn is told when PostgreSQL stops for lack of room, and when it is back. It may be nil.
	Warn func(message string)
	// Settings are PostgreSQL settings that replace the defaults.
	Settings map[string]string
	// Download applies when no suitable programs are installed.
	Download Download

	// programDirs, which tests set, are then the only folders searched for installed programs.
	programDirs []string
	// freeBytes, which tests set, stands in for the disk's own answer.
	freeBytes func(dir string) (uint64, error)
}

// Download says where a pinned PostgreSQL build comes from and where it is kept.
type Download struct {
	// Offline allows only a build that is already in the cache.
	Offline bool

	// Tests replace where builds come from, and where they are kept.
	baseURL, cacheDir string
	// provider stands in for the library in tests, which cannot make an archive
	// that has a pinned checksum.
	provider func(embedded.DownloadProvider) embedded.BinaryProvider
}

func (o Options) say(format string, args ...any) {
	if o.Progress != nil {
		_, _ = fmt.Fprintf(o.Progress, format+"\n", args...)
	}
}

func (o Options) warn(message string) {
	if o.Warn != nil {
		o.Warn(message)
	}
}

// once returns a function that says the line the first time it is called.
func (o Options) once(line string) func() {
	return sync.OnceFunc(func() { o.say("%s", line) })
}
