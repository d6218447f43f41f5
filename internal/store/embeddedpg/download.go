package embeddedpg

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	embedded "github.com/fergusstrange/embedded-postgres/v2"
)

// newestPinned is the major version that a new cluster downloads.
const newestPinned = 18

// pinned are the builds whose SHA-256 the library carries.
var pinned = map[int]embedded.PostgresVersion{15: embedded.V15, 16: embedded.V16, 17: embedded.V17, 18: embedded.V18}

// download returns the programs of a pinned build, once they have shown that they run.
func (c *Cluster) download(ctx context.Context, r *runner) (string, error) {
	dir, err := c.fetch(ctx, r)
	if err != nil {
		return "", fmt.Errorf("none could be downloaded: %w", err)
	}
	bin := filepath.Join(dir, "bin")
	if _, err := r.version(ctx, bin); err != nil {
		return "", fmt.Errorf("the one downloaded to %s does not run on this system: %w", dir, err)
	}
	return bin, nil
}

// fetch returns the folder of a pinned build, downloading it unless cached.
func (c *Cluster) fetch(ctx context.Context, r *runner) (string, error) {
	major := r.major
	if major == 0 {
		major = newestPinned
	}
	version, ok := pinned[major]
	if !ok {
		return "", errors.New("todolist knows no build of that version")
	}
	cache, err := r.cacheDir()
	if err != nil {
		return "", err
	}
	client := newProgressClient(r.options, fmt.Sprintf("PostgreSQL %d", major))
	defer client.CloseIdleConnections()

	source := r.options.Download
	library := embedded.DownloadProvider{CacheDir: cache, BaseURL: source.baseURL, Offline: source.Offline, Client: client}
	var provider embedded.BinaryProvider = library
	if source.provider != nil {
		provider = source.provider(library)
	}
	build, err := provider.Acquire(ctx, embedded.BinaryRequest{Version: version, GOOS: runtime.GOOS, GOARCH: runtime.GOARCH})
	if err != nil {
		return "", err
	}
	if build.Release != nil {
		c.onStop(build.Release)
	}

	if r.account != nil {
		// The library unpacks into a private folder of the cache, one level up.
		if err := makeReadable(filepath.Dir(build.Dir)); err != nil {
			return "", err
		}
	}
	return build.Dir, nil
}

// cacheDir creates the folder that keeps downloaded builds. Root's is outside
// its home: the programs find their files by their real path, so PostgreSQL's
// account has to be able to walk it.
func (r *runner) cacheDir() (string, error) {
	dir := r.options.Download.cacheDir
	if r.account != nil {
		if dir == "" {
			dir = "/var/cache/todolist"
		}
		if _, err := os.Stat(dir); err == nil {
			return dir, nil
		}
		if err := os.MkdirAll(dir, 0o700); err != nil {
			return "", err
		}
		return dir, makeReadable(dir)
	}
	if dir != "" {
		return dir, nil
	}
	if base, err := os.UserCacheDir(); err == nil {
		if dir = filepath.Join(base, "todolist"); os.MkdirAll(dir, 0o700) == nil {
			return dir, nil
		}
	}
	return r.folder.file("programs"), nil // A service account may have no home.
}

// makeReadable lets every account read and run a tree that holds no secrets,
// whatever the umask was. Only its owner can change it.
func makeReadable(dir string) error {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer func() { _ = root.Close() }()
	return fs.WalkDir(root.FS(), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.Type() == fs.ModeSymlink {
			return err
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		mode := fs.FileMode(0o644)
		if info.Mode()&0o100 != 0 {
			mode = 0o755
		}
		if info.Mode().Perm() == mode {
			return nil // The cache may be on a read-only file system.
		}
		return root.Chmod(path, mode)
	})
}
