package handlers

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"maps"
	"net/url"
	"strings"

	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/views"
)

// maxFields is far above the largest form, a bulk action.
const maxFields = 2000

// readForm reads the body's fields. The query is never consulted.
func (r *request) readForm() error {
	// The body limit counts bytes before decompression.
	if r.c.Get(fiber.HeaderContentEncoding) != "" {
		return fiber.ErrUnsupportedMediaType
	}
	values := url.Values{}
	if connOf(r.c.Context()).unread.Load() {
		return fiber.ErrUnsupportedMediaType // Files are received only for a handler that will take them.
	}
	if strings.HasPrefix(r.c.Get(fiber.HeaderContentType), fiber.MIMEMultipartForm) {
		form, err := r.c.MultipartForm()
		if err != nil {
			return fiber.ErrBadRequest
		}
		values = form.Value
	} else {
		if bytes.Count(r.c.Request().Body(), []byte("&")) >= maxFields {
			return fiber.ErrRequestEntityTooLarge
		}
		for name, value := range r.c.Request().PostArgs().All() {
			values.Add(string(name), string(value))
		}
	}
	r.form = views.Form{Values: values, Returned: true}
	return nil
}

func (r *request) value(name string) string {
	return r.form.Values.Get(name)
}

// caller is the signed-in user, with the key that tells a form sent twice from a new one. The key covers
// what was typed, so going back and sending the same form with other text is a new request.
func (r *request) caller() tasks.Caller {
	caller := tasks.Caller{User: r.user(), Zone: r.browser().zoneFor(r.user())}
	if r.session != nil {
		caller.DataVersion = r.session.DataVersion
	}
	if r.value(views.KeyName) != "" {
		fields := maps.Clone(r.form.Values)
		fields.Del(views.CSRFName) // It changes with the session, between a failed attempt and the next.
		sum := sha256.Sum256([]byte(r.c.Path() + "?" + fields.Encode()))
		caller.Key = hex.EncodeToString(sum[:16])
	}
	return caller
}

// sentOr is a field's value, or the one given if the form has no such field, as an older program's may not.
func sentOr(fields map[domain.Field]string, field domain.Field, unchanged string) string {
	if value, sent := fields[field]; sent {
		return value
	}
	return unchanged
}
