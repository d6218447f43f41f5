package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
	"todolist/views"
)

func TestVersionNeedsNoDatabase(t *testing.T) {
	t.Parallel()
	host := bintest.New(t)
	expectText(t, host.Run("", "version").Succeeded().Stdout, "todolist devel ("+runtime.Version())
	expectAbsent(t, host.DataDir())
}

func TestBadOperatingSettingsAreRefusedBeforeTheDatabase(t *testing.T) {
	t.Parallel()
	for _, args := range [][]string{
		{"--trusted-proxies", "10.0.0.0/33"}, {"--trusted-proxies", "proxy"}, {"--outbound-allow", "push.example.org"}, {"--log-format", "xml"}, {"--log-level", "loud"},
		{"--metrics-addr", "127.0.0.1"}, {"--metrics-addr", takenAddress(t)},
	} {
		host := bintest.New(t)
		host.Run("", args...).Refused(args[0])
		expectAbsent(t, filepath.Join(host.DataDir(), "postgres"))
	}
}

func TestLogsFollowTheirSettings(t *testing.T) {
	t.Parallel()
	host := external(t).With("APP_SECRET=hush")
	server := host.Serve("--log-format", "json", "--metrics-addr", "127.0.0.1:0")
	id := server.Client().Get("/login").Header.Get("X-Request-Id")
	metrics := *server
	metrics.URL = server.Await(regexp.MustCompile(`Metrics are at (\S+)\n`))[1]
	expectText(t, metrics.Client().Get("").Body, `todolist_requests_total{method="GET",route="/login",status="200"} 1`)
	server.Stop()
	for line := range strings.Lines(server.Stderr.String()) {
		if !json.Valid([]byte(line)) {
			t.Errorf("%q is not JSON", line)
		}
	}
	expectText(t, server.Stderr.String(), `"request_id":"`+id+`","method":"GET","route":"/login","status":200`)

	quiet := host.Serve("--log-level", "warn")
	quiet.Client().Get("/login")
	quiet.Stop()
	expectText(t, quiet.Stderr.String(), "APP_SECRET is short")
	expectNoText(t, quiet.Stderr.String(), "request_id")
	expectNoText(t, quiet.Stderr.String(), "hush")
}

func TestServersOnOneDatabaseShareTheFirstSecret(t *testing.T) {
	t.Parallel()
	host := external(t)
	host.AddUser("member")
	starting := []*bintest.Process{host.Start(nil, "--data-dir", "first"), host.Start(nil, "--data-dir", "second")}
	later := host.Serve()
	member := later.SignIn("member", apptest.Password)
	for _, process := range starting {
		other := *later
		other.URL = process.Await(regexp.MustCompile(`running at (\S+)\n`))[1]
		member.On(&other).Get("/tasks").Expect(http.StatusOK)
	}
	expectAbsent(t, filepath.Join(host.DataDir(), "secret"))
	member.On(host.With("APP_SECRET=another").Serve()).Get("/tasks").Expect(http.StatusFound)
}

func TestADatabaseWithNoSecretAdoptsTheDataFolders(t *testing.T) {
	t.Parallel()
	host := external(t)
	host.AddUser("member")
	member := host.With("APP_SECRET=from before").Serve().SignIn("member", apptest.Password)
	apptest.Check(t, os.WriteFile(filepath.Join(host.Home, "secret"), []byte("from before\n"), 0o600))
	host.Serve("--data-dir", ".").Stop()
	member.On(host.Serve()).Get("/tasks").Expect(http.StatusOK)
}

// openStream returns the events of the list page, once the first have come.
func openStream(t *testing.T, c *bintest.Client, base string) *bufio.Reader {
	t.Helper()
	var keys []string
	for _, region := range c.Get("/tasks").Find("[data-live]").EachIter() {
		keys = append(keys, region.AttrOr("data-live", ""))
	}
	response, err := c.HTTP.Get(base + "/live?" + url.Values{"watch": keys}.Encode())
	apptest.Check(t, err)
	t.Cleanup(func() { _ = response.Body.Close() })
	events := bufio.NewReader(response.Body)
	awaitLine(t, events, "event: synced")
	return events
}

func awaitLine(t *testing.T, from *bufio.Reader, part string) {
	t.Helper()
	for line := ""; !strings.Contains(line, part); {
		line = apptest.Must(from.ReadString('\n'))(t)
	}
}

func TestSIGTERMFinishesRequestsAndClosesStreams(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no SIGTERM")
	}
	t.Parallel()
	host := external(t)
	host.AddUser("member")
	server := host.Serve()
	member := server.SignIn("member", apptest.Password)
	events := openStream(t, member, server.URL)

	silent, sending := apptest.Must(net.Dial("tcp", server.Addr))(t), apptest.Must(net.Dial("tcp", server.Addr))(t)
	defer func() { _, _ = silent.Close(), sending.Close() }()
	body := url.Values{views.CSRFName: {member.CSRF("/tasks/create")}, "task[title]": {"Under way"}}.Encode()
	var cookies string
	for _, cookie := range member.HTTP.Jar.Cookies(apptest.Must(url.Parse(server.URL))(t)) {
		cookies += cookie.String() + "; "
	}
	apptest.Must(fmt.Fprintf(sending, "POST /tasks/create HTTP/1.1\r\nHost: %s\r\nCookie: %s\r\nExpect: 100-continue\r\n"+
		"Content-Type: application/x-www-form-urlencoded\r\nContent-Length: %d\r\n\r\n", server.Addr, cookies, len(body)))(t)
	answer := bufio.NewReader(sending)
	awaitLine(t, answer, "100 Continue")

	server.Signal(syscall.SIGTERM)
	apptest.Must(io.Copy(io.Discard, events))(t)
	apptest.Must(io.Copy(io.Discard, silent))(t)
	apptest.Must(io.WriteString(sending, body))(t)
	awaitLine(t, answer, "302 Found")
	server.Wait().Succeeded()
	expectTasks(t, member.On(host.Serve()), "Under way")
}
