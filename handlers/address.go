package handlers

import (
	"cmp"
	"fmt"
	"net/url"
	"strings"

	"github.com/gofiber/fiber/v2"
)

// address is the request's path and query, without the base path.
func (r *request) address() string {
	return r.relative(r.c.OriginalURL())
}

// origin is the address of the page that the request came from, or empty.
func (r *request) origin() string {
	return r.relative(cmp.Or(r.c.Get("HX-Current-URL"), r.c.Get(fiber.HeaderReferer)))
}

// relative returns the part of a URL that follows the base path, or nothing if it has none.
func (r *request) relative(raw string) string {
	parsed, err := url.ParseRequestURI(strings.SplitN(raw, "#", 2)[0])
	if err != nil {
		return ""
	}
	parsed.RawQuery = escapeUnsafe(parsed.RawQuery)
	if address, ok := strings.CutPrefix(parsed.RequestURI(), r.base); ok && isLocal(address) {
		return address
	}
	return ""
}

// escapeUnsafe encodes the bytes that [isLocal] refuses and that clients leave as they are in a query.
func escapeUnsafe(query string) string {
	var escaped strings.Builder
	for _, b := range []byte(query) {
		if unsafeInAddress(rune(b)) {
			fmt.Fprintf(&escaped, "%%%02X", b)
		} else {
			escaped.WriteByte(b)
		}
	}
	return escaped.String()
}

// isLocal reports whether every browser reads the address as a path on this site.
func isLocal(address string) bool {
	return strings.HasPrefix(address, "/") && !strings.HasPrefix(address, "//") && !strings.ContainsFunc(address, unsafeInAddress)
}

// Browsers take a backslash for a slash and skip control characters.
func unsafeInAddress(r rune) bool {
	return r <= ' ' || r == '\\' || r >= 0x7f
}
