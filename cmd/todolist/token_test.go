package main

import (
	"net/http"
	"regexp"
	"strings"
	"testing"

	"todolist/internal/testkit/apptest"
)

func TestTokenCommandsGiveListAndTakeBackAccessToTheAPI(t *testing.T) {
	t.Parallel()
	host := external(t)
	host.AddUser("member")
	host.AddUser("outsider")
	server := host.Serve()
	post := func(secret string, want int) {
		t.Helper()
		request := apptest.Must(http.NewRequestWithContext(t.Context(), http.MethodPost, server.URL+"/api/v1/tasks", strings.NewReader(`{"title": "Title"}`)))(t)
		request.Header.Set("Authorization", "Bearer "+strings.TrimSpace(secret))
		response, err := http.DefaultClient.Do(request)
		apptest.Check(t, err)
		if _ = response.Body.Close(); response.StatusCode != want {
			t.Errorf("status %d, want %d", response.StatusCode, want)
		}
	}
	secret := host.Run("", "token", "create", "--user", "MEMBER").Succeeded().Stdout
	if !regexp.MustCompile(`^todo_api_[A-Z2-7]{26}\n$`).MatchString(secret) {
		t.Fatalf("the output is not a token alone: %q", secret)
	}
	post(secret, http.StatusCreated)
	post(host.Run("", "token", "create", "--user", "member", "--name", "A\x1breport", "--read-only", "--expires", "2999-04-15").Succeeded().Stdout, http.StatusForbidden)

	listed := host.Run("", "token", "list", "--user", "member").Succeeded().Stdout
	if !regexp.MustCompile(`\n2 +api +read-only +2999-04-16T00:00:00Z +\S+Z +A report\n1 +api +read-write +never +\S+Z +Command line\n$`).MatchString(listed) {
		t.Errorf("the list is:\n%s", listed)
	}
	for args, want := range map[string]string{
		"create --user nobody": `no user named "nobody"`, "create --user member --expires 2001-01-01": "expires: This has already passed",
		"revoke --user outsider 1": "outsider has no token 1",
	} {
		host.Run("", strings.Fields("token "+args)...).Refused(want)
	}
	post(secret, http.StatusCreated)
	host.Run("", "token", "revoke", "--user", "member", "1").Succeeded()
	post(secret, http.StatusUnauthorized)
}
