package handlers

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/internal/accounts/throttle"
	"todolist/views"
	"todolist/views/route"
)

// handle is the one way in: every request passes through it, whatever its path.
func (s *Server) handle(e endpoint) fiber.Handler {
	return func(c *fiber.Ctx) (err error) {
		noteRoute(c, string(e.path))
		ctx, cancel := context.WithTimeout(context.Background(), workTimeout)
		defer cancel()
		r := s.newRequest(ctx, c, e)
		defer r.release()
		defer func() {
			if cause := recover(); cause != nil {
				err = r.fail(fmt.Errorf("panic: %v\n%s", cause, debug.Stack()))
			}
		}()
		if err := r.serve(); err != nil {
			return r.fail(err)
		}
		return nil
	}
}

// serve checks, in this order, the session, the role, the second step, the method and the CSRF token.
func (r *request) serve() error {
	e := r.endpoint
	if !e.access.stateless {
		if err := r.authenticate(); err != nil {
			return err
		}
		r.nameUser()
	}
	switch method := r.c.Method(); {
	case !e.access.public && r.session == nil:
		return r.sendToLogin()
	case !e.access.public && !r.user().Has(e.access.role):
		return domain.ErrForbidden
	case !e.access.public && !e.access.enrolling && r.session.MustEnrol:
		return r.sendToEnrol()
	case e.get != nil && (method == fiber.MethodGet || method == fiber.MethodHead):
		r.takeKeptForm()
		return r.serveGet()
	case e.post != nil && method == fiber.MethodPost:
		return r.servePost()
	}
	r.c.Set(fiber.HeaderAllow, e.methods())
	return fiber.ErrMethodNotAllowed
}

// serveGet gives the handler of a signed-in page its reader.
func (r *request) serveGet() error {
	if access := r.endpoint.access; !access.public && !access.passive {
		if err := r.read(); err != nil {
			return err
		}
	} else if access.public && !access.stateless {
		// Without the database, the page is drawn all the same, under the name that was last read.
		if team, err := r.Store.Team(r.ctx); err == nil {
			r.viewer().Site = team.Name
		}
	}
	return r.endpoint.get(r)
}

func (r *request) servePost() error {
	e := r.endpoint
	if r.quiet() {
		e.get = nil // There is no form to draw again.
	}
	// Only files can be invalid before they are read.
	read := r.readForm
	if connOf(r.c.Context()).unread.Load() {
		read = r.readFiles
	}
	err := read()
	if _, invalid := errors.AsType[domain.Invalid](err); err != nil && !invalid {
		return err
	}
	if err == nil && !r.byOneClick() && !r.validCSRF() {
		if r.queued() {
			return fiber.ErrUnauthorized // The session has changed since the worker took the token.
		}
		if e.get == nil || r.fromAnotherSite() {
			return errExpired
		}
		r.form.Expired = true
		r.c.Status(fiber.StatusForbidden)
		return r.serveGet()
	}
	if err == nil {
		err = e.post(r)
	}
	if problems, ok := errors.AsType[domain.Invalid](err); ok && e.get != nil {
		r.form.Problems = problems
		r.c.Status(fiber.StatusUnprocessableEntity)
		return r.serveGet()
	}
	if blocked, ok := errors.AsType[*throttle.Blocked](err); ok && e.get != nil {
		seconds := int(blocked.RetryAfter.Seconds())
		r.c.Status(fiber.StatusTooManyRequests).Set(fiber.HeaderRetryAfter, strconv.Itoa(seconds))
		r.flash = &views.Flash{Key: "flash.throttled", Count: seconds, Failed: true}
		return r.serveGet()
	}
	if failed, ok := errors.AsType[*domain.SignInError](err); ok && e.get != nil {
		r.c.Status(signInStatus(failed))
		r.flash = r.signInFlash(failed)
		return r.serveGet()
	}
	return err
}

func (e endpoint) methods() string {
	var methods []string
	if e.get != nil {
		methods = append(methods, fiber.MethodGet, fiber.MethodHead)
	}
	if e.post != nil {
		methods = append(methods, fiber.MethodPost)
	}
	return strings.Join(methods, ", ")
}

// unknownPath forgives a trailing slash, as Symfony does, and its absence from the base URL.
func unknownPath(r *request) error {
	if r.c.Path() == r.base && !r.posting() {
		return r.redirect(route.Home.Path(), nil)
	}
	path, query, hasQuery := strings.Cut(r.address(), "?")
	trimmed, slashed := strings.CutSuffix(path, "/")
	if !slashed || !isLocal(trimmed) || r.posting() {
		return domain.ErrNotFound
	}
	if hasQuery {
		trimmed += "?" + query
	}
	return r.redirect(trimmed, nil)
}
