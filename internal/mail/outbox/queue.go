package outbox

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"todolist/domain"
	"todolist/internal/job"
	"todolist/internal/store"
)

const (
	// lease keeps other servers off a message being sent, so it is tried again this soon after its sender is killed.
	// A push ends well within it, and the sender of mail renews it for as long as that takes.
	lease = 45 * time.Second
	// recordTimeout bounds the writing of an attempt's outcome.
	recordTimeout = 5 * time.Second
	// pollInterval is how often the outbox is looked at.
	pollInterval = time.Second
)

// delivery is one attempt at a message that has been leased. Its error is the database's.
type delivery struct {
	id      int64
	attempt func(context.Context) error
}

// drain tries every message that claim gives, and returns once none is being sent. One that takes longer than
// headStart goes on beside the next. Claim is to skip those being sent here, whose leases may have run out while
// the database was away, and to fail with [domain.ErrNotFound] when it has no message or no room.
func (o *Outbox) drain(ctx context.Context, headStart time.Duration, claim func(context.Context, store.Claim) (delivery, error)) error {
	sending, finished := map[int64]bool{}, make(chan int64)
	for {
		now, wait := o.Clock.Now(), pollInterval
		next, err := claim(ctx, store.Claim{Now: now, LeaseEnd: now.Add(lease), Except: slices.Collect(maps.Keys(sending))})
		if err == nil {
			sending[next.id], wait = true, headStart
			go func() {
				o.attemptOrLog(ctx, next)
				finished <- next.id
			}()
		} else if len(sending) == 0 {
			if errors.Is(err, domain.ErrNotFound) {
				return nil
			}
			return err
		}
		select {
		case id := <-finished:
			delete(sending, id)
		case <-time.After(wait):
		}
	}
}

// attemptOrLog leaves a message that it cannot work on to the end of its lease.
func (o *Outbox) attemptOrLog(ctx context.Context, d delivery) {
	if err := job.CatchPanic(ctx, d.attempt); err != nil && ctx.Err() == nil {
		o.Log.Error("cannot work on the outbox", "message", d.id, "error", err)
	}
}
