package main

import (
	"net/http"
	"testing"

	"todolist/internal/app/demo"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
)

func TestDemoHasItsOwnFolderAndIsFilledOnce(t *testing.T) {
	t.Parallel()
	host := bintest.New(t)
	server := host.Serve("serve", "--demo")
	expectText(t, server.Stdout.String(), "admin or user, with the password todolist")
	expectMode(t, host.DataDir()+"-demo", 0o700)
	expectAbsent(t, host.DataDir())

	server.SignIn("admin", "todolist").Get("/users").Expect(http.StatusOK)
	user := server.SignIn("user", "todolist")
	user.Get("/users").Expect(http.StatusForbidden)
	open := user.Get("/tasks")
	expectText(t, open.Find(".task").Text(), "anonymous")
	if len(user.Get("/tasks/done").Titles()) == 0 {
		t.Error("the demo has no done task")
	}
	addTask(user, "Added to the demo")
	titles := user.Get("/tasks").Titles()
	server.Stop()

	expectTasks(t, user.On(host.Serve("--demo")), titles...)
}

func TestDemoRefusesADatabaseWithAccounts(t *testing.T) {
	t.Parallel()
	host := external(t)
	host.AddUser("member")
	host.Run("", "serve", "--demo").Refused("needs an empty database")

	server := host.Serve()
	expectTasks(t, server.SignIn("member", apptest.Password))
	if server.Client().Login("admin", demo.Password) {
		t.Error("the refused demo left its administrator")
	}
}

func TestDemoPasswordStaysOnLoopbackWithoutTheFlag(t *testing.T) {
	t.Parallel()
	host := external(t)
	host.With("TODOLIST_DEMO=true").Serve().Stop()
	warnings := func() string {
		server := host.Serve()
		server.Stop()
		return server.Stderr.String()
	}

	host.Run("", "--addr", "0.0.0.0:0").Refused("still opens admin and user", "loopback", "user password")
	host.Run(apptest.Password, "user", "password", "admin", "--password-stdin").Succeeded()
	expectText(t, warnings(), "still opens user;")
	host.Run(apptest.Password, "user", "password", "user", "--password-stdin").Succeeded()
	expectNoText(t, warnings(), "still opens")
}
