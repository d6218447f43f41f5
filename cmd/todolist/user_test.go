package main

import (
	"context"
	"errors"
	"io"
	"net/http"
	"strings"
	"testing"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
)

func TestUserCommandsWorkWithAndWithoutTheServer(t *testing.T) {
	t.Parallel()
	host := bintest.New(t)
	setPassword := func(name, password string) {
		host.Run(password, "user", "password", name, "--password-stdin").Succeeded()
	}
	host.AddUser("admin", "--admin")
	setPassword("ADMIN", "set while stopped")
	if pid := bintest.PostgresPID(host.DataDir()); pid != 0 {
		t.Fatalf("the command left PostgreSQL running as process %d", pid)
	}

	server := host.Serve()
	admin := server.SignIn("admin", "set while stopped")
	host.AddUser("member")
	member := server.SignIn("member", apptest.Password)
	member.Get("/users").Expect(http.StatusForbidden)

	setPassword("member", " spaces count \r\nthe second line does not\n")
	member.Get("/tasks").Expect(http.StatusFound)
	if member.Login("member", apptest.Password) {
		t.Error("the old password still works")
	}
	server.SignIn("member", " spaces count ")
	admin.Get("/users").Expect(http.StatusOK)
}

func TestUserCommandsExplainBadInput(t *testing.T) {
	t.Parallel()
	host := external(t)
	host.AddUser("member")
	const good = "hunter2 is long enough"
	for _, row := range []struct{ stdin, args, want string }{
		{good, "create MEMBER --email other@example.org --password-stdin", "username: Another account"},
		{good, "create other --email MEMBER@example.org --password-stdin", "email: Another account"},
		{good, "create other --email nowhere --password-stdin", "email: This is not an e-mail address"},
		{good, "create " + strings.Repeat("x", 26) + " --email other@example.org --password-stdin", "25 characters at most"},
		{good, "create other --password-stdin", "--email"},
		{"", "create other --email other@example.org --password-stdin", "8 characters at least"},
		{good, "password member", "--password-stdin"},
		{good, "password outsider --password-stdin", `no user named "outsider"`},
		{"hunter2", "password member --password-stdin", "8 characters at least"},
		{strings.Repeat("🔑", 5000), "password member --password-stdin", "128 characters at most"},
	} {
		result := host.Run(row.stdin, strings.Fields("user "+row.args)...).Refused(row.want)
		expectNoText(t, result.Stderr, "hunter2")
	}
	host.Serve().SignIn("member", apptest.Password)
}

func TestInterruptEndsTheWaitForAPassword(t *testing.T) {
	t.Parallel()
	silent, keyboard := io.Pipe()
	defer func() { _ = keyboard.Close() }()
	ctx, interrupt := context.WithCancel(t.Context())
	interrupt()
	if _, err := readPassword(ctx, silent); !errors.Is(err, errInterrupted) {
		t.Errorf("err = %v, want %v", err, errInterrupted)
	}
}
