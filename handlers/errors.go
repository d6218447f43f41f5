package handlers

import (
	"context"
	"errors"
	"strings"
	"syscall"

	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/internal/accounts/password"
	"todolist/internal/accounts/throttle"
	"todolist/internal/store"
	"todolist/views"
)

// errExpired refuses a POST whose CSRF token is not the session's.
var errExpired = errors.New("the CSRF token is not valid")

// classify is the one place that maps errors to statuses.
func classify(err error) (status int, failure views.Failure) {
	httpErr, isHTTP := errors.AsType[*fiber.Error](err)
	_, invalid := errors.AsType[domain.Invalid](err)
	switch {
	case errors.Is(err, domain.ErrDiskFull):
		return fiber.StatusServiceUnavailable, views.DiskFull
	case errors.Is(err, domain.ErrNotFound):
		return fiber.StatusNotFound, views.NotFound
	case errors.Is(err, domain.ErrDeadLink):
		return fiber.StatusNotFound, views.DeadLink
	case errors.Is(err, domain.ErrForbidden):
		return fiber.StatusForbidden, views.Forbidden
	case errors.Is(err, errExpired):
		return fiber.StatusForbidden, views.Expired
	case invalid:
		return fiber.StatusUnprocessableEntity, views.BadRequest
	case isHTTP && (httpErr.Code == fiber.StatusRequestEntityTooLarge || httpErr.Code == fiber.StatusRequestHeaderFieldsTooLarge):
		return httpErr.Code, views.TooLarge
	case isHTTP && httpErr.Code == fiber.StatusRequestTimeout:
		return httpErr.Code, views.TooSlow
	case errors.Is(err, errTooMany):
		return fiber.StatusTooManyRequests, views.TooMany
	case isHTTP && httpErr.Code < fiber.StatusInternalServerError:
		return httpErr.Code, views.BadRequest
	case store.Unavailable(err) || errors.Is(err, password.ErrBusy) || errors.Is(err, throttle.ErrBusy) || errors.Is(err, errFull):
		return fiber.StatusServiceUnavailable, views.Unavailable
	}
	return fiber.StatusInternalServerError, views.Internal
}

// signInStatus is for a form that a provider or a directory has made fail.
func signInStatus(failed *domain.SignInError) int {
	if failed.Failure == domain.LDAPDown || failed.Failure == domain.LDAPMisset {
		return fiber.StatusServiceUnavailable
	}
	return fiber.StatusForbidden
}

func (r *request) signInFlash(failed *domain.SignInError) *views.Flash {
	return &views.Flash{Key: "sign_in_failure." + string(failed.Failure), Name: r.Accounts.Ways.Provider, Failed: true}
}

// fail answers with an error page. A page that asked through htmx stays as it is, and shows a message,
// unless it was only going somewhere that turns out to be missing or forbidden.
func (r *request) fail(err error) error {
	err = r.Store.Diagnose(err)
	status, failure := classify(err)
	serverFault := status >= fiber.StatusInternalServerError
	if serverFault {
		// The pattern is logged, never the path, which may hold a token.
		r.Log.Error("request failed", "request_id", r.requestID(), "method", r.c.Method(), "route", r.endpoint.path, "error", err)
		r.viewer().RequestID = r.requestID()
	}
	if status == fiber.StatusServiceUnavailable {
		r.c.Set(fiber.HeaderRetryAfter, "5")
	}
	r.c.Status(status)
	r.ctx = context.WithoutCancel(r.ctx) // The deadline may be what failed, and templ renders nothing past it.

	flash := failure.Flash()
	if r.queued() && failure == views.NotFound {
		flash.Key = "refused.gone"
	}
	if problems, ok := errors.AsType[domain.Invalid](err); ok {
		flash.Problem = new(problems.First())
		r.flash = flash
	}
	if (r.partial() || r.quiet()) && (r.posting() || serverFault) {
		r.c.Set("HX-Reswap", "none")
		r.c.Set(pushHeader, "false")
		if failure == views.DiskFull {
			r.c.Set(shellHeader, r.viewer().Shell()) // The page shows no answer without it, and the session may be unread.
		}
		return r.render(views.FlashOnly(r.viewer(), flash))
	}
	if r.session != nil && !r.session.MustEnrol && !serverFault && !r.endpoint.access.public {
		if r.read() == nil && r.show(views.ErrorPage(r.viewer(), failure, true, r.typed())) == nil {
			return nil
		}
	}
	return r.render(views.Document(r.viewer(), views.Frame{}, views.ErrorPage(r.viewer(), failure, false, r.typed())))
}

// typed is the writing in a form that could not be saved or drawn again.
func (r *request) typed() []string {
	if !r.posting() || r.fromAnotherSite() || (!r.form.Returned && r.readForm() != nil) {
		return nil
	}
	var texts []string
	for _, name := range views.WritingNames {
		if text := r.value(name); text != "" {
			texts = append(texts, domain.MakeStorable(text))
		}
	}
	return texts
}

// unreadableRequest answers what never reaches a handler: a malformed, slow or oversized request.
func (s *Server) unreadableRequest(c *fiber.Ctx, err error) error {
	r := s.newRequest(context.Background(), c, endpoint{})
	// A large upload passes through a temporary file, and Fiber keeps only the words of that failure.
	if strings.HasSuffix(err.Error(), syscall.ENOSPC.Error()) {
		err = syscall.ENOSPC
	}
	if s.API.Owns(c) {
		return s.API.Refuse(c, err)
	}
	if s.calDAV.Owns(c) {
		return s.calDAV.Refuse(c, err)
	}
	return r.fail(err)
}
