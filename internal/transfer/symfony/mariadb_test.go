package symfony_test

import (
	"os"
	"path/filepath"
	"testing"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
	"todolist/internal/testkit/mysqltest"
)

func TestMain(m *testing.M) {
	code := bintest.Main(m)
	mysqltest.Stop()
	os.Exit(code)
}

// oldDatabase is a database of the Symfony application.
type oldDatabase struct {
	*mysqltest.Database
	t testing.TB
}

func newOldDatabase(t testing.TB, fixtures ...string) *oldDatabase {
	t.Helper()
	db := &oldDatabase{mysqltest.New(t), t}
	for _, name := range fixtures {
		db.load(name)
	}
	return db
}

func (db *oldDatabase) load(fixture string) {
	db.t.Helper()
	db.exec(string(apptest.Must(os.ReadFile(filepath.Join("testdata", fixture+".sql")))(db.t)))
}

func (db *oldDatabase) exec(script string, args ...any) {
	db.t.Helper()
	apptest.Must(db.Root.Exec(script, args...))(db.t)
}

func (db *oldDatabase) url() string {
	return db.URL() + "?serverVersion=5.7"
}
