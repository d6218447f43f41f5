// Command release builds the archives of a version, with their checksums. It runs from the repository's root:
//
//	go run ./internal/tools/release -version v1.0.0 [linux/amd64 ...]
package main

import (
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

const command = "./cmd/todolist"

var (
	allTargets   = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64"}
	plainVersion = regexp.MustCompile(`^\w[\w.+-]*$`)
)

func main() {
	version, out := flag.String("version", "", "the version's name"), flag.String("out", "dist", "the folder to write to")
	flag.Parse()
	targets := flag.Args()
	if len(targets) == 0 {
		targets = allTargets
	}
	if err := release(*version, *out, targets); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func release(version, out string, targets []string) error {
	if !plainVersion.MatchString(version) {
		return fmt.Errorf("%q is not a version, such as v1.0.0", version)
	}
	if err := os.MkdirAll(out, 0o750); err != nil {
		return err
	}
	var sums strings.Builder
	for _, target := range targets {
		system, arch, ok := strings.Cut(target, "/")
		if !ok {
			return fmt.Errorf("%q is not a target, such as linux/amd64", target)
		}
		name, content, err := platform{system, arch}.archive(version)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		if err := publish(filepath.Join(out, name), content); err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(content), name)
	}
	return publish(filepath.Join(out, "SHA256SUMS"), []byte(sums.String()))
}

func publish(path string, content []byte) error {
	fmt.Println(path)
	return os.WriteFile(path, content, 0o644) //nolint:gosec // A release is public.
}

type platform struct{ system, arch string }

func (p platform) archive(version string) (name string, content []byte, err error) {
	binary, binaryErr := p.build(version)
	licences, licencesErr := p.licences(".")
	manual, manualErr := manual()
	if err := errors.Join(binaryErr, licencesErr, manualErr); err != nil {
		return "", nil, err
	}
	folder, files := fmt.Sprintf("todolist-%s-%s-%s", version, p.system, p.arch), append(manual, binary, licences)
	if p.system == "windows" {
		content, err = zipped(folder, files)
		return folder + ".zip", content, err
	}
	content, err = tarred(folder, files)
	return folder + ".tar.gz", content, err
}

func (p platform) build(version string) (binary file, err error) {
	dir, err := os.MkdirTemp("", "todolist-release-")
	if err != nil {
		return binary, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	binary = file{name: "todolist", mode: 0o755}
	if p.system == "windows" {
		binary.name += ".exe"
	}
	path := filepath.Join(dir, binary.name)
	if _, err := p.goTool(".", "build", "-trimpath", "-ldflags", "-s -w -X main.version="+version, "-o", path, command); err != nil {
		return binary, err
	}
	binary.content, err = os.ReadFile(path) //nolint:gosec // It was just built there.
	return binary, err
}

func (p platform) goTool(dir string, args ...string) (string, error) {
	cmd := exec.Command("go", args...) //nolint:gosec // The arguments are this program's.
	cmd.Dir, cmd.Stderr = dir, os.Stderr
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+p.system, "GOARCH="+p.arch)
	output, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w", args[0], err)
	}
	return strings.TrimSpace(string(output)), nil
}

// manual is the README, the docs and the project's own licence, if it has one.
func manual() (files []file, err error) {
	for _, pattern := range []string{"README.md", "LICENSE*", "docs/*.*", "docs/*/*"} {
		paths, _ := filepath.Glob(pattern) // The patterns are well formed.
		for _, path := range paths {
			content, err := os.ReadFile(path) //nolint:gosec // The repository's own file.
			if err != nil {
				return nil, err
			}
			files = append(files, file{filepath.ToSlash(path), 0o644, content})
		}
	}
	return files, nil
}
