package handlers

import (
	"context"
	"io"
	"time"

	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/handlers/internal/caldav"
	"todolist/views"
	"todolist/views/route"
)

// mountCalDAV hands CalDAV its paths and its methods, ahead of the pages.
func (s *Server) mountCalDAV() {
	s.calDAV = &caldav.Server{Config: caldav.Config{
		Accounts: s.Accounts, Tasks: s.Tasks, Clock: s.Clock, BaseURL: s.BaseURL, Log: s.Log, Timeout: workTimeout,
		Status: func(err error) int {
			status, _ := classify(s.Store.Diagnose(err))
			return status
		},
		Origin: func(c *fiber.Ctx) domain.Origin { return (&request{Server: s, c: c}).client(domain.ViaAPI) },
		Wait:   func(tokenID int64) time.Duration { return s.API.Wait(tokenID) },
		Stream: func(c *fiber.Ctx, userID int64, body io.ReadCloser) error {
			err := (&request{Server: s, c: c}).occupy(&s.quotas.files, userID)
			if err == nil {
				c.Response().SetBodyStream(steadyBody{body, c.Context().Conn()}, -1)
			}
			return err
		},
	}}
	s.app.Use(func(c *fiber.Ctx) error {
		if !s.calDAV.Owns(c) {
			return c.Next()
		}
		s.newRequest(context.Background(), c, endpoint{}) // It sets the headers that every answer has.
		noteRoute(c, route.CalDAV.Path())
		return s.calDAV.Serve(c)
	})
}

func connectForm(r *request) error {
	connection := views.Connection{Address: r.BaseURL.String() + route.CalDAV.Path(), Secure: r.secure}
	if flash := r.takeFlash(); flash != nil && flash.Link != "" {
		connection.Secret, r.flash = flash.Link, &views.Flash{Key: "flash.saved"}
	}
	return r.show(views.ConnectPage(r.viewer(), r.form, connection))
}

func connect(r *request) error {
	secret, err := r.createToken()
	if err != nil {
		return err
	}
	return r.loadPage(route.Connect.Path(), &views.Flash{Key: "tokens.copy", Link: secret})
}
