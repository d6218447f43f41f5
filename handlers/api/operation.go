package api

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"net/http"
	"strings"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humafiber"
	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/internal/service"
	"todolist/views/locales"
	"todolist/views/route"
)

const (
	keyHeader      = "Idempotency-Key"
	replayedHeader = "Idempotency-Replayed"
	maxKey         = 255
)

// registry is where operations are declared.
type registry struct {
	*API
	huma huma.API
}

// operation is one method on one path. It says what the document cannot learn from the types.
type operation struct {
	id, method, path, summary string
	status                    int
}

// none is the input of an operation that takes nothing, and the output of one that gives nothing.
type none struct{}

// resource is a representation that has an address and an ETag.
type resource interface{ address() string }

// secretive is a representation with a part that must not be stored.
type secretive interface{ withoutSecret() any }

// guarded is a representation that its user can lose the right to. A replay asks again.
type guarded interface{ checkVisible(c *call) error }

// call is one request on its way through an operation.
type call struct {
	*API
	c   *fiber.Ctx
	ctx context.Context
	by  service.Caller
	// svc is what to read through. In a write it is tx, which a read lacks.
	svc    *service.Service
	tx     service.Tx
	locale *locales.Locale
	// id is the path's, if it has one. One that is malformed is 0, which nothing has.
	id int64
	// replayed is set when the answer is that of an earlier request.
	replayed bool
}

// read begins a reading of the data as it is now.
func (c *call) read() (*service.Reader, error) {
	return c.svc.Read(c.ctx, c.by, nil)
}

// answer is all of a successful response that a replay gives again.
type answer struct {
	ETag     string
	Location string
	Body     []byte
}

// register adds an operation. Huma routes to it and reads its input; all that follows is the same for each.
func register[In, Out any](r registry, op operation, handle func(*call, *In) (Out, error)) {
	type fiberKey struct{}
	declared := document[Out](r.huma.OpenAPI().Components.Schemas, op)
	declared.Middlewares = huma.Middlewares{func(ctx huma.Context, next func(huma.Context)) {
		next(huma.WithValue(ctx, fiberKey{}, humafiber.Unwrap(ctx)))
	}}
	huma.Register(r.huma, declared, func(ctx context.Context, in *In) (*struct{ Status int }, error) {
		c := r.newCall(ctx, ctx.Value(fiberKey{}).(*fiber.Ctx))
		given, err := c.run(func() (any, error) { return handle(c, in) })
		if err == nil && c.replayed {
			err = checkReplay[Out](c, given)
		}
		if err == nil {
			c.send(op.status, given)
		} else {
			err = r.Refuse(c.c, err)
		}
		return &struct{ Status int }{c.c.Response().StatusCode()}, err
	})
}

func (a *API) newCall(ctx context.Context, fc *fiber.Ctx) *call {
	c := &call{API: a, c: fc, ctx: ctx, svc: a.cfg.Service, locale: localeOf(fc)}
	c.by.User = fc.Locals(userKey{}).(*domain.User)
	if id, ok := route.ParseID(fc.Params("id")); ok {
		c.id = id
	}
	return c
}

// run gives a write one transaction, which holds its preconditions, its change, its answer and its receipt.
func (c *call) run(handle func() (any, error)) (given answer, err error) {
	if reads(c.c.Method()) {
		out, err := handle()
		if err == nil {
			err = c.ifMatch(out)
		}
		if err != nil {
			return given, err
		}
		return c.represent(out)
	}
	key := c.c.Get(keyHeader)
	if len(key) > maxKey {
		return given, domain.Invalid{fieldKey: {Code: domain.TooLong, Limit: maxKey}}
	}
	err = c.cfg.Service.Atomically(c.ctx, func(tx service.Tx) (err error) {
		c.tx, c.svc, c.by = tx, tx.Service, service.Caller{User: c.by.User}
		if key != "" && c.c.Method() == http.MethodPost {
			given, err = c.once(key, handle)
			return err
		}
		out, err := handle()
		if err == nil {
			given, err = c.represent(out)
		}
		return err
	})
	return given, err
}

// once answers as the first request with that key was answered.
func (c *call) once(key string, handle func() (any, error)) (given answer, err error) {
	fingerprint := sha256.Sum256(fmt.Appendf(nil, "%s\n%s", strings.TrimPrefix(c.c.Path(), c.path("")), c.c.Request().Body()))
	request := domain.Receipt{UserID: c.by.User.ID, Key: key, Fingerprint: fingerprint[:]}
	earlier, err := c.tx.Once(c.ctx, request, func() ([]byte, error) {
		out, err := handle()
		if err != nil {
			return nil, err
		}
		given, err = c.represent(out)
		kept := given
		if secret, has := out.(secretive); has && err == nil {
			kept, err = c.represent(secret.withoutSecret())
		}
		if err != nil {
			return nil, err
		}
		return json.Marshal(kept)
	})
	if err != nil || earlier == nil {
		return given, err
	}
	c.replayed = true
	err = json.Unmarshal(earlier, &given)
	return given, err
}

// checkReplay refuses to give again what the user may no longer see.
func checkReplay[Out any](c *call, given answer) error {
	var out Out
	if err := json.Unmarshal(given.Body, &out); err != nil {
		return err
	}
	subject, ok := any(out).(guarded)
	if !ok {
		return fmt.Errorf("a %T is replayed, and so needs checkVisible", out)
	}
	c.svc = c.cfg.Service // The transaction has ended.
	return subject.checkVisible(c)
}

func (c *call) represent(out any) (given answer, err error) {
	if _, empty := out.(none); empty {
		return given, nil
	}
	if given.Body, err = encode(out); err != nil {
		return given, err
	}
	if single, ok := out.(resource); ok {
		given.Location = c.path(single.address())
		given.ETag, err = etagOf(single)
	}
	return given, err
}

func (c *call) send(status int, given answer) {
	c.c.Status(status)
	if c.replayed {
		c.c.Set(replayedHeader, "true")
	}
	if given.ETag != "" {
		c.c.Set(fiber.HeaderETag, given.ETag)
	}
	if status == http.StatusCreated {
		c.c.Location(given.Location)
	}
	if reads(c.c.Method()) && listed(c.c.Get(fiber.HeaderIfNoneMatch), given.ETag, true) {
		c.c.Status(http.StatusNotModified)
	} else if given.Body != nil {
		c.c.Type("json").Response().SetBody(given.Body)
	}
}
