package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var licenceName = regexp.MustCompile(`(?i)(^|[.-])(licen[cs]e|copying|notice|patents)([.-]|$)`)

// licences gathers those of Go, of the vendored scripts and of every module in the binary. One that is missing is an error.
func (p platform) licences(root string) (file, error) {
	goRoot, err := p.goTool(root, "env", "GOROOT")
	if err != nil {
		return file{}, err
	}
	const format = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}"
	modules, err := p.goTool(root, "list", "-deps", "-f", format, command)
	if err != nil {
		return file{}, err
	}
	sources := append(strings.Split(modules, "\n"), "Go\t"+goRoot, "Scripts\t"+filepath.Join(root, "assets", "vendor"))
	var text bytes.Buffer
	for _, source := range slices.Compact(slices.Sorted(slices.Values(sources))) {
		if name, dir, ok := strings.Cut(source, "\t"); ok {
			if err := appendLicences(&text, name, dir); err != nil {
				return file{}, err
			}
		}
	}
	return file{"THIRD-PARTY-LICENSES.txt", 0o644, text.Bytes()}, nil
}

func appendLicences(text *bytes.Buffer, name, dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	before := text.Len()
	for _, entry := range entries {
		if entry.IsDir() || !licenceName.MatchString(entry.Name()) || filepath.Ext(entry.Name()) == ".go" {
			continue
		}
		content, err := os.ReadFile(filepath.Join(dir, entry.Name())) //nolint:gosec // A dependency's own folder.
		if err != nil {
			return err
		}
		fmt.Fprintf(text, "==== %s: %s ====\n\n%s\n\n", name, entry.Name(), bytes.TrimSpace(content))
	}
	if text.Len() == before {
		return fmt.Errorf("%s has no licence file in %s", name, dir)
	}
	return nil
}
