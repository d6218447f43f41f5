package main

import (
	"context"
	"crypto/sha256"
	"fmt"
	"html"
	"net"
	"sync"

	"github.com/gofiber/fiber/v2"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"

	"todolist/internal/accounts/sign"
)

// serveBare is the baseline: the least that Fiber and bun can do for each request, on the product's database.
func serveBare(ctx context.Context, database string) {
	config := must(pgx.ParseConfig(database))
	config.DefaultQueryExecMode = pgx.QueryExecModeSimpleProtocol
	conns := stdlib.OpenDB(*config)
	conns.SetMaxIdleConns(16)
	db := bun.NewDB(conns, pgdialect.New())
	must(db.ExecContext(ctx, "CREATE TABLE IF NOT EXISTS bare (id bigserial PRIMARY KEY, owner_id bigint, title text)"))

	signer := sign.New(secret)
	session := func(c *fiber.Ctx) (userID int64, err error) {
		token, _ := signer.Verify(sessionCookie, c.Cookies(sessionCookie))
		hash := sha256.Sum256([]byte(token))
		return userID, db.NewRaw("SELECT user_id FROM sessions WHERE token_hash = ?", hash[:]).Scan(ctx, &userID)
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
		err := db.NewRaw("SELECT id, title FROM tasks WHERE deleted_at IS NULL AND done = false ORDER BY created_at DESC, id DESC LIMIT 30").Scan(ctx, &tasks)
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
		if _, err := db.ExecContext(ctx, "INSERT INTO bare (owner_id, title) VALUES (?, ?)", userID, c.FormValue("task[title]")); err != nil {
			return err
		}
		return c.Redirect("/tasks")
	})
	broadcastBare(ctx, app, config)

	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	fmt.Println(listener.Addr())
	check(app.Listener(listener))
}

// broadcastBare writes the bytes posted to /payload to every stream, after each notification's own text.
func broadcastBare(ctx context.Context, app *fiber.App, config *pgx.ConnConfig) {
	var mu sync.Mutex
	var payload []byte
	var streams []chan string
	app.Post("/payload", func(c *fiber.Ctx) error {
		mu.Lock()
		defer mu.Unlock()
		payload = append([]byte{}, c.Body()...)
		return nil
	})
	app.Get("/live", func(c *fiber.Ctx) error {
		mu.Lock()
		defer mu.Unlock()
		news, body := make(chan string, 1000), payload
		streams = append(streams, news)
		c.Context().HijackSetNoResponse(true)
		c.Context().Hijack(func(conn net.Conn) {
			for text := "HTTP/1.1 200 OK\r\n\r\n"; ; text = <-news {
				if _, err := (&net.Buffers{[]byte(text), body}).WriteTo(conn); err != nil {
					return
				}
			}
		})
		return nil
	})
	listener := must(pgx.ConnectConfig(ctx, config))
	must(listener.Exec(ctx, "LISTEN bare"))
	go func() {
		for {
			notification, err := listener.WaitForNotification(ctx)
			if err != nil {
				return
			}
			mu.Lock()
			for _, news := range streams {
				news <- notification.Payload
			}
			mu.Unlock()
		}
	}()
}
