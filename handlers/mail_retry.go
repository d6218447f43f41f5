package handlers

import (
	"todolist/views"
	"todolist/views/route"
)

func mailRetryAll(r *request) error {
	n, err := r.Accounts.RetryAllMail(r.ctx, r.user())
	if err != nil {
		return err
	}
	return r.backToUsers("flash.mail_retried", n)
}

func mailRetry(r *request) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	n, err := r.Accounts.RetryMail(r.ctx, r.user(), id)
	if err != nil {
		return err
	}
	return r.backToUsers("flash.mail_retried", n)
}

func mailDiscard(r *request) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	n, err := r.Accounts.DiscardMail(r.ctx, r.user(), id)
	if err != nil {
		return err
	}
	return r.backToUsers("flash.mail_discarded", n)
}

// backToUsers returns to the search and the page that the form was on, and says how many messages it changed.
func (r *request) backToUsers(key string, n int) error {
	flash := &views.Flash{Key: key, Count: n}
	if n == 0 {
		flash.Key = "flash.unchanged"
	}
	return r.redirect(route.Paged(route.Users, r.search(), r.page()), flash)
}
