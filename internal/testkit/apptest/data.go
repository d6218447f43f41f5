package apptest

import (
	"maps"
	"strings"

	"github.com/jackc/pgx/v5"

	"todolist/domain"
	"todolist/internal/tasks"
)

// Password is that of every account that AddUser makes.
const Password = "correct horse battery"

// AddUser creates an account whose address is its name at example.org.
func (s *Server) AddUser(name string, role domain.Role) *domain.User {
	s.t.Helper()
	profile := domain.Profile{Username: name, Email: strings.ReplaceAll(name, " ", ".") + "@example.org", Role: role}
	return Must(s.Accounts.CreateUser(s.t.Context(), profile, Password))(s.t)
}

// AddTask creates a task as its owner would, and returns its id. More holds any other fields.
func (s *Server) AddTask(owner *domain.User, title string, more ...domain.TaskInput) int64 {
	s.t.Helper()
	input := domain.TaskInput{domain.FieldTitle: title}
	for _, fields := range more {
		maps.Copy(input, fields)
	}
	return Must(s.Tasks.CreateTask(s.t.Context(), tasks.Caller{User: owner}, input))(s.t).Changed[0]
}

// Apply completes, reopens, deletes or restores a task as that user.
func (s *Server) Apply(user *domain.User, id int64, operation domain.Operation) {
	s.t.Helper()
	Must(s.Tasks.Apply(s.t.Context(), tasks.Caller{User: user}, id, operation))(s.t)
}

// Task reads a task as it is stored, in the trash or not.
func (s *Server) Task(id int64) *domain.Task {
	s.t.Helper()
	task := Must(s.Store.Task(s.t.Context(), id))(s.t)
	Must(s.Store.Team(s.t.Context()))(s.t).Attach(task)
	return task
}

// AddIdleWebhook gives the owner a webhook on a list, with one waiting delivery whose id is 1000 more. No server ever works on it.
func (s *Server) AddIdleWebhook(owner *domain.User, listID int64) int64 {
	s.t.Helper()
	return Query[int64](s, `WITH hook AS (
			INSERT INTO webhooks (user_id, list_id, url, format, types, sealed_secret, created_at, log_revision, log_event, lease_end)
			VALUES ($1, $2, 'https://hooks.invalid/', 'json', '{}', '', now(), 0, 0, 'infinity') RETURNING id)
		INSERT INTO webhook_deliveries OVERRIDING SYSTEM VALUE
		SELECT id + 1000, id, 'msg', 'task.created', now(), $1, $2, 1, 0, '{}', 0, false, 'waiting', 3, now(), 'refused', 500 FROM hook
		RETURNING webhook_id`, owner.ID, listID)
}

// Exec runs SQL as another program would, on a connection of its own. Arguments are $1, $2 and so on.
func (s *Server) Exec(sql string, args ...any) {
	s.t.Helper()
	s.connected(func(conn *pgx.Conn) error {
		_, err := conn.Exec(s.t.Context(), sql, args...)
		return err
	})
}

// Query returns the single value that the SQL selects.
func Query[V any](s *Server, sql string, args ...any) (value V) {
	s.t.Helper()
	s.connected(func(conn *pgx.Conn) error { return conn.QueryRow(s.t.Context(), sql, args...).Scan(&value) })
	return value
}

func (s *Server) connected(use func(*pgx.Conn) error) {
	s.t.Helper()
	Check(s.t, s.db.connected(use))
}
