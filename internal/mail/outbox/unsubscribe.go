package outbox

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"todolist/domain"
	"todolist/internal/accounts/sign"
	"todolist/internal/store"
)

const unsubscribePurpose = "unsubscribe"

// unsubscribeToken names a user and a kind of mail. Its signature also covers their address, so a mailbox
// that is no longer theirs cannot use it.
func (o *Outbox) unsubscribeToken(user *domain.User, kind domain.MailKind) string {
	subject := fmt.Sprint(user.ID, ".", kind)
	return subject + "." + o.Signer.MAC(unsubscribePurpose, subject+" "+user.Email)
}

// Subscription returns what an unsubscribe link is about, or [domain.ErrDeadLink].
func (o *Outbox) Subscription(ctx context.Context, token string) (domain.Subscription, error) {
	digits, rest, _ := strings.Cut(token, ".")
	kind, _, _ := strings.Cut(rest, ".")
	id, _ := strconv.ParseInt(digits, 10, 64) // What is not a number names no user.
	team, err := o.Store.Team(ctx)
	if err != nil {
		return domain.Subscription{}, err
	}
	found := domain.Subscription{User: team.User(id), Kind: domain.MailKind(kind)}
	if found.User == nil || !sign.Equal(token, o.unsubscribeToken(found.User, found.Kind)) {
		return domain.Subscription{}, domain.ErrDeadLink
	}
	return found, nil
}

// Unsubscribe stops the mail that the link is about. Doing it again changes nothing.
func (o *Outbox) Unsubscribe(ctx context.Context, token string) (domain.Subscription, error) {
	// It is read first without the lock, so that a stranger holds no one up.
	found, err := o.Subscription(ctx, token)
	if err != nil || !found.Active() {
		return found, err
	}
	err = o.Store.WithTeamLock(ctx, func(tx *store.Store) error {
		if found.User, err = tx.User(ctx, found.User.ID); err != nil {
			return err
		}
		found.User.MailTopics = slices.DeleteFunc(slices.Clone(domain.Topics), func(topic domain.Topic) bool {
			return !found.User.WantsMail(topic) || found.Covers(topic)
		})
		return tx.UpdateMailTopics(ctx, found.User)
	})
	return found, err
}
