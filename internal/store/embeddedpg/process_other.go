//go:build unix && !linux

package embeddedpg

import (
	"context"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
)

// stopWithParent has no means here: the next start stops the orphan.
func stopWithParent(*syscall.SysProcAttr) {}

func hasProcFD() bool { return false }

func isPostgres(ctx context.Context, pid int) bool {
	name, _ := exec.CommandContext(ctx, "/bin/ps", "-o", "comm=", "-p", strconv.Itoa(pid)).Output() //nolint:gosec // The only variable is a number.
	return filepath.Base(strings.TrimSpace(string(name))) == "postgres"
}
