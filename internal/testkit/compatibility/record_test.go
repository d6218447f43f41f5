package compatibility

import (
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
)

// content is what a release's backup and export hold. Nothing in it expires.
var content = [][3]string{
	{"POST", "/lists", `{"name": "Trésorerie", "members_only": true, "members": ["member"]}`},
	{"POST", "/tasks", `{"title": "Settle the budget", "content": "**Échéancier** 'quoted' \\ 🌞\nsecond line", "list": 2, "due": "2099-04-15",
		"priority": "high", "labels": ["finance", "à voir"], "assignees": ["member"], "checklist": [{"text": "Gather", "done": true}, {"text": "Add up"}]}`},
	{"POST", "/tasks", `{"title": "Water the plants", "due": "2099-03-12T08:30:00Z", "recurrence": "FREQ=WEEKLY", "timezone": "Europe/Paris"}`},
	{"POST", "/tasks/2/complete", ""},
	{"POST", "/tasks", `{"title": "Keep <b>2*3*4</b> as typed", "content": "2*3*4", "plain": true}`},
	{"POST", "/tasks/1/comments", `{"body": "Ready, @member"}`},
	{"PATCH", "/comments/1", `{"body": "Ready for review, @member"}`},
	{"PATCH", "/tasks/1", `{"title": "Settle the whole budget"}`},
	{"PATCH", "/labels/finance", `{"color": "teal"}`},
}

// TestRecordRelease writes a release's folder, which must have its requests and its files to import already, and its file of Go names.
func TestRecordRelease(t *testing.T) {
	name, source := os.Getenv("TODOLIST_RELEASE"), os.Getenv("TODOLIST_RELEASE_SOURCE")
	if name == "" {
		t.Skip("run by task record")
	}
	release, binary := apptest.Must(filepath.Abs(filepath.Join("testdata", name)))(t), filepath.Join(t.TempDir(), "todolist")
	goTool(t, source, "build", "-o", binary, "./cmd/todolist")
	released := func() *bintest.Host {
		host := newHost(t)
		host.Prepare = func(cmd *exec.Cmd) { cmd.Path = binary }
		return host
	}
	write := func(path, text string) { apptest.Check(t, os.WriteFile(path, []byte(text), 0o600)) } //nolint:gosec // Whoever records names the path.

	host := released()
	host.AddUser("admin", "--admin")
	host.AddUser("member")
	server := host.Serve()
	api := newAPIClient(t, host, server)
	for _, request := range content {
		if status, answer := api.send(request[0], request[1], request[2]); status >= http.StatusBadRequest {
			t.Fatalf("%s: %s", request, answer)
		}
	}
	host.Run("", "backup", filepath.Join(release, backupFile)).Succeeded()
	write(filepath.Join(release, exportFile), host.Run("", "export", "--format", "json").Succeeded().Stdout)
	write(filepath.Join(release, openAPIFile), server.Client().Get("/api/v1/openapi.json").Body)
	for file, observe := range observers {
		facts := slices.Compact(slices.Sorted(slices.Values(observe(t, released(), release))))
		write(filepath.Join(release, file), strings.Join(facts, "\n")+"\n")
	}
	recordImports(t, released(), release)
	write("names_"+name+"_test.go", namesFile(t, source))
}

func goTool(t *testing.T, dir string, args ...string) string {
	cmd := exec.Command("go", args...)
	cmd.Dir, cmd.Stderr = dir, os.Stderr
	return string(apptest.Must(cmd.Output())(t))
}
