package handlers

import (
	"errors"

	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/views"
)

// unsubscribeForm changes nothing, since mail filters follow links.
func unsubscribeForm(r *request) error {
	subscription, err := r.Outbox.Subscription(r.ctx, r.c.Params("token"))
	return r.showSubscription(subscription, err)
}

// unsubscribe answers the form and RFC 8058's one-click POST alike. That RFC forbids a redirect.
func unsubscribe(r *request) error {
	subscription, err := r.Outbox.Unsubscribe(r.ctx, r.c.Params("token"))
	return r.showSubscription(subscription, err)
}

func (r *request) showSubscription(subscription domain.Subscription, err error) error {
	if errors.Is(err, domain.ErrDeadLink) {
		r.c.Status(fiber.StatusNotFound)
		return r.showAlone(views.DeadUnsubscribePage(r.viewer()))
	}
	if err != nil {
		return err
	}
	return r.showAlone(views.UnsubscribePage(r.viewer(), r.form, r.c.Params("token"), subscription))
}
