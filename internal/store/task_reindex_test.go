package store_test

import (
	"io/fs"
	"slices"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5"
	"golang.org/x/text/unicode/norm"

	"todolist/domain"
	"todolist/internal/store"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/pgtest"
	"todolist/migrations"
)

// askToReindex runs the migration that does so, now that there are tasks.
func askToReindex(t *testing.T, conn *pgx.Conn) {
	t.Helper()
	name := apptest.Must(fs.Glob(migrations.Files, "*_search_forms.sql"))(t)[0]
	apptest.Must(conn.Exec(t.Context(), string(apptest.Must(migrations.Files.ReadFile(name))(t))))(t)
}

func reindex(t *testing.T, db *store.Store) (batches int) {
	for {
		more, err := db.ReindexBatch(t.Context())
		if err != nil {
			t.Error(err)
		}
		if !more || err != nil {
			return batches
		}
		batches++
	}
}

func valueOf[T any](t *testing.T, conn *pgx.Conn, query string) (value T) {
	t.Helper()
	apptest.Check(t, conn.QueryRow(t.Context(), query).Scan(&value))
	return value
}

func TestReindexingRenewsOutdatedKeysAndNothingElse(t *testing.T) {
	t.Parallel()
	address := pgtest.URL(t)
	db, conn := migrated(t, address), connect(t, address)
	apptest.Must(conn.Exec(t.Context(), `INSERT INTO tasks (id, title, content, search) VALUES
		(1, 'ＰＣ ｶﾀｶﾅ', '', 'ｐｃ ｶﾀ ﾀｶ ｶﾅ ﾅ'), (2, 'Café', '', 'cafe'), (3, 'Wait', E'a\u00a0b', 'a b wait'),
		(9000000000, 'Notes', 'l''ＰＣ \ "ｶﾀｶﾅ" {?}', 'notes')`))(t)
	const (
		rest     = "SELECT jsonb_agg(to_jsonb(t) - 'search' ORDER BY id)::text || (SELECT count(*) FROM task_changes) FROM tasks t"
		versions = "SELECT string_agg(xmin::text, ' ' ORDER BY id) FROM tasks WHERE id IN (2, 3)"
	)
	restBefore, versionsBefore := valueOf[string](t, conn, rest), valueOf[string](t, conn, versions)
	askToReindex(t, conn)
	reindex(t, db)
	for _, search := range []string{"pc", "カタカナ", "ＰＣ ｶﾀｶﾅ"} {
		ids, _, err := db.Search(t.Context(), store.TaskFilter{Scope: "1", View: domain.ViewAll, RowFilter: store.RowFilter{Search: search}}, domain.Cursor{}, 10, 10)
		if slices.Sort(ids); err != nil || !slices.Equal(ids, []int64{1, 9000000000}) {
			t.Errorf("%q finds %v (%v)", search, ids, err)
		}
	}
	if valueOf[string](t, conn, rest) != restBefore || valueOf[string](t, conn, versions) != versionsBefore {
		t.Error("more than the outdated keys was written")
	}
	if batches := reindex(t, db); batches != 0 {
		t.Errorf("a second run takes %d batches", batches)
	}
}

func TestServersReindexEveryCompatibilityFormTogetherFromWhereOneStopped(t *testing.T) {
	t.Parallel()
	address := pgtest.URL(t)
	db, conn := migrated(t, address), connect(t, address)
	titles := []string{"e‐mail", "1⁄2"}
	for r := range rune(0x30000) {
		if norm.NFKC.String(string(r)) != norm.NFC.String(string(r)) {
			titles = append(titles, "a "+string(r))
		}
	}
	apptest.Must(conn.Exec(t.Context(), "INSERT INTO tasks (title) SELECT unnest($1::text[])", titles))(t)
	askToReindex(t, conn)
	apptest.Must(db.ReindexBatch(t.Context()))(t)
	if done := valueOf[int](t, conn, "SELECT count(*) FROM tasks WHERE search <> ''"); done != 100 {
		t.Errorf("one batch renews %d tasks", done)
	}
	var servers sync.WaitGroup
	for range 3 {
		server := open(t, address)
		servers.Go(func() { reindex(t, server) })
	}
	servers.Wait()
	if missed := valueOf[[]string](t, conn, "SELECT ARRAY(SELECT title FROM tasks WHERE search = '')"); len(missed) > 0 {
		t.Errorf("%+q have no keys", missed)
	}
}
