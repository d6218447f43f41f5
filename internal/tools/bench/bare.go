package main

import (
	"context"
	"crypto/sha256"
	"fmt"
	"html"
	"net"

	"github.com/gofiber/fiber/v2"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"

	"todolist/internal/accounts/sign"
)

// serveBare is the baseline: the least that Fiber and bun can do for each request, on the product's database.
// Its statements are prepared, so they go to the driver with their parameters.
func serveBare(ctx context.Context, database string) {
	config := must(pgx.ParseConfig(database))
	conns := stdlib.OpenDB(*config)
	conns.SetMaxIdleConns(16)
	db := bun.NewDB(conns, pgdialect.New())
	must(db.ExecContext(ctx, "CREATE TABLE IF NOT EXISTS bare (id bigserial PRIMARY KEY, owner_id bigint, title text)"))

	signer := sign.New(secret)
	session := func(c *fiber.Ctx) (userID int64, err error) {
		token, _ := signer.Verify(sessionCookie, c.Cookies(sessionCookie))
		hash := sha256.Sum256([]byte(token))
		return userID, conns.QueryRowContext(ctx, "SELECT user_id FROM sessions WHERE token_hash = $1", hash[:]).Scan(&userID)
	}
	app := fiber.New(fiber.Config{DisableStartupMessage: true})
	app.Get("/tasks", func(c *fiber.Ctx) error {
		if _, err := session(c); err != nil {
			return err
		}
		var tasks []struct {
			ID    int64
			Title string
		}
		rows, err := conns.QueryContext(ctx, "SELECT id, title FROM tasks WHERE deleted_at IS NULL AND NOT done ORDER BY created_at DESC, id DESC LIMIT $1", 30)
		if err == nil {
			err = db.ScanRows(ctx, rows, &tasks)
		}
		for _, task := range tasks {
			_, _ = fmt.Fprintf(c, `<li data-task="%d">%s</li>`, task.ID, html.EscapeString(task.Title))
		}
		return err
	})
	app.Post("/tasks/create", func(c *fiber.Ctx) error {
		userID, err := session(c)
		if err != nil {
			return err
		}
		if _, err := conns.ExecContext(ctx, "INSERT INTO bare (owner_id, title) VALUES ($1, $2)", userID, c.FormValue("task[title]")); err != nil {
			return err
		}
		return c.Redirect("/tasks")
	})

	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	fmt.Println(listener.Addr())
	check(app.Listener(listener))
}
