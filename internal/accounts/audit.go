package accounts

import (
	"context"
	"fmt"
	"time"

	"todolist/domain"
	"todolist/internal/store"
)

type originKey struct{}

// WithOrigin tells the use cases where a request comes from, for throttling, sessions and the audit log.
// Without it they take it for a command.
func WithOrigin(ctx context.Context, origin domain.Origin) context.Context {
	return context.WithValue(ctx, originKey{}, origin)
}

func originOf(ctx context.Context) domain.Origin {
	if origin, ok := ctx.Value(originKey{}).(domain.Origin); ok {
		return origin
	}
	return domain.Origin{Via: domain.ViaCommand}
}

// happening is an audit entry as a use case knows it. Either user may be nil.
type happening struct {
	event       domain.AuditEvent
	by, to      *domain.User
	was, detail string
}

func (s *Service) entry(ctx context.Context, h happening) domain.AuditEntry {
	origin := originOf(ctx)
	entry := domain.AuditEntry{At: s.now(), Event: h.event, Was: h.was, Detail: h.detail, Via: origin.Via, Address: origin.Address()}
	// A command can act as any user, who is then not the one acting.
	if h.by != nil && origin.Via != domain.ViaCommand {
		entry.Actor = h.by.Username
	}
	if h.to != nil {
		entry.Subject = h.to.Username
	}
	return entry
}

// record writes to the audit log, in the transaction of the change.
func (s *Service) record(ctx context.Context, tx *store.Store, h happening) error {
	return tx.InsertAudit(ctx, s.entry(ctx, h), "")
}

// recordFailure is record for what strangers can cause. Like failures within a minute share an entry. Once an
// hour has [domain.FailuresPerHour] entries, the rest of it gets one for each event and account, with no address.
func (s *Service) recordFailure(ctx context.Context, tx *store.Store, event domain.AuditEvent, subject *domain.User) error {
	entry, span := s.entry(ctx, happening{event: event, to: subject}), time.Minute
	n, err := tx.CountFolded(ctx, entry.At.Truncate(time.Hour))
	if err != nil {
		return err
	}
	if n >= domain.FailuresPerHour {
		entry.Address, span = "", time.Hour
	}
	return tx.InsertAudit(ctx, entry, fmt.Sprint(entry.At.Truncate(span).Unix(), " ", event, " ", entry.Address, " ", entry.Subject))
}

// Audit reads a page of the audit log.
func (s *Service) Audit(ctx context.Context, actor *domain.User, query domain.AuditQuery) (domain.AuditPage, error) {
	if err := require(domain.Can(actor, domain.AuditView, &query)); err != nil {
		return domain.AuditPage{}, err
	}
	return s.store.Audit(ctx, query)
}

// Record writes to the audit log for another package's use case, in the transaction of its change.
func (s *Service) Record(ctx context.Context, tx *store.Store, event domain.AuditEvent, by, to *domain.User, detail string) error {
	return s.record(ctx, tx, happening{event: event, by: by, to: to, detail: detail})
}
