package faults

import (
	"strings"
	"testing"

	"todolist/internal/testkit/pgtest"
)

func TestAnUpgradeGivesEachCommentThoseWhomItNames(t *testing.T) {
	t.Parallel()
	db := connect(t, pgtest.URL(t))
	db.migrateTo(11)
	db.exec(`INSERT INTO users (username, username_key, email, email_key, role)
			SELECT name, key, key, key, 'ROLE_USER'
			FROM (VALUES ('Bob', 'bob'), ('élodie', 'élodie'), ('Ирина', 'ирина'), ('Олег', 'олег'), ('李', '李'), ('a\', 'a\')) names (name, key);
		INSERT INTO tasks (title) VALUES ('Subject');
		INSERT INTO comments (task_id, body, created_at)
			SELECT 1, unnest(ARRAY['@BOB', '@Élodie', '@ирина, @Bob', '@Олег', '@李', 'to me@example.org', '@a\']), now()`)
	db.migrateTo(len(migrationNames(t)))
	named := column[string](db, "SELECT coalesce(mentions::text, '-') FROM comments ORDER BY id")
	equal(t, "the mentions", strings.Join(named, " "), `{"Bob": 1} {"élodie": 2} {"Bob": 1, "Ирина": 3} {"Олег": 4} {"李": 5} - {"a\\": 6}`)
}
