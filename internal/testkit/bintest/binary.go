// Package bintest runs the real binary for a test or a benchmark, as an operator would:
// in a folder of its own, with none of the test's environment.
package bintest

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"

	"todolist/internal/testkit/pgtest"
)

const command = "todolist/cmd/todolist"

// binaryDir is set by Main.
var binaryDir string

// Main is pgtest.Main for a package that also runs the binary, which it removes afterwards:
//
//	func TestMain(m *testing.M) { os.Exit(bintest.Main(m)) }
func Main(m *testing.M) int {
	var err error
	if binaryDir, err = os.MkdirTemp("", "todolist-bintest-"); err != nil {
		fmt.Fprintln(os.Stderr, "bintest:", err)
		return 1
	}
	defer func() { _ = os.RemoveAll(binaryDir) }()
	return pgtest.Main(m)
}

// Binary returns the path of the binary, which the first call builds. Any account may run it.
func Binary(t testing.TB) string {
	t.Helper()
	if testing.Short() {
		t.Skip("-short does not run the binary")
	}
	if binaryDir == "" {
		t.Fatal("bintest: call os.Exit(bintest.Main(m)) in TestMain, or nothing removes the binary")
	}
	path, err := build()
	if err != nil {
		t.Fatalf("bintest: %v", err)
	}
	return path
}

var build = sync.OnceValues(func() (string, error) {
	source, err := goTool("list", "-f", "{{.Dir}}", command)
	if err != nil {
		return "", err
	}
	// No test can import the command. Listing its folder makes go test's cache depend on it.
	if _, err := os.ReadDir(source); err != nil {
		return "", err
	}
	path := filepath.Join(binaryDir, "todolist")
	if runtime.GOOS == "windows" {
		path += ".exe"
	}
	// With the settings of go test, nothing is compiled again. Debugging data would be half the cost of linking.
	if _, err := goTool("build", "-buildvcs=false", "-ldflags=-s -w", "-o", path, command); err != nil {
		return "", err
	}
	for _, name := range []string{binaryDir, path} {
		if err := os.Chmod(name, 0o755); err != nil { //nolint:gosec // Tests also run it as another account.
			return "", err
		}
	}
	return path, nil
})

func goTool(args ...string) (string, error) {
	var problems strings.Builder
	cmd := exec.Command("go", args...) //nolint:gosec // The arguments are this file's.
	cmd.Stderr = &problems
	output, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w\n%s", args[0], err, &problems)
	}
	return strings.TrimSpace(string(output)), nil
}
