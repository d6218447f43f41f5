// Package oidctest gives tests a real OpenID provider, and a mock for the answers that no real one gives.
package oidctest

import (
	"bufio"
	"encoding/json"
	"io"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/PuerkitoBio/goquery"

	"todolist/internal/accounts/sso"
	"todolist/internal/testkit/apptest"
	"todolist/views/route"
)

// The one client that both providers know.
const (
	ClientID     = "todolist"
	ClientSecret = "the client's secret"
)

// Claims are what a provider says of someone.
type Claims = map[string]any

// Provider is npm's oidc-provider. Its ID tokens hold no claims about the person: those come from userinfo.
type Provider struct {
	// Settings are the least that the application needs.
	Settings sso.OIDC
	// Asked counts the times that Visit has been shown the sign-in page.
	Asked int
	// Stop ends it early.
	Stop func()

	t      testing.TB
	file   string
	people map[string]Claims
}

func settings(issuer, baseURL string) sso.OIDC {
	return sso.OIDC{Issuer: issuer, ClientID: ClientID, ClientSecret: ClientSecret, Name: "Acme ID", RedirectURL: baseURL + route.OIDCCallback.Path()}
}

// Start runs a provider for the application at that base URL. It skips the test if "npm ci" has not been run, except in CI.
func Start(t testing.TB, baseURL string) *Provider {
	t.Helper()
	if testing.Short() {
		t.Skip("-short starts no OpenID provider")
	}
	_, source, _, _ := runtime.Caller(0)
	folder := filepath.Dir(source)
	if _, err := os.Stat(filepath.Join(folder, "../../../node_modules/oidc-provider")); err != nil && os.Getenv("CI") == "" {
		t.Skip("oidc-provider is not installed; run npm ci")
	}
	p := &Provider{t: t, file: filepath.Join(t.TempDir(), "people.json"), people: map[string]Claims{}}
	p.Set("", nil)
	cmd := exec.Command("node", filepath.Join(folder, "provider.js"), baseURL+route.OIDCCallback.Path(), p.file) //nolint:gosec // The script is ours.
	input, output, log := apptest.Must(cmd.StdinPipe())(t), apptest.Must(cmd.StdoutPipe())(t), &apptest.Log{}
	cmd.Stderr = log
	apptest.Check(t, cmd.Start())
	p.Stop = func() { _, _ = input.Close(), cmd.Wait() }
	t.Cleanup(p.Stop)
	for lines := bufio.NewScanner(output); lines.Scan(); {
		if issuer, found := strings.CutPrefix(lines.Text(), "issuer "); found {
			p.Settings = settings(issuer, baseURL)
			go func() { _, _ = io.Copy(io.Discard, output) }()
			return p
		}
	}
	p.Stop()
	t.Fatalf("oidc-provider did not start:\n%s", log)
	return nil
}

// Set gives the person with that subject their claims.
func (p *Provider) Set(subject string, claims Claims) {
	p.people[subject] = claims
	apptest.Check(p.t, os.WriteFile(p.file, apptest.Must(json.Marshal(p.people))(p.t), 0o600))
}

// Visit takes a client that follows no redirect to an address at the provider. If asked, it signs in as the subject,
// or gives up if that is empty. It returns the address that the provider sends it back to.
func (p *Provider) Visit(browser *http.Client, address, subject string) *url.URL {
	p.t.Helper()
	at := apptest.Must(url.Parse(address))(p.t)
	var form url.Values
	for strings.HasPrefix(at.String(), p.Settings.Issuer) {
		request := apptest.Must(http.NewRequestWithContext(p.t.Context(), http.MethodGet, at.String(), strings.NewReader(form.Encode())))(p.t)
		if form != nil {
			request.Method, request.Header["Content-Type"] = http.MethodPost, []string{"application/x-www-form-urlencoded"}
		}
		response, err := browser.Do(request)
		apptest.Check(p.t, err)
		page := apptest.Must(goquery.NewDocumentFromReader(response.Body))(p.t)
		_ = response.Body.Close()
		next := response.Header.Get("Location")
		switch form = nil; {
		case next != "":
		case page.Find("#who").Length() > 0:
			p.Asked++
			form = url.Values{"who": {subject}}
		case page.Find("form").Length() > 0: // It signs one person out before it signs another in.
			next, form = page.Find("form").AttrOr("action", ""), url.Values{}
			for _, field := range page.Find("input[name]").EachIter() {
				form.Set(field.AttrOr("name", ""), field.AttrOr("value", ""))
			}
		default:
			p.t.Fatalf("the provider says: %s", page.Text())
		}
		at = apptest.Must(at.Parse(next))(p.t)
	}
	return at
}
