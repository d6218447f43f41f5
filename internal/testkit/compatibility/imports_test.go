package compatibility

import (
	"path/filepath"
	"strings"
	"testing"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
)

// A release's folder holds other programs' files, and a backup that it made after importing them.
const (
	importsFolder     = "imports"
	importsBackupFile = "imports.backup"
)

// importEach gives each file's report, by the file's name.
func importEach(t *testing.T, host *bintest.Host, release string) map[string]string {
	reports := map[string]string{}
	for _, path := range apptest.Must(filepath.Glob(filepath.Join(release, importsFolder, "*")))(t) {
		reports[filepath.Base(path)] = host.Run("", "import", path, "--owner", "admin", "--timezone", "Europe/Paris").Succeeded().Stdout
	}
	if len(reports) == 0 {
		t.Fatalf("%s has no file to import", release)
	}
	return reports
}

func recordImports(t *testing.T, host *bintest.Host, release string) {
	host.AddUser("admin", "--admin")
	host.AddUser("member")
	importEach(t, host, release)
	host.Run("", "backup", filepath.Join(release, importsBackupFile)).Succeeded()
}

func TestTheFilesThatEachReleaseImportedAddNothing(t *testing.T) {
	t.Parallel()
	for _, release := range releases(t) {
		host := newHost(t)
		host.Run("", "restore", filepath.Join(release, importsBackupFile)).Succeeded()
		for name, report := range importEach(t, host, release) {
			if !strings.Contains(report, "Imported 0 tasks") || !strings.Contains(report, "here already") {
				t.Errorf("%s, after %s:\n%s", name, filepath.Base(release), report)
			}
		}
	}
}
