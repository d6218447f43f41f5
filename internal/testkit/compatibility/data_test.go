package compatibility

import (
	"fmt"
	"io"
	"net/http"
	"path/filepath"
	"strings"
	"testing"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
)

// apiClient calls the API as the administrator.
type apiClient struct {
	t          *testing.T
	url, token string
}

func newAPIClient(t *testing.T, host *bintest.Host, server *bintest.Server) apiClient {
	return apiClient{t, server.URL + "/api/v1", strings.TrimSpace(host.Run("", "token", "create", "--user", "admin").Succeeded().Stdout)}
}

func (c apiClient) send(method, path, body string) (status int, answer string) {
	request := apptest.Must(http.NewRequestWithContext(c.t.Context(), method, c.url+path, strings.NewReader(body)))(c.t)
	request.Header = http.Header{"Authorization": {"Bearer " + c.token}, "Content-Type": {"application/json"}}
	request.Close = true
	response := apptest.Must(http.DefaultClient.Do(request))(c.t) //nolint:bodyclose // It is closed below.
	defer func() { _ = response.Body.Close() }()
	return response.StatusCode, string(apptest.Must(io.ReadAll(response.Body))(c.t))
}

// facts is the whole installation, as the API gives it.
func (c apiClient) facts(leftOut ...string) (facts []string) {
	paths := []string{"/users", "/lists", "/labels", "/tasks?state=all&sort=oldest"}
	for id := 1; id <= 3; id++ {
		paths = append(paths, fmt.Sprintf("/tasks/%d/comments", id))
	}
	for _, path := range paths {
		_, answer := c.send(http.MethodGet, path, "")
		facts = append(facts, jsonFacts(c.t, path+" ", answer, leftOut...)...)
	}
	return facts
}

func restore(host *bintest.Host, release string) *bintest.Server {
	host.Run("", "restore", filepath.Join(release, backupFile)).Succeeded()
	return host.Serve()
}

// observeRestored reads what the release's backup gives.
func observeRestored(t *testing.T, host *bintest.Host, release string) []string {
	server := restore(host, release)
	facts := newAPIClient(t, host, server).facts()
	for _, name := range []string{"admin", "member"} {
		facts = append(facts, fmt.Sprintf("%s signs in and finds %q", name, server.SignIn(name, apptest.Password).Get("/tasks?q=e").Titles()))
	}
	return facts
}

// observeImported reads what the release's JSON export gives, and what is then exported.
func observeImported(t *testing.T, host *bintest.Host, release string) []string {
	host.AddUser("admin", "--admin")
	host.AddUser("member")
	host.Run("", "import", filepath.Join(release, exportFile), "--owner", "admin").Succeeded()
	exported := jsonFacts(t, "export ", host.Run("", "export", "--format", "json").Succeeded().Stdout, "exported_at")
	return append(exported, newAPIClient(t, host, host.Serve()).facts("created_at")...)
}
