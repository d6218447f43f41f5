package handlers

import (
	"context"

	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/handlers/api"
	"todolist/internal/tasks"
)

// mountAPI hands the API its paths. It has its own firewall, which knows tokens and never reads a cookie.
func (s *Server) mountAPI() {
	s.API = api.New(api.Config{
		Accounts: s.Accounts, Tasks: s.Tasks, Webhooks: s.Webhooks, Store: s.Store, Clock: s.Clock,
		BaseURL: s.BaseURL, Log: s.Log, Timeout: workTimeout, Classify: classify, Routed: noteRoute,
		SendFile: s.sendFile,
		Receive: func(c *fiber.Ctx, by tasks.Caller, taskID int64) ([]tasks.NewFile, func(), error) {
			form, err := s.receiveAttachments(c.UserContext(), c, by, taskID)
			if err != nil {
				return nil, func() {}, err
			}
			return form.files, form.release, nil
		},
		StoringTimeout: storingTimeout,
		Origin:         func(c *fiber.Ctx) domain.Origin { return (&request{Server: s, c: c}).client(domain.ViaAPI) },
	})
	s.app.Use(func(c *fiber.Ctx) error {
		if !s.API.Owns(c) {
			return c.Next()
		}
		s.newRequest(context.Background(), c, endpoint{}) // It sets the headers that every answer has.
		s.API.Serve(c)
		return nil
	})
}
