package handlers

import (
	"context"
	"net/url"

	"todolist/domain"
	"todolist/views"
	"todolist/views/route"
)

func webhookList(r *request) error {
	hooks, err := r.Webhooks.Webhooks(r.ctx, r.user())
	if err != nil {
		return err
	}
	return r.show(views.WebhooksPage(r.viewer(), hooks))
}

// subjectWebhook is the one that the path names.
func (r *request) subjectWebhook() (*domain.Webhook, error) {
	id, err := r.id()
	if err != nil {
		return nil, err
	}
	return r.Webhooks.Webhook(r.ctx, r.user(), id)
}

func webhookPage(r *request) error {
	hook, err := r.subjectWebhook()
	if err != nil {
		return err
	}
	deliveries, err := r.Webhooks.Deliveries(r.ctx, hook)
	if err != nil {
		return err
	}
	var fresh *views.Flash
	if flash := r.takeFlash(); flash != nil && flash.Link != "" {
		fresh, r.flash = flash, &views.Flash{Key: "flash.saved"}
	}
	return r.show(views.WebhookPage(r.viewer(), hook, deliveries, fresh))
}

func webhookCreateForm(r *request) error {
	if !r.form.Returned {
		r.form.Values = url.Values{views.WebhookGroup.Name(domain.FieldList): {r.c.Query(route.ListParam)}}
	}
	return r.show(views.WebhookFormPage(r.viewer(), r.form, nil))
}

func (r *request) webhookSettings() domain.WebhookSettings {
	fields := r.form.Group(views.WebhookGroup)
	settings := domain.WebhookSettings{URL: fields[domain.FieldURL], Format: domain.WebhookFormat(fields[domain.FieldFormat])}
	for _, chosen := range r.form.Values[views.WebhookGroup.Name(domain.FieldEvents)] {
		settings.Types = append(settings.Types, domain.WebhookType(chosen))
	}
	return settings
}

func webhookCreate(r *request) error {
	list := r.value(views.WebhookGroup.Name(domain.FieldList))
	listID, ok := route.ParseID(list)
	if !ok && list != "" {
		return domain.Invalid{domain.FieldList: {Code: domain.NotYourList}}
	}
	hook, secret, err := r.Webhooks.Create(r.ctx, r.user(), listID, r.webhookSettings())
	if err != nil {
		return err
	}
	if hook.Format == domain.WebhookSlack { // Chat services check no signature.
		return r.redirect(route.Webhook.Path(hook.ID), &views.Flash{Key: "flash.saved"})
	}
	return r.showWebhookSecret(hook.ID, secret)
}

func (r *request) showWebhookSecret(id int64, secret string) error {
	return r.loadPage(route.Webhook.Path(id), &views.Flash{Key: "webhooks.copy", Link: secret})
}

func webhookEditForm(r *request) error {
	hook, err := r.subjectWebhook()
	if err != nil {
		return err
	}
	if !r.form.Returned {
		r.form.Values = views.WebhookValues(hook)
	}
	return r.show(views.WebhookFormPage(r.viewer(), r.form, hook))
}

func webhookEdit(r *request) error {
	return r.onWebhook("flash.saved", func(id int64) error { return r.Webhooks.Change(r.ctx, r.user(), id, r.webhookSettings()) })
}

func webhookPause(r *request) error {
	return r.onWebhook("flash.saved", func(id int64) error {
		return r.Webhooks.SetPaused(r.ctx, r.user(), id, r.value(views.PausedName) == "true")
	})
}

func webhookTest(r *request) error {
	return r.onWebhook("webhooks.sending", func(id int64) error {
		_, err := r.Webhooks.Test(r.ctx, r.user(), id)
		return err
	})
}

// onWebhook changes the path's webhook, and goes to its page.
func (r *request) onWebhook(flashKey string, change func(id int64) error) error {
	id, err := r.id()
	if err == nil {
		err = change(id)
	}
	if err != nil {
		return err
	}
	return r.redirect(route.Webhook.Path(id), &views.Flash{Key: flashKey})
}

func webhookSecretForm(r *request) error {
	hook, err := r.subjectWebhook()
	if err != nil {
		return err
	}
	return r.show(views.WebhookSecretPage(r.viewer(), r.form, hook))
}

func webhookSecret(r *request) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	secret, err := r.Webhooks.ReplaceSecret(r.ctx, r.user(), id)
	if err != nil {
		return err
	}
	return r.showWebhookSecret(id, secret)
}

func webhookDeleteForm(r *request) error {
	hook, err := r.subjectWebhook()
	if err != nil {
		return err
	}
	return r.show(views.WebhookDeletePage(r.viewer(), r.form, hook))
}

func webhookDelete(r *request) error {
	id, err := r.id()
	if err == nil {
		err = r.Webhooks.Delete(r.ctx, r.user(), id)
	}
	if err != nil {
		return err
	}
	return r.redirect(route.Webhooks.Path(), &views.Flash{Key: "webhooks.deleted"})
}

func deliveryResend(r *request) error { return r.onDelivery("webhooks.sending", r.Webhooks.Resend) }

func deliverySkip(r *request) error { return r.onDelivery("flash.saved", r.Webhooks.Skip) }

func (r *request) onDelivery(flashKey string, change func(context.Context, *domain.User, int64) (*domain.Delivery, error)) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	delivery, err := change(r.ctx, r.user(), id)
	if err != nil {
		return err
	}
	return r.redirect(route.Webhook.Path(delivery.WebhookID), &views.Flash{Key: flashKey})
}
