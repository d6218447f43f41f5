package handlers

import (
	"context"
	"time"

	"github.com/gofiber/fiber/v2"
)

func healthz(r *request) error {
	return r.c.SendString("ok\n")
}

func readyz(r *request) error {
	ctx, cancel := context.WithTimeout(r.ctx, 2*time.Second)
	defer cancel()
	if r.Service.Ready(ctx) != nil {
		return r.c.Status(fiber.StatusServiceUnavailable).SendString("the database does not answer\n")
	}
	return r.c.SendString("ok\n")
}
