package main

import (
	"net/http"
	"path/filepath"
	"testing"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/pushtest"
)

// Only on Linux does SSL_CERT_FILE make the binary trust the service.
func TestPushNeedsNoMailServerAndGoesOnAfterARestoreElsewhere(t *testing.T) {
	t.Parallel()
	service := pushtest.Start(t)
	env := []string{"TODOLIST_OUTBOUND_ALLOW=127.0.0.0/8", "SSL_CERT_FILE=" + service.CertificateFile()}
	first, second, backup := external(t).With(env...), external(t).With(env...), filepath.Join(t.TempDir(), "backup")
	first.AddUser("member")
	first.AddUser("owner")
	server := first.Serve()
	member := server.SignIn("member", apptest.Password)
	phone := service.Subscribe(member.Get("/account/device").Find("#push").AttrOr("data-key", ""))
	member.Post("/account/device/push", append(phone.Fields(), "_csrf_token", member.CSRF("/account"))...).Expect(http.StatusFound)
	first.Run("", "backup", backup).Succeeded()
	server.Stop()

	second.Run("", "restore", backup).Succeeded()
	owner := second.Serve().SignIn("owner", apptest.Password)
	owner.Submit("/tasks/create", "task[title]", "Restored", "task[assignees]", "1").Expect(http.StatusFound)
	apptest.Eventually(t, "the push has come", func() bool { return len(phone.Messages()) == 1 })
	expectText(t, phone.Messages()[0].Payload, "Restored")
}
