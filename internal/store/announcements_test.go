package store_test

import (
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/pgtest"
)

// notShown lists the writes that wake no page, as "table", "table insert", "table delete" or "table.column".
var notShown = map[string][]string{
	"no page shows it": {
		"events", "login_shards", "password_links", "receipts", "revisions", "schedule", "schema_migrations", "sign_outs", "spent_tickets",
		"team", "upload_chunks", "wrong_codes", "recovery_codes.user_id", "recovery_codes.code_hash",
	},
	"it never changes, or only its sender reads it": {
		"webhooks.id", "webhooks.user_id", "webhooks.list_id", "webhooks.sealed_secret", "webhooks.created_at",
		"webhooks.log_revision", "webhooks.log_event", "webhooks.lease", "webhooks.lease_end", "sessions.confirmed_at",
	},
	"only CalDAV clients read it":                  {"caldav_tasks delete", "caldav_names delete", "caldav_names.list_id", "caldav_names.name", "caldav_names.gone_at", "caldav_sent", "caldav_lists", "list_positions"},
	"it changes only with an attachment":           {"files", "file_chunks"},
	"it changes only with a task":                  {"tagged", "tallies", "task_changes"},
	"it is read only when a view is next opened":   {"users.view_sorts", "users.view_layouts"},
	"no setting is ever deleted that a page shows": {"settings delete"},
	"pages show a message only once it has failed": {
		"outbox insert", "outbox.id", "outbox.kind", "outbox.user_id", "outbox.language", "outbox.created_at", "outbox.next_attempt_at",
		"outbox.attempts", "outbox.notification_id", "outbox.event", "outbox.address", "outbox.device_id",
	},
	"it changes with every visit, and each minute's round shows it": {
		"sessions.id", "sessions.token_hash", "sessions.user_id", "sessions.auth_version", "sessions.created_at", "sessions.last_seen_at",
		"sessions.address", "sessions.agent",
	},
	"only the oldest entries go, and each minute's round shows it": {"audit_log delete"},
	"only its own user's pages could show it, and those are told to check their account": {
		"users.id", "users.username_key", "users.email_key", "users.auth_version", "users.theme", "users.no_shortcuts", "users.digest_day",
		"users.reset_requested_at", "users.created_at", "users.updated_at",
	},
}

// silentWrites finds the writes for which no trigger announces a topic. The 4, 8 and 16 of tgtype are the three verbs.
const silentWrites = `WITH writes AS (
		SELECT c.oid, relname || ' ' || verb AS name, relname::text AS whole, bit, NULL::smallint AS attnum
		FROM pg_class c, (VALUES ('insert', 4), ('delete', 8)) verbs (verb, bit) WHERE relkind = 'r' AND relnamespace = 'public'::regnamespace
		UNION ALL SELECT c.oid, relname || '.' || attname, relname, 16, attnum FROM pg_class c JOIN pg_attribute ON attrelid = c.oid
		WHERE relkind = 'r' AND relnamespace = 'public'::regnamespace AND attnum > 0 AND NOT attisdropped)
	SELECT ARRAY[name, whole] FROM writes w WHERE NOT EXISTS (
		SELECT FROM pg_trigger JOIN pg_proc p ON p.oid = tgfoid
		WHERE tgrelid = w.oid AND tgtype & w.bit > 0 AND prosrc ~ 'announce\(|0 security|0 webhooks'
			AND (attnum IS NULL OR tgattr::text = '' OR attnum = ANY (tgattr)))`

func TestEveryTableAndColumnWakesPagesOrIsKnownNotToBeShown(t *testing.T) {
	t.Parallel()
	address := pgtest.URL(t)
	migrated(t, address)
	rows, _ := connect(t, address).Query(t.Context(), silentWrites)
	listed, needed := slices.Concat(slices.Collect(maps.Values(notShown))...), map[string]bool{}
	for _, names := range apptest.Must(pgx.CollectRows(rows, pgx.RowTo[[]string]))(t) {
		needed[names[0]], needed[names[1]] = true, true
		if !slices.Contains(listed, names[0]) && !slices.Contains(listed, names[1]) {
			t.Errorf("%s wakes no page: give it a trigger that announces a topic, or a reason in notShown", names[0])
		}
	}
	for _, name := range listed {
		if !needed[name] {
			t.Errorf("%s is in notShown, but wakes pages or does not exist", name)
		}
	}
}

func TestEachCommitIsAnnouncedOnceInOrderWithItsTopics(t *testing.T) {
	t.Parallel()
	address := pgtest.URL(t)
	migrated(t, address)
	listener, writer := connect(t, address), connect(t, address)
	apptest.Must(writer.Exec(t.Context(), "INSERT INTO lists (name) SELECT 'List' FROM generate_series(2, 500)"))(t)
	apptest.Must(listener.Exec(t.Context(), "LISTEN todolist"))(t)
	var last int
	for _, test := range []struct{ sql, topics string }{
		{"INSERT INTO tasks (title) VALUES ('One'), ('Two')", "tasks:1 counts:1"},
		{"UPDATE tasks SET title = 'Renamed', priority = 3", "tasks:1"},
		{"BEGIN; UPDATE tasks SET done = true; ROLLBACK; INSERT INTO comments (task_id, body, created_at) VALUES (1, 'Text', now())", "tasks:1"},
		{"BEGIN; SAVEPOINT s; UPDATE tasks SET done = true; ROLLBACK TO s; UPDATE comments SET body = 'New'; COMMIT", "tasks:1"},
		{"BEGIN ISOLATION LEVEL SERIALIZABLE; UPDATE tasks SET list_id = 2; COMMIT", "tasks:1 counts:1 tasks:2 counts:2"},
		{"UPDATE lists SET name = 'New' WHERE id = 2; DELETE FROM tasks", "all"},
		{"INSERT INTO tasks (title, list_id) SELECT 'Everywhere', id FROM lists", "…all"},
	} {
		apptest.Must(writer.Exec(t.Context(), test.sql))(t)
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		number, topics, _ := strings.Cut(strings.TrimSpace(apptest.Must(listener.WaitForNotification(ctx))(t).Payload), " ")
		cancel()
		if end, cut := strings.CutPrefix(test.topics, "…"); topics != test.topics && (!cut || !strings.HasSuffix(topics, end)) {
			t.Errorf("%s announces %.80q, want %q", test.sql, topics, test.topics)
		}
		revision := apptest.Must(strconv.Atoi(number))(t)
		if last != 0 && revision != last+1 {
			t.Errorf("%s has revision %d, after %d", test.sql, revision, last)
		}
		last = revision
	}
}
