package api

import (
	"context"
	"errors"
	"net/http"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humafiber"
	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/internal/accounts"
	"todolist/internal/store"
	"todolist/internal/tasks"
	"todolist/internal/webhooks"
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
	by  tasks.Caller
	// In a write, these four are within its transaction.
	store    *store.Store
	tasks    *tasks.Service
	accounts *accounts.Service
	webhooks *webhooks.Service
	locale   *locales.Locale
	// id is the path's, if it has one. One that is malformed is 0, which nothing has.
	id int64
	// replayed is set when the answer is that of an earlier request.
	replayed bool
}

func (c *call) use(db *store.Store) {
	c.store, c.tasks, c.accounts = db, c.cfg.Tasks.In(db), c.cfg.Accounts.In(db)
	c.webhooks = c.cfg.Webhooks.In(db)
}

// read begins a reading of the data as it is now.
func (c *call) read() (*tasks.Reader, error) {
	return c.tasks.Read(c.ctx, c.by, nil)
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
	describeFiles(&declared)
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
		} else if errors.Is(err, errSent) {
			err = nil
		} else {
			err = r.Refuse(c.c, err)
		}
		return &struct{ Status int }{c.c.Response().StatusCode()}, err
	})
}

func (a *API) newCall(ctx context.Context, fc *fiber.Ctx) *call {
	c := &call{API: a, c: fc, ctx: ctx, locale: localeOf(fc)}
	c.use(a.cfg.Store)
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
	defer c.use(c.cfg.Store)
	err = c.cfg.Store.InTx(c.ctx, func(tx *store.Store) (err error) {
		c.use(tx)
		c.by = tasks.Caller{User: c.by.User}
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
