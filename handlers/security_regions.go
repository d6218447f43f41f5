package handlers

import (
	"context"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/a-h/templ"

	"todolist/domain"
	"todolist/views"
	"todolist/views/route"
)

// showsAccounts reports whether a data-live key names a region that shows sessions or the audit log.
func showsAccounts(key string) bool {
	name, _, _ := strings.Cut(key, " ")
	return slices.Contains([]views.Region{views.SecurityRegion, views.UserSecurityRegion, views.AuditRegion}, views.Region(name))
}

// renderAccounts keeps its renderings out of the round's memo: they change without a round, and depend on the
// session. It reads again when the stream is told of a change to accounts, and each minute for the times of visits.
func (w *watcher) renderAccounts(ctx context.Context, v *views.Viewer, key string) (rendering, error) {
	if minute := v.Now.Truncate(time.Minute); w.accounts == nil || !minute.Equal(w.accountsMinute) {
		w.accounts, w.accountsMinute = map[string]rendering{}, minute
	}
	if rendered, known := w.accounts[key]; known {
		return rendered, nil
	}
	component, err := w.accountsRegion(ctx, v, key)
	if err != nil {
		return rendering{}, unless(domain.ErrForbidden, unless(domain.ErrNotFound, err))
	}
	w.accounts[key], err = renderRegion(ctx, key, component)
	return w.accounts[key], err
}

func (w *watcher) accountsRegion(ctx context.Context, v *views.Viewer, key string) (templ.Component, error) {
	name, address, _ := strings.Cut(key, " ")
	switch views.Region(name) {
	case views.SecurityRegion:
		own, err := w.Accounts.Security(ctx, v.User, v.User.ID)
		return views.OwnSecurity(v, own, w.session.ID, w.Accounts.OffersPasskeys()), err
	case views.UserSecurityRegion:
		id, _ := route.UserSecurity.ID(address)
		theirs, err := w.Accounts.Security(ctx, v.User, id)
		return views.UserSecurity(v, theirs, w.session.ID), err
	}
	_, rawQuery, _ := strings.Cut(address, "?")
	params, _ := url.ParseQuery(rawQuery) // It keeps the parameters that it can read.
	page, err := w.Accounts.Audit(ctx, v.User, route.ParseAudit(params))
	return views.Audit(v, page), err
}
