package api

import (
	"cmp"
	"errors"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humafiber"
	"github.com/danielgtaylor/huma/v2/validation"
	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/views/locales"
)

const (
	problemType = "application/problem+json"
	// maxFieldErrors keeps the answer to a long array of wrong values short.
	maxFieldErrors = 20
)

// Problem is every error, as RFC 9457 defines it.
type Problem struct {
	Type   string       `json:"type" example:"about:blank"`
	Title  string       `json:"title" example:"Unprocessable Entity"`
	Status int          `json:"status" example:"422"`
	Code   string       `json:"code" doc:"Names the cause, in no language." example:"invalid"`
	Detail string       `json:"detail" doc:"In the user's language, or else that of Accept-Language."`
	Errors []FieldError `json:"errors,omitempty" nullable:"false"`
}

// FieldError is what is wrong with one value.
type FieldError struct {
	Location string             `json:"location" example:"body.title"`
	Code     domain.ProblemCode `json:"code" example:"blank"`
	Message  string             `json:"message"`
}

func (p *Problem) Error() string { return p.Detail }

// GetStatus makes a problem one of huma's errors.
func (p *Problem) GetStatus() int { return p.Status }

// ContentType is the same whatever the client accepts.
func (*Problem) ContentType(string) string { return problemType }

// refusal is an error that only the API has. Its key names its sentence in the catalogues.
type refusal struct {
	status int
	key    string
}

func (r refusal) Error() string { return r.key }

var (
	errMalformed     = refusal{http.StatusBadRequest, "api.malformed"}
	errNoToken       = refusal{http.StatusUnauthorized, "api.no_token"}
	errReadOnly      = refusal{http.StatusForbidden, "api.read_only"}
	errMethod        = refusal{http.StatusMethodNotAllowed, "api.method"}
	errCursorExpired = refusal{http.StatusGone, "api.cursor_expired"}
	errStale         = refusal{http.StatusPreconditionFailed, "api.stale"}
	errFileTooLarge  = refusal{http.StatusRequestEntityTooLarge, "api.file_too_large"}
	errNotJSON       = refusal{http.StatusUnsupportedMediaType, "api.not_json"}
	errInvalid       = refusal{http.StatusUnprocessableEntity, "api.invalid"}
	errKeyReused     = refusal{http.StatusUnprocessableEntity, "api.key_reused"}
	errRateLimited   = refusal{http.StatusTooManyRequests, "api.rate_limited"}
)

func newProblem(status int, key string, locale *locales.Locale) *Problem {
	_, code, _ := strings.Cut(key, ".")
	return &Problem{Type: "about:blank", Title: http.StatusText(status), Status: status, Code: code, Detail: locale.T(key)}
}

func (r refusal) problem(locale *locales.Locale) *Problem {
	return newProblem(r.status, r.key, locale)
}

func (p *Problem) add(location string, problem domain.Problem, locale *locales.Locale) {
	p.Errors = append(p.Errors, FieldError{location, problem.Code, locale.Problem(problem)})
}

// The values outside the body that can be at fault.
const (
	fieldCursor    domain.Field = "query.cursor"
	fieldZoneParam domain.Field = "query.timezone"
	fieldState     domain.Field = "query.state"
	fieldKey       domain.Field = "header." + keyHeader
)

// locations holds the fields whose name in a body is not the domain's.
var locations = map[domain.Field]string{
	domain.FieldRepeat: "body.recurrence", domain.FieldQuick: "body.text", domain.FieldZone: "body.timezone",
	domain.FieldReminder: "body.reminder_minutes", domain.FieldTasks: "query.tasks",
}

func location(field domain.Field) string {
	if strings.Contains(string(field), ".") {
		return string(field)
	}
	return cmp.Or(locations[field], "body."+string(field))
}

// Refuse answers with the problem that an error stands for.
func (a *API) Refuse(c *fiber.Ctx, err error) error {
	err = a.cfg.Store.Diagnose(err)
	problem := a.explain(err, localeOf(c))
	if problem.Status >= http.StatusInternalServerError {
		a.cfg.Log.Error("request failed", "request_id", c.GetRespHeader(fiber.HeaderXRequestID), "method", c.Method(), "route", c.Route().Path, "error", err)
	}
	if problem.Status == http.StatusServiceUnavailable {
		c.Set(fiber.HeaderRetryAfter, "5")
	}
	return c.Status(problem.Status).JSON(problem, problemType)
}

func (a *API) explain(err error, locale *locales.Locale) *Problem {
	if own, ok := errors.AsType[refusal](err); ok {
		return own.problem(locale)
	}
	if invalid, ok := errors.AsType[domain.Invalid](err); ok {
		problem := errInvalid.problem(locale)
		if code := invalid[domain.FieldFile].Code; code == domain.FileTooLarge || code == domain.StorageFull {
			problem = errFileTooLarge.problem(locale)
		}
		for _, field := range slices.Sorted(maps.Keys(invalid)) {
			problem.add(location(field), invalid[field], locale)
		}
		return problem
	}
	switch unrouted, _ := errors.AsType[*fiber.Error](err); {
	case unrouted != nil && unrouted.Code == http.StatusNotFound:
		err = domain.ErrNotFound
	case errors.Is(err, domain.ErrKeyReused):
		return errKeyReused.problem(locale)
	case errors.Is(err, fiber.ErrMethodNotAllowed):
		return errMethod.problem(locale)
	}
	status, failure := a.cfg.Classify(err)
	return newProblem(status, "remedy."+string(failure), locale)
}

func localeOf(c *fiber.Ctx) *locales.Locale {
	var setting string
	if user, _ := c.Locals(userKey{}).(*domain.User); user != nil {
		setting = user.Language
	}
	return locales.For(setting, c.Get(fiber.HeaderAcceptLanguage))
}

// huma takes the shape of its errors from these two variables.
func init() {
	huma.NewError = func(status int, _ string, _ ...error) huma.StatusError { return &Problem{Status: status} }
	huma.NewErrorWithContext = unreadInput
}

// unreadInput puts in the catalogues' words what huma finds wrong with an input's syntax or types.
func unreadInput(ctx huma.Context, status int, _ string, causes ...error) huma.StatusError {
	locale := localeOf(humafiber.Unwrap(ctx))
	switch status {
	case http.StatusUnsupportedMediaType:
		return errNotJSON.problem(locale)
	case http.StatusBadRequest:
		return errMalformed.problem(locale)
	}
	problem := errInvalid.problem(locale)
	for _, cause := range causes[:min(len(causes), maxFieldErrors)] {
		detail, ok := errors.AsType[*huma.ErrorDetail](cause)
		if !ok {
			continue
		}
		where, code := detail.Location, domain.WrongType
		if name, missing := argumentOf(validation.MsgExpectedRequiredProperty, detail.Message); missing {
			where, code = where+"."+name, domain.Blank
		} else if _, other := argumentOf(validation.MsgExpectedOneOf, detail.Message); other {
			code = domain.NotAChoice
		} else if detail.Message == validation.MsgUnexpectedProperty {
			code = domain.UnknownField
		}
		problem.add(where, domain.Problem{Code: code}, locale)
	}
	return problem
}

// argumentOf reports whether the message was made from the format, and with what for its %s.
func argumentOf(format, message string) (string, bool) {
	before, after, _ := strings.Cut(format, "%s")
	rest, starts := strings.CutPrefix(message, before)
	argument, ends := strings.CutSuffix(rest, after)
	return argument, starts && ends
}
