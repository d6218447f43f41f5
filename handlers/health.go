package handlers

import (
	"context"
	"errors"
	"time"

	"github.com/gofiber/fiber/v2"

	"todolist/domain"
)

func healthz(r *request) error {
	return r.c.SendString("ok\n")
}

func readyz(r *request) error {
	ctx, cancel := context.WithTimeout(r.ctx, 2*time.Second)
	defer cancel()
	err := r.Store.Diagnose(r.Store.Ping(ctx))
	if err == nil {
		err = r.Store.CheckRoom(ctx)
	}
	switch {
	case errors.Is(err, domain.ErrDiskFull):
		return r.c.Status(fiber.StatusServiceUnavailable).SendString("the database's disk is full\n")
	case err != nil:
		return r.c.Status(fiber.StatusServiceUnavailable).SendString("the database does not answer\n")
	}
	return r.c.SendString("ok\n")
}
