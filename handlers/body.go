package handlers

import (
	"errors"
	"io"
	"mime/multipart"
	"os"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/gofiber/fiber/v2"
	"github.com/valyala/fasthttp"
)

const (
	// otherFields is the room that a form with files has for the rest.
	otherFields = 64 << 10
	// storingTimeout bounds the work on files that have been received.
	storingTimeout = 10 * time.Minute
	// An upload gets transferTimeout for each stretch of so many bytes, so one that crawls does not hold its place for ever.
	uploadStretch = 64 << 10
)

// takesFiles matches the paths whose handlers receive their own bodies.
var takesFiles = regexp.MustCompile(`^(/import|(/api/v1)?/tasks/[^/]+/attachments)$`)

// trueLength carries a request's length from hideLargeBody to readBody.
const trueLength = "Todolist-Length"

// hideLargeBody lets a large request be answered from its head alone. fasthttp would wait for the start of its body.
func hideLargeBody(head *fasthttp.RequestHeader) fasthttp.RequestConfig {
	if head.Del(trueLength); head.ContentLength() > maxBody {
		head.Set(trueLength, strconv.Itoa(head.ContentLength()))
		head.SetContentLength(0)
	}
	return fasthttp.RequestConfig{}
}

// readBody reads a request's body whole, unless it is a form with files for a route that takes them.
// A connection whose request has not been read to its end is closed after the answer.
func (s *Server) readBody(c *fiber.Ctx) error {
	request, client := c.Request(), connOf(c.Context())
	if length, err := strconv.Atoi(c.Get(trueLength)); err == nil {
		request.Header.SetContentLength(length)
	}
	length := request.Header.ContentLength()
	if !request.IsBodyStream() || length == 0 {
		return c.Next()
	}
	client.unread.Store(true)
	defer func() {
		if client.unread.Load() {
			c.Response().SetConnectionClose()
		}
	}()
	if c.Method() == fiber.MethodPost && hasFiles(c) && takesFiles.MatchString(strings.TrimPrefix(c.Path(), s.base)) {
		return c.Next()
	}
	if length > maxBody {
		return fiber.ErrRequestEntityTooLarge
	}
	from := &boundedBody{Reader: request.BodyStream(), left: maxBody}
	body, err := io.ReadAll(from)
	if err := from.failure(c, err); err != nil {
		return err
	}
	request.SetBodyRaw(body)
	return c.Next()
}

func hasFiles(c *fiber.Ctx) bool {
	return len(c.Request().Header.MultipartFormBoundary()) > 0 && c.Get(fiber.HeaderContentEncoding) == ""
}

// boundedBody fails once more than so many bytes have come.
type boundedBody struct {
	io.Reader
	left, read int64
	// extend, if set, is called after each stretch.
	extend func()
	err    error
}

func (b *boundedBody) Read(p []byte) (n int, err error) {
	if b.err != nil {
		return 0, b.err
	}
	n, b.err = b.Reader.Read(p)
	if b.extend != nil && (b.read+int64(n))/uploadStretch > b.read/uploadStretch {
		b.extend()
	}
	if b.read += int64(n); b.read > b.left {
		b.err = fiber.ErrRequestEntityTooLarge
	}
	return n, b.err
}

// failure is the answer to a body whose reading has ended with that error. Without one, the request counts as read.
func (b *boundedBody) failure(c *fiber.Ctx, err error) error {
	length := int64(c.Request().Header.ContentLength())
	switch {
	case errors.Is(b.err, os.ErrDeadlineExceeded):
		return fiber.ErrRequestTimeout
	case errors.Is(b.err, errFull), errors.Is(b.err, fiber.ErrRequestEntityTooLarge):
		return b.err
	case errors.Is(err, syscall.ENOSPC):
		return syscall.ENOSPC
	case errors.Is(err, multipart.ErrMessageTooLarge):
		return fiber.ErrRequestEntityTooLarge
	case err != nil, length > b.read:
		return fiber.ErrBadRequest
	}
	connOf(c.Context()).unread.Store(false)
	return nil
}
