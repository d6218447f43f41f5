package handlers

import (
	"strings"

	"github.com/gofiber/fiber/v2"

	"todolist/assets"
	"todolist/domain"
)

func asset(r *request) error {
	version, name, _ := strings.Cut(r.c.Params("*"), "/")
	file, exists := assets.Files()[name]
	if !exists {
		return domain.ErrNotFound
	}
	// A page from before an upgrade still gets its icons, but nothing is cached under the wrong fingerprint.
	if version == assets.Version() {
		r.c.Set(fiber.HeaderCacheControl, "public, max-age=31536000, immutable")
	}
	r.c.Set(fiber.HeaderContentType, file.Type)
	r.c.Set(fiber.HeaderVary, fiber.HeaderAcceptEncoding)
	if r.acceptsGzip() {
		r.c.Set(fiber.HeaderContentEncoding, "gzip")
		return r.c.Send(file.Gzip)
	}
	return r.c.Send(file.Plain)
}
