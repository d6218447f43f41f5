package embeddedpg

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

const oldestMajor = 15

var versionOutput = regexp.MustCompile(`\(PostgreSQL\) (\d+)`)

// choosePrograms returns the folder of the programs to run: an installed one if
// any suits the cluster, else a downloaded one.
func (c *Cluster) choosePrograms(ctx context.Context, r *runner) (string, error) {
	bin, err := r.installed(ctx)
	if bin != "" || err != nil {
		return bin, err
	}
	if bin, err = c.download(ctx, r); err != nil {
		if len(r.passedOver) == 0 {
			r.passOver("none is installed")
		}
		return "", missingPrograms(r.major, append(r.passedOver, err.Error()))
	}
	return bin, nil
}

// passOver notes why some programs are not used. Several folders may lead to the same ones.
func (r *runner) passOver(format string, args ...any) {
	if reason := fmt.Sprintf(format, args...); !slices.Contains(r.passedOver, reason) {
		r.passedOver = append(r.passedOver, reason)
	}
}

// installed finds the cluster's own major version, or the newest for a new
// cluster. It returns "" if there is none.
func (r *runner) installed(ctx context.Context) (string, error) {
	dirs := r.options.programDirs
	if dirs == nil {
		dirs = usualProgramDirs()
	}
	best, bestMajor := "", 0
	for _, dir := range dirs {
		// Links are resolved because initdb has to be the one beside postgres.
		postgres, err := filepath.EvalSymlinks(program(dir, "postgres"))
		if err != nil || !filepath.IsAbs(postgres) {
			continue
		}
		bin := filepath.Dir(postgres)
		major, err := r.version(ctx, bin)
		if refusal := r.account.refused(err); refusal != nil {
			return "", refusal
		}
		switch {
		case err != nil:
			r.passOver("the one in %s does not run: %v", bin, err)
		case major < oldestMajor || (r.major != 0 && major != r.major):
			r.passOver("the one in %s is version %d", bin, major)
		case major > bestMajor:
			best, bestMajor = bin, major
		}
	}
	return best, ctx.Err()
}

// version asks the programs themselves, which also proves that PostgreSQL's
// account can run them.
func (r *runner) version(ctx context.Context, bin string) (int, error) {
	if _, err := os.Stat(program(bin, "initdb")); err != nil {
		return 0, err
	}
	output, err := r.command(ctx, bin, "postgres", "--version").Output()
	if err != nil {
		return 0, loadFailure(program(bin, "postgres"), err)
	}
	match := versionOutput.FindSubmatch(output)
	if match == nil {
		return 0, fmt.Errorf("%s names no version", program(bin, "postgres"))
	}
	return strconv.Atoi(string(match[1]))
}

// loadFailure says why a program did not run, in the system loader's words if it left any.
func loadFailure(path string, err error) error {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		// A loader repeats itself for each library and symbol that it misses.
		if first, _, _ := strings.Cut(strings.TrimSpace(string(exit.Stderr)), "\n"); first != "" {
			return errors.New(strings.TrimPrefix(strings.TrimSpace(first), path+": "))
		}
	}
	// The system says of a missing loader that the program itself is missing.
	if _, absent := os.Stat(path); absent == nil && errors.Is(err, fs.ErrNotExist) {
		return errors.New("this system lacks the loader that it was built for")
	}
	return err
}

// usualProgramDirs is the PATH, then the places where packages keep the server
// programs off it.
func usualProgramDirs() []string {
	patterns := []string{
		"/usr/lib/postgresql/*/bin",         // Debian, Ubuntu
		"/usr/pgsql-*/bin",                  // PostgreSQL's own RPMs
		"/usr/lib/postgresql[0-9]*/bin",     // SUSE
		"/usr/libexec/postgresql*",          // Alpine
		"/usr/local/pgsql/bin",              // built from source
		"/opt/homebrew/opt/postgresql*/bin", // Homebrew on Apple silicon
		"/usr/local/opt/postgresql*/bin",    // Homebrew on Intel
		"/opt/local/lib/postgresql*/bin",    // MacPorts
		"/Library/PostgreSQL/*/bin",         // the macOS installer
		"/Applications/Postgres.app/Contents/Versions/*/bin",
	}
	if runtime.GOOS == "windows" {
		patterns = []string{filepath.Join(os.Getenv("ProgramFiles"), "PostgreSQL", "*", "bin")}
	}
	dirs := filepath.SplitList(os.Getenv("PATH"))
	for _, pattern := range patterns {
		matches, _ := filepath.Glob(pattern)
		dirs = append(dirs, matches...)
	}
	return dirs
}
