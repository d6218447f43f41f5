package demo_test

import (
	"net/http"
	"os"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/app/demo"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

func TestTheDemoIsSeededOnceWithTwoAccountsAndVariedTasks(t *testing.T) {
	t.Parallel()
	s := apptest.New(t)
	count := func(where string) int { return apptest.Query[int](s, "SELECT count(*) FROM tasks WHERE "+where) }
	apptest.Check(t, demo.Seed(t.Context(), s.Store, s.Hasher, s.Clock.Now()))
	seeded := count("true")
	apptest.Check(t, demo.Seed(t.Context(), s.Store, s.Hasher, s.Clock.Now()))
	if again := count("true"); again != seeded {
		t.Errorf("a second start turned %d tasks into %d", seeded, again)
	}
	for _, where := range []string{"done", "NOT done", "owner_id IS NULL", "owner_id IS NOT NULL", "section_id IS NOT NULL", "parent_id IS NOT NULL", "attachments > 0"} {
		if count(where) == 0 {
			t.Errorf("no task has %s", where)
		}
	}
	for username, status := range map[string]int{"admin": http.StatusOK, "user": http.StatusForbidden} {
		c := s.Client()
		c.Login(username, "todolist")
		c.Get("/tasks").Expect(http.StatusOK)
		c.Get("/users").Expect(status)
	}
}

func TestTheDemoRefusesADatabaseInUse(t *testing.T) {
	t.Parallel()
	s := apptest.New(t)
	s.AddUser("member", domain.RoleUser)
	err := demo.Seed(t.Context(), s.Store, s.Hasher, s.Clock.Now())
	if err == nil || !strings.Contains(err.Error(), "needs an empty database") {
		t.Errorf("got %v", err)
	}
	if accounts := apptest.Query[int](s, "SELECT count(*) FROM users"); accounts != 1 {
		t.Errorf("there are %d accounts", accounts)
	}
}
