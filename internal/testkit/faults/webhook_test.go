package faults

import (
	"net/http"
	"strings"
	"testing"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
	"todolist/internal/testkit/hooktest"
	"todolist/internal/testkit/pgtest"
)

func TestAWebhookGoesOnInOrderAfterAKillInTheMiddleOfARequest(t *testing.T) {
	t.Parallel()
	url := pgtest.URL(t)
	host, receiver := bintest.New(t, "DATABASE_URL="+url, "TODOLIST_OUTBOUND_ALLOW=127.0.0.1"), hooktest.Start(t)
	host.AddUser("admin", "--admin")
	server := host.Serve()
	admin := server.SignIn("admin", apptest.Password)
	admin.Submit("/webhooks/create", "webhook[url]", receiver.URL).Expect(http.StatusFound)
	receiver.Stall()
	for _, title := range []string{"First", "Second"} {
		admin.Submit("/tasks/create", titleField, title).Expect(http.StatusFound)
	}
	receiver.Wait(1)
	server.Kill()
	receiver.Answer(http.StatusOK)
	host.Serve()
	receiver.Wait(2) // The lease runs out first.
	got := receiver.Wait(3)
	equal(t, "the id after the kill", got[1].ID(), got[0].ID())
	equal(t, "the order", strings.Contains(string(got[1].Body), "First") && strings.Contains(string(got[2].Body), "Second"), true)
}
