// Package compatibility checks that what each release offered still works. It has only tests.
//
// A release is a folder of testdata. Its facts are lines that were observed on its binary, and the present binary
// must give every one of them. A test file of its name uses each of its exported Go names.
package compatibility

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
	"todolist/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { os.Exit(bintest.Main(m)) }

// The files of a release's folder, besides its facts.
const (
	backupFile  = "todolist.backup"
	exportFile  = "export.json"
	openAPIFile = "openapi.json"
	// requestsFile is written by hand.
	requestsFile = "requests.txt"
)

// observers give the facts of each file, from a binary on an empty database and the release's folder.
var observers = map[string]func(t *testing.T, host *bintest.Host, release string) []string{
	"commands.facts": observeCommands,
	"restored.facts": observeRestored,
	"imported.facts": observeImported,
	"routes.facts":   observeRoutes,
}

func newHost(t *testing.T) *bintest.Host {
	return bintest.New(t, "DATABASE_URL="+pgtest.URL(t))
}

func releases(t *testing.T) []string {
	folders := apptest.Must(filepath.Glob(filepath.Join(apptest.Must(filepath.Abs("testdata"))(t), "*")))(t)
	if len(folders) == 0 {
		t.Fatal("no release is recorded")
	}
	return folders
}

func read(t *testing.T, release, name string) string {
	return strings.ReplaceAll(string(apptest.Must(os.ReadFile(filepath.Join(release, name)))(t)), "\r\n", "\n")
}

func expectFacts(t *testing.T, released, present []string) {
	t.Helper()
	if len(released) < 10 {
		t.Fatalf("the release has only %d facts", len(released))
	}
	for _, fact := range released {
		if !slices.Contains(present, fact) {
			t.Errorf("no longer true: %s", fact)
		}
	}
}

func TestEveryFactOfEachReleaseStillHolds(t *testing.T) {
	t.Parallel()
	for _, release := range releases(t) {
		for name, observe := range observers {
			t.Run(filepath.Base(release)+"/"+name, func(t *testing.T) {
				t.Parallel()
				expectFacts(t, strings.Split(strings.TrimSpace(read(t, release, name)), "\n"), observe(t, newHost(t), release))
			})
		}
	}
}

func TestTheOpenAPIDocumentKeepsAllThatEachReleasesHad(t *testing.T) {
	t.Parallel()
	present := jsonFacts(t, "", newHost(t).Serve().Client().Get("/api/v1/openapi.json").Body, openAPIProse...)
	for _, release := range releases(t) {
		expectFacts(t, jsonFacts(t, "", read(t, release, openAPIFile), openAPIProse...), present)
	}
}

// openAPIProse are the keys that only explain.
var openAPIProse = []string{"description", "summary", "examples", "example", "servers"}
