package compatibility

import (
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
)

// varying is what differs from one run to the next in an address.
var varying = regexp.MustCompile(`\d+|\?.*`)

// observeRoutes sends the release's requests to its backup. It gives each one's status, where it leads, the fields
// of the forms that it shows, and at the end all that the requests have stored.
func observeRoutes(t *testing.T, host *bintest.Host, release string) (facts []string) {
	server := restore(host, release)
	api, clients := newAPIClient(t, host, server), map[string]*bintest.Client{"visitor": server.Client()}
	for line := range strings.Lines(read(t, release, requestsFile)) {
		words := append(strings.SplitN(strings.TrimSpace(line), " ", 4), "")
		if len(words) < 4 || words[0] == "#" {
			continue
		}
		who, method, path, body := words[0], words[1], words[2], words[3]
		request := strings.TrimSpace(line)
		if who == "api" {
			status, _ := api.send(method, path, body)
			facts = append(facts, fmt.Sprint(request, " → ", status))
			continue
		}
		if clients[who] == nil {
			clients[who] = server.SignIn(who, apptest.Password)
		}
		answer := send(t, clients[who], who, method, path, body)
		leadsTo, _, _ := strings.Cut(answer.Header.Get("Location"), "?")
		facts = append(facts, strings.TrimSpace(fmt.Sprint(request, " → ", answer.Status, " ", leadsTo)))
		facts = append(facts, formFacts(answer)...)
	}
	return append(facts, api.facts("created_at", "updated_at", "done_at", "edited_at")...)
}

func send(t *testing.T, c *bintest.Client, who, method, path, body string) *bintest.Response {
	if method == http.MethodGet {
		return c.Get(path)
	}
	tokenPage := "/account"
	if who == "visitor" {
		tokenPage = "/login"
	}
	fields := []string{"_csrf_token", c.CSRF(tokenPage)}
	for name, values := range apptest.Must(url.ParseQuery(strings.ReplaceAll(body, "{password}", apptest.Password)))(t) {
		for _, value := range values {
			fields = append(fields, name, value)
		}
	}
	return c.Post(path, fields...)
}

func formFacts(page *bintest.Response) (facts []string) {
	for _, form := range page.Find("form[action]").EachIter() {
		action := varying.ReplaceAllStringFunc(form.AttrOr("action", ""), func(part string) string {
			if part[0] == '?' {
				return ""
			}
			return ":id"
		})
		for _, field := range form.Find("[name]").EachIter() {
			facts = append(facts, fmt.Sprintf("form %s %s has %s", form.AttrOr("method", "get"), action, field.AttrOr("name", "")))
		}
	}
	return facts
}
