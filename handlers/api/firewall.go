package api

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/internal/accounts"
)

// maxValues is far above the largest body, a task with a full checklist. It bounds the memory that decoding takes.
const maxValues = 10_000

// userKey holds the token's user among a request's locals.
type userKey struct{}

// firewall checks, in this order, the token, its rate, its right to write and the body's encoding.
// It comes before routing, so nothing but the OpenAPI document answers without a token.
func (a *API) firewall(c *fiber.Ctx) (err error) {
	ctx, cancel := context.WithTimeout(accounts.WithOrigin(context.Background(), a.cfg.Origin(c)), a.cfg.Timeout)
	defer cancel()
	c.SetUserContext(ctx)
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()

	token, err := a.authenticate(ctx, c)
	if err != nil {
		return err
	}
	if wait := a.limits.take(token.ID, a.cfg.Clock.Now()); wait > 0 {
		c.Set(fiber.HeaderRetryAfter, strconv.Itoa(int(math.Ceil(wait.Seconds()))))
		return errRateLimited
	}
	if token.ReadOnly && !reads(c.Method()) {
		c.Set(fiber.HeaderWWWAuthenticate, `Bearer error="insufficient_scope"`)
		return errReadOnly
	}
	// The body limit counts bytes before decompression.
	if c.Get(fiber.HeaderContentEncoding) != "" {
		return errNotJSON
	}
	if taskID, ok := a.attachesTo(c); ok {
		return a.receive(c, taskID)
	}
	if err := checkBody(c.Request().Body()); err != nil {
		return err
	}
	return c.Next()
}

func reads(method string) bool {
	return method == fiber.MethodGet || method == fiber.MethodHead
}

func (a *API) authenticate(ctx context.Context, c *fiber.Ctx) (*domain.Token, error) {
	scheme, secret, _ := strings.Cut(c.Get(fiber.HeaderAuthorization), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		c.Set(fiber.HeaderWWWAuthenticate, "Bearer")
		return nil, errNoToken
	}
	token, user, err := a.cfg.Accounts.APIUser(ctx, strings.TrimSpace(secret))
	if errors.Is(err, domain.ErrNotFound) {
		c.Set(fiber.HeaderWWWAuthenticate, `Bearer error="invalid_token"`)
		return nil, errNoToken
	}
	c.Locals(userKey{}, user)
	return token, err
}

// checkBody refuses what the decoder would mend without a word, or spend too much on. Bad syntax is left to it.
func checkBody(body []byte) error {
	if !utf8.Valid(body) {
		return errMalformed
	}
	if len(body) <= maxValues {
		return nil
	}
	decoder := json.NewDecoder(bytes.NewReader(body))
	for range maxValues {
		if _, err := decoder.Token(); err != nil {
			return nil
		}
	}
	return fiber.ErrRequestEntityTooLarge
}
