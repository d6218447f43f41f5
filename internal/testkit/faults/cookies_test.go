package faults

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

// FuzzCookies writes the header itself, since net/http would leave out the bytes that matter.
func FuzzCookies(f *testing.F) {
	s := apptest.New(f)
	s.AddUser("member", domain.RoleUser)
	member := s.SignIn("member")
	session := sessionCookie(f, s, member)
	var flash string
	for _, cookie := range member.Post("/tasks/create", titleField, "Flashed").Cookies {
		if cookie.Name == "todolist_flash" {
			flash = cookie.Value
		}
	}
	_, sessionMAC, _ := strings.Cut(session, ".")
	_, flashMAC, _ := strings.Cut(flash, ".")
	// The signed values differ from run to run, so an input names them: $S is the session and $F the flash.
	genuine := strings.NewReplacer("$S", session, "$F", flash, "\r", "", "\n", "")
	for _, seed := range []string{
		"", "REMEMBERME=$S", "REMEMBERME=$S; todolist_flash=$F", "REMEMBERME=$F; todolist_flash=$S", `REMEMBERME="$S"; todolist_flash=e30.e30`,
		"REMEMBERME=$S; todolist_zone=../../zone; todolist_kept=$F; todolist_target=$S", "REMEMBERME=$S; todolist_zone=Europe/Paris\xff", "=;;REMEMBERME; todolist_visitor=.",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, input string) {
		header := genuine.Replace(input[:min(len(input), 200)])
		conn := apptest.Must(net.Dial("tcp", strings.TrimPrefix(s.URL, "http://")))(t)
		defer func() { _ = conn.Close() }()
		apptest.Must(fmt.Fprintf(conn, "GET /tasks HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nCookie: %s\r\n\r\n", header))(t)
		response, err := http.ReadResponse(bufio.NewReader(conn), nil)
		apptest.Check(t, err)
		defer func() { _ = response.Body.Close() }()
		body := string(apptest.Must(io.ReadAll(response.Body))(t))

		signedIn, flashed := response.StatusCode == http.StatusOK, strings.Count(body, `action="/tasks/undo`) > 0
		switch {
		case response.StatusCode >= http.StatusInternalServerError:
			t.Errorf("%q: status %d", input, response.StatusCode)
		case signedIn && !strings.Contains(header, sessionMAC), flashed && !strings.Contains(header, flashMAC):
			t.Errorf("%q passes without its signature: signed in %v, flash shown %v", input, signedIn, flashed)
		case input == "REMEMBERME=$S; todolist_flash=$F" && (!signedIn || !flashed):
			t.Errorf("the genuine cookies are refused: signed in %v, flash shown %v", signedIn, flashed)
		}
	})
}
