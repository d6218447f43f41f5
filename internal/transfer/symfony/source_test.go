package symfony_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/accounts"
	"todolist/internal/clock"
	"todolist/internal/testkit/apptest"
	"todolist/internal/transfer/symfony"
	"todolist/migrations"
)

func open(t *testing.T, from string) *symfony.Source {
	source := apptest.Must(symfony.Open(t.Context(), from, symfony.Options{Zone: time.UTC, Now: apptest.Start, Report: func(symfony.Note) {}}))(t)
	t.Cleanup(source.Close)
	return source
}

func readAll(t *testing.T, source *symfony.Source) (users []*domain.User, tasks []*domain.Task) {
	apptest.Check(t, source.Read(t.Context(),
		func(all []*domain.User) error { users = all; return nil },
		func(batch []*domain.Task) error { tasks = append(tasks, batch...); return nil }))
	return users, tasks
}

func TestLaterChangesAreNotInTheSnapshot(t *testing.T) {
	t.Parallel()
	old := newOldDatabase(t, "6.1")
	old.addTasks(2500)
	source := open(t, old.url())
	old.exec("DELETE FROM user WHERE id = 2; DELETE FROM task WHERE id = 1")
	if users, tasks := readAll(t, source); len(users) != 3 || len(tasks) != 2504 || tasks[1].Owner == nil {
		t.Errorf("read %d users and %d tasks, the second owned by %v", len(users), len(tasks), tasks[1].Owner)
	}
}

func TestTextIsReadInTheApplicationsCharset(t *testing.T) {
	t.Parallel()
	old := newOldDatabase(t, "3.1")
	old.exec("ALTER TABLE task MODIFY title varchar(255) CHARSET latin1; UPDATE task SET title = _latin1 x'C3A9' WHERE id = 6")
	_, converted := readAll(t, open(t, old.url()))
	_, raw := readAll(t, open(t, old.url()+"&charset=latin1"))
	if converted[0].Title != "Déjà là" || raw[1].Title != "é" {
		t.Errorf("got %q and %q", converted[0].Title, raw[1].Title)
	}
}

// severed loses its source once a first batch of tasks is stored.
type severed struct{ *symfony.Source }

var errSevered = errors.New("the connection is lost")

func (s severed) Read(ctx context.Context, users func([]*domain.User) error, tasks func([]*domain.Task) error) error {
	return s.Source.Read(ctx, users, func(batch []*domain.Task) error { return errors.Join(tasks(batch), errSevered) })
}

func TestAnImportThatFailsLeavesNothingAndCanBeRunAgain(t *testing.T) {
	t.Parallel()
	old := newOldDatabase(t, "6.1")
	old.addTasks(1500)
	_, db := installation(t)
	apptest.Check(t, db.Migrate(t.Context(), migrations.Files))
	svc := accounts.New(accounts.Config{Store: db, Clock: clock.NewFake(apptest.Start)})
	if err := svc.ImportLegacy(t.Context(), severed{open(t, old.url())}); !errors.Is(err, errSevered) {
		t.Fatalf("got %v", err)
	}
	if apptest.Must(db.HoldsData(t.Context()))(t) {
		t.Fatal("part of the import was kept")
	}
	apptest.Check(t, svc.ImportLegacy(t.Context(), open(t, old.url())))
	if last := apptest.Must(db.Task(t.Context(), 1549))(t); last.Title != "Task 1500" {
		t.Errorf("the last task is %q", last.Title)
	}
}
