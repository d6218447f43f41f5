//go:build unix

package embeddedpg

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

const (
	// The port only names the socket, so clusters cannot collide on it.
	socketPort = 5432
	socketName = ".s.PGSQL.5432"
	// maxSocketPath is the shortest limit among the supported systems.
	maxSocketPath = 103
)

func choosePort(context.Context) (int, error) { return socketPort, nil }

// listenSettings put the socket in the cluster's private folder. PostgreSQL
// works from inside it, so the relative name fits however long the path is.
func listenSettings(port int) map[string]string {
	return map[string]string{
		"listen_addresses":        "",
		"port":                    strconv.Itoa(port),
		"unix_socket_directories": ".",
		"unix_socket_permissions": "0700",
	}
}

// host names the socket's folder for clients. It is an alias when the real path
// is too long, or has a comma (a list of hosts to pgx) or a space (which URL
// libraries and pgx escape differently).
func (c *Cluster) host(f folder) (string, error) {
	dir := f.cluster()
	if len(filepath.Join(dir, socketName)) <= maxSocketPath && !strings.ContainsAny(dir, ", ") {
		return dir, nil
	}
	if hasProcFD() {
		return c.descriptorAlias(dir)
	}
	return c.linkAlias(dir)
}

// descriptorAlias leaves nothing behind, and no cleaner of temporary files can
// take it away.
func (c *Cluster) descriptorAlias(dir string) (string, error) {
	self, err := os.Readlink("/proc/self")
	if err != nil {
		return "", err
	}
	handle, err := os.Open(dir) //nolint:gosec // The operator chooses the data folder.
	if err != nil {
		return "", err
	}
	c.onStop(handle.Close)
	return fmt.Sprintf("/proc/%s/fd/%d", self, handle.Fd()), nil
}

// linkAlias ignores TMPDIR, which may itself be too long.
func (c *Cluster) linkAlias(dir string) (string, error) {
	private, err := os.MkdirTemp("/tmp", "todolist-")
	if err != nil {
		return "", err
	}
	c.onStop(func() error { return os.RemoveAll(private) })
	link := filepath.Join(private, "db")
	return link, os.Symlink(dir, link)
}
