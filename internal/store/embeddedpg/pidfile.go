package embeddedpg

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// The lines of postmaster.pid that matter here, counted from 0.
const (
	pidLine    = 0
	portLine   = 3
	statusLine = 7
)

func pidFile(dir string) string { return filepath.Join(dir, "postmaster.pid") }

// pidFileLines reads the file, with "" for whatever is not written yet.
func pidFileLines(dir string) (lines [statusLine + 1]string) {
	text, _ := os.ReadFile(pidFile(dir))
	copy(lines[:], strings.Split(string(text), "\n"))
	for i := range lines {
		lines[i] = strings.TrimSpace(lines[i])
	}
	return lines
}

// recordedPID is the process that last opened the cluster without closing it,
// or 0. Single-user mode records its number as a negative.
func recordedPID(dir string) int {
	pid, _ := strconv.Atoi(pidFileLines(dir)[pidLine])
	return max(pid, -pid)
}

// saysReady reports whether this very process accepts connections: a file left
// by a crash says "ready" too.
func saysReady(dir string, pid int) bool {
	lines := pidFileLines(dir)
	return lines[pidLine] == strconv.Itoa(pid) && lines[statusLine] == "ready"
}
