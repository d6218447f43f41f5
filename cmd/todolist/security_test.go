package main

import (
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
)

func TestRecoverLetsALockedOutAdministratorIn(t *testing.T) {
	t.Parallel()
	s := apptest.New(t)
	s.AddUser("admin", domain.RoleAdmin)
	s.Exec(`UPDATE users SET disabled = true, two_step = true;
		INSERT INTO authenticators VALUES (1, 'sealed under a lost secret', 0, now()); INSERT INTO wrong_codes VALUES (1, 50, now())`)
	host := bintest.New(t, "DATABASE_URL="+s.DatabaseURL)
	host.Run("", "user", "recover", "nobody").Refused(`no user named "nobody"`)
	host.Run("", "user", "recover", "ADMIN").Succeeded()
	s.SignIn("admin").Get("/users").Expect(http.StatusOK)
	got := apptest.Query[string](s, "SELECT string_agg(event, ' ' ORDER BY id) FROM audit_log WHERE via = 'command'")
	if want := "user_created user_enabled two_step_reset"; got != want {
		t.Errorf("the audit log has %q, want %q", got, want)
	}
}

func TestSessionLifetimeIsASpanOfDaysOrLess(t *testing.T) {
	const refused = -1
	for text, want := range map[string]time.Duration{
		"": 0, "30d": 720 * time.Hour, "12h": 12 * time.Hour, "1h30m": 90 * time.Minute,
		"0": refused, "-1d": refused, "30": refused, "d": refused, "1.5d": refused, "99999999d": refused, "a week": refused,
	} {
		got, err := (&settings{SessionLifetime: text}).sessionLimit()
		if err != nil {
			got = refused
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestSessionLifetimeReachesTheServer(t *testing.T) {
	t.Parallel()
	s := apptest.New(t)
	s.AddUser("member", domain.RoleUser)
	s.Stop() // Its purge runs on another clock.
	member := bintest.New(t, "DATABASE_URL="+s.DatabaseURL, "TODOLIST_SESSION_LIFETIME=2h").Serve().SignIn("member", apptest.Password)
	for _, status := range []int{http.StatusOK, http.StatusFound} {
		s.Exec("UPDATE sessions SET created_at = created_at - interval '1 hour'")
		member.Get("/tasks").Expect(status)
	}
}

func TestTheSecurityPageNamesOnlyTestsThatExist(t *testing.T) {
	root, declared := os.DirFS(filepath.Join("..", "..")), map[string]bool{}
	declaration := regexp.MustCompile(`(?m)^func (Test\w+)\(`)
	apptest.Check(t, fs.WalkDir(root, ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && (entry.Name() == "node_modules" || entry.Name() == ".git") {
			return fs.SkipDir
		}
		if err == nil && strings.HasSuffix(path, "_test.go") {
			for _, match := range declaration.FindAllSubmatch(apptest.Must(fs.ReadFile(root, path))(t), -1) {
				declared[string(match[1])] = true
			}
		}
		return err
	}))
	named := regexp.MustCompile(`\bTest[A-Z]\w+`).FindAll(apptest.Must(fs.ReadFile(root, "docs/running/security.md"))(t), -1)
	for _, name := range named {
		if !declared[string(name)] {
			t.Errorf("docs/running/security.md names %s, which does not exist", name)
		}
	}
	if len(named) == 0 {
		t.Error("docs/running/security.md names no test")
	}
}
