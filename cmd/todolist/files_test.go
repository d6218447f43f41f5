package main

import (
	"archive/zip"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"todolist/internal/testkit/apptest"
)

func TestAZipExportMovesFilesToAnotherInstallationAndCanBeUndone(t *testing.T) {
	t.Parallel()
	from, to := external(t), external(t)
	from.AddUser("olga")
	to.AddUser("owner")
	server := from.Serve()
	olga := server.SignIn("olga", apptest.Password)
	addTask(olga, "Mend the pipe")
	body := strings.NewReader(apptest.Multipart(olga.CSRF("/import"), "pipe.txt", "copper"))
	response, err := olga.HTTP.Post(server.URL+"/tasks/1/attachments", apptest.MultipartType, body)
	apptest.Check(t, err)
	apptest.Check(t, response.Body.Close())

	export := filepath.Join(t.TempDir(), "tasks.zip")
	apptest.Check(t, os.WriteFile(export, []byte(from.Run("", "export", "--format", "zip").Succeeded().Stdout), 0o600))
	to.Run("", "import", export, "--owner", "owner").Refused("olga")
	to.Run("", "import", export, "--owner", "owner", "--person", "olga=nobody").Refused("nobody")
	expectText(t, to.Run("", "import", export, "--owner", "owner", "--person", "olga=owner").Succeeded().Stderr, "todolist import undo 1")

	again := to.Run("", "export", "--format", "zip").Succeeded().Stdout
	var contents string
	for _, file := range apptest.Must(zip.NewReader(strings.NewReader(again), int64(len(again))))(t).File {
		contents += string(apptest.Must(io.ReadAll(apptest.Must(file.Open())(t)))(t))
	}
	for _, part := range []string{"Mend the pipe", "pipe.txt", "copper"} {
		expectText(t, contents, part)
	}

	expectText(t, to.Run("", "import", "undo", "1").Succeeded().Stdout, "1 imported task removed")
	expectNoText(t, to.Run("", "export", "--format", "json", "--state", "open").Succeeded().Stdout, "Mend the pipe")
	to.Run("", "import", "undo", "99").Refused("no import numbered 99")
}

func TestAServerKilledDuringAnUploadLeavesNoTemporaryFile(t *testing.T) {
	t.Parallel()
	temporary := t.TempDir()
	host := external(t).With("TMPDIR=" + temporary)
	host.AddUser("member")
	server := host.Serve()
	member := server.SignIn("member", apptest.Password)
	addTask(member, "Subject")

	// It is far more than the sockets hold, so the server is writing it down by the time it has been sent.
	form := apptest.Multipart(member.CSRF("/import"), "cut.bin", strings.Repeat("a", 50<<20))
	body, sender := io.Pipe()
	request := apptest.Must(http.NewRequestWithContext(t.Context(), http.MethodPost, server.URL+"/tasks/1/attachments", body))(t)
	request.Header.Set("Content-Type", apptest.MultipartType)
	go func() {
		if response, err := member.HTTP.Do(request); err == nil {
			_ = response.Body.Close()
		}
	}()
	apptest.Must(io.WriteString(sender, form[:40<<20]))(t)
	server.Kill()
	apptest.Check(t, sender.Close())
	if left := apptest.Must(os.ReadDir(temporary))(t); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}
