package handlers

import (
	"context"
	"errors"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/a-h/templ"

	"todolist/domain"
	"todolist/internal/live"
	"todolist/internal/tasks"
	"todolist/views"
	"todolist/views/route"
)

// region returns the component that a data-live key names, as the viewer may see it, and the topics that it shows.
// A key that is unknown or not the viewer's to ask for is not found, or forbidden.
func (w *watcher) region(ctx context.Context, reader *tasks.Reader, v *views.Viewer, key string) (templ.Component, []string, error) {
	name, address, _ := strings.Cut(key, " ")
	_, rawQuery, _ := strings.Cut(address, "?")
	params, _ := url.ParseQuery(rawQuery) // It keeps the parameters that it can read.
	query := route.ParseQuery(params)
	place, _ := route.ParsePlace(address)
	lists, own, security := v.Team.ListsFor(v.User, domain.ListView), live.User(v.User), []string{live.Security}
	switch views.Region(name) {
	case views.MenuRegion:
		counts, err := reader.Counts(ctx)
		return views.Sidebar(v, views.Menu{Section: address, Counts: counts}), append(live.Counts(lists...), own), err
	case views.ListRegion:
		// A search also shows what it finds in other lists.
		if list, err := reader.List(place.Query.ListID); err == nil && place.Query.Search == "" {
			lists = []*domain.List{list}
		}
		if place.Query.View == domain.ViewInbox {
			break
		}
		firstWeekday, _ := strconv.Atoi(params.Get(views.WeekdayName))
		list, err := readList(ctx, reader, place, time.Weekday(min(max(firstWeekday, 0), 6)))
		list.Gone = err != nil
		return views.TaskList(v, list), append(live.Tasks(lists...), own), unless(domain.ErrNotFound, err)
	case views.DetailRegion, views.HistoryRegion:
		// A task that is gone, or out of sight, is shown in the same way, and may come back in any list.
		task, err := reader.Task(ctx, place.TaskID)
		if err == nil {
			lists = []*domain.List{task.List}
		}
		component, paneErr := paneRegion(ctx, reader, v, views.Region(name), place, task)
		return component, append(live.Tasks(lists...), own), errors.Join(unless(domain.ErrNotFound, err), paneErr)
	case views.InboxRegion:
		place.Query.View = domain.ViewInbox
		list, err := readList(ctx, reader, place, 0)
		return views.InboxBeside(v, list), append(live.Tasks(lists...), own), err
	case views.ListsRegion:
		counts, err := reader.Counts(ctx)
		return views.Lists(v, counts), live.Counts(lists...), err
	case views.LabelsRegion:
		labels, err := reader.Labels(ctx)
		return views.Labels(v, labels), live.Counts(lists...), err
	case views.TokensRegion:
		tokens, err := w.Accounts.Tokens(ctx, v.User)
		return views.Tokens(v, tokens), []string{own}, err
	case views.PushRegion:
		devices, err := w.Accounts.Devices(ctx, v.User)
		return views.PushSettings(v, views.Devices{All: devices, SessionID: w.session.ID, Offered: w.Accounts.OffersPush()}), []string{own}, err
	case views.UploadRegion:
		upload, err := reader.Upload(ctx)
		return views.UploadStatus(v, upload), []string{own}, err
	case views.ImportsRegion:
		imports, err := reader.Imports(ctx)
		return views.PastImports(v, imports), []string{own}, err
	case views.UsersRegion:
		directory, err := w.Accounts.Directory(ctx, v.User, query.Search, query.Page)
		return views.UserList(v, directory), []string{live.Mail}, err
	case views.SecurityRegion:
		mine, err := w.Accounts.Security(ctx, v.User, v.User.ID)
		return views.OwnSecurity(v, mine, w.session.ID, w.Accounts.OffersPasskeys()), security, err
	case views.UserSecurityRegion:
		id, _ := route.UserSecurity.ID(address)
		theirs, err := w.Accounts.Security(ctx, v.User, id)
		return views.UserSecurity(v, theirs, w.session.ID), security, err
	case views.WebhooksRegion:
		hooks, err := w.Webhooks.Webhooks(ctx, v.User)
		return views.Webhooks(v, hooks), []string{live.Webhooks}, err
	case views.WebhookRegion:
		id, _ := route.Webhook.ID(address)
		var deliveries []*domain.Delivery
		hook, err := w.Webhooks.Webhook(ctx, v.User, id)
		if err == nil {
			deliveries, err = w.Webhooks.Deliveries(ctx, hook)
		}
		return views.Webhook(v, id, hook, deliveries), []string{live.Webhooks}, unless(domain.ErrNotFound, err)
	case views.AuditRegion:
		page, err := w.Accounts.Audit(ctx, v.User, route.ParseAudit(params))
		return views.Audit(v, page), security, err
	}
	return nil, nil, domain.ErrNotFound
}

// showsSession reports whether a region marks the viewer's own session, and so differs between their browsers.
func showsSession(key string) bool {
	name, _, _ := strings.Cut(key, " ")
	return slices.Contains([]views.Region{views.SecurityRegion, views.UserSecurityRegion, views.PushRegion}, views.Region(name))
}

func paneRegion(ctx context.Context, reader *tasks.Reader, v *views.Viewer, name views.Region, place route.Place, task *domain.Task) (_ templ.Component, err error) {
	if name == views.HistoryRegion {
		var history domain.History
		if task != nil {
			history, err = reader.History(ctx, task, place.PanePage)
		}
		return views.TaskHistory(v, place, task, history), err
	}
	detail := views.Detail{Place: place}
	if task != nil {
		detail, err = readDetail(ctx, reader, place, task)
	}
	return views.TaskDetail(v, detail), err
}

// unless returns err, or nil if it is the one expected.
func unless(expected, err error) error {
	if errors.Is(err, expected) {
		return nil
	}
	return err
}
