package handlers_test

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

// BenchmarkRequests is for profiling the server's own code. The figures that count come from "task bench".
func BenchmarkRequests(b *testing.B) {
	s := apptest.New(b)
	user := s.AddUser("member", domain.RoleUser)
	for i := range 50 {
		apptest.Must(s.Tasks.SaveList(b.Context(), user, 0, domain.ListSettings{Name: fmt.Sprint("List ", i)}))(b)
		s.AddTask(user, "Send the quote to the client", domain.TaskInput{domain.FieldLabels: "sales", domain.FieldDue: "2027-04-03"})
	}
	c := s.SignIn("member")
	form := csrfField + "=" + c.CSRF() + "&" + titleField + "=Title"
	send := func(b *testing.B, method, path, body string, status int) {
		request := apptest.Must(http.NewRequestWithContext(b.Context(), method, s.URL+path, strings.NewReader(body)))(b)
		request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
		response, err := c.HTTP.Do(request)
		apptest.Check(b, err)
		apptest.Must(io.Copy(io.Discard, response.Body))(b)
		if err := response.Body.Close(); err != nil || response.StatusCode != status {
			b.Fatal(response.Status, err)
		}
	}
	b.Run("list", func(b *testing.B) {
		for b.Loop() {
			send(b, http.MethodGet, "/tasks", "", http.StatusOK)
		}
	})
	b.Run("create and list", func(b *testing.B) {
		for b.Loop() {
			send(b, http.MethodPost, "/tasks/create", form, http.StatusFound)
			send(b, http.MethodGet, "/tasks", "", http.StatusOK)
		}
	})
}
