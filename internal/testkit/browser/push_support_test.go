package browser

import (
	"context"
	"fmt"
	"net/url"
	"testing"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/serviceworker"
	"github.com/chromedp/chromedp"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/pushtest"
)

// pushBase is the base URL's path in these tests.
const (
	pushBase   = "/todo"
	devicePath = pushBase + "/account/device"
)

// pushSite is a site that can reach a push service.
type pushSite struct {
	*Site
	service *pushtest.Service
}

func newPushSite(t *testing.T) *pushSite {
	t.Helper()
	chromium(t)
	service, proxy := pushtest.Start(t), newProxy(t)
	server := apptest.New(t, apptest.Options{BaseURL: proxy.URL + pushBase, Configure: func(cfg *app.Config) { cfg.Outbound = service.Outbound() }})
	proxy.start(&url.URL{Scheme: "http", Host: apptest.Must(url.Parse(server.URL))(t).Host})
	site := &Site{Server: server, Proxy: proxy, t: t}
	site.Admin, site.Member = site.AddUser("admin", domain.RoleAdmin), site.AddUser("member", domain.RoleUser)
	return &pushSite{site, service}
}

func (s *pushSite) key() string { return apptest.Must(s.Accounts.PushKey(s.t.Context()))(s.t) }

// addDevice turns push on in another of the member's browsers.
func (s *pushSite) addDevice() *pushtest.Subscriber {
	subscriber := s.service.Subscribe(s.key())
	s.SignIn("member").Post("/account/device/push", subscriber.Fields()...).Follow()
	return subscriber
}

// beforeEachPage runs a script before the page's own.
func beforeEachPage(script string) Option {
	return func(tab *Tab) {
		call(tab, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: script})
	}
}

// subscribingAs replaces the browser's push service, which is its maker's, with the test's own. It also replaces the
// question that the browser would ask. The test sets localStorage's "answer" and "broken" to change what they do.
func subscribingAs(subscriber *pushtest.Subscriber, serverKey string) Option {
	return beforeEachPage(fmt.Sprintf(`{
		const [endpoint, p256dh, auth, serverKey] = %s;
		const subscription = { endpoint, toJSON: () => ({ endpoint, keys: { p256dh, auth } }), unsubscribe: async () => delete localStorage.subscribed };
		Object.defineProperty(Notification, "permission", { get: () => localStorage.permission ?? "default" });
		Notification.requestPermission = async () => (localStorage.permission = localStorage.answer ?? "granted");
		PushManager.prototype.getSubscription = async () => (localStorage.subscribed ? subscription : null);
		PushManager.prototype.subscribe = async ({ userVisibleOnly, applicationServerKey }) => {
			if (localStorage.broken || !userVisibleOnly || applicationServerKey !== serverKey) throw new DOMException("", "AbortError");
			localStorage.subscribed = "yes";
			return subscription;
		};
	}`, literal([]string{subscriber.Endpoint, subscriber.PublicKey, subscriber.AuthSecret, serverKey})))
}

// pushWorker is a site's service worker, with what it has asked of the device.
type pushWorker struct {
	*Tab
	page         *Tab
	registration serviceworker.RegistrationID
}

// watchDevice notes the worker's requests to the device. A full Chromium also shows the notifications, and they are
// then read back from it. The headless shell has no notifications, and neither lets a script's tap focus a window.
const watchDevice = `{
	const { registration } = self, asked = [];
	if (Notification.permission !== "granted") {
		registration.showNotification = async (title, options) => asked.push({ title, ...options, close() { this.closed = true; } });
		registration.getNotifications = async () => asked.filter((n) => !n.closed);
	}
	self.navigator.setAppBadge = async (count) => (self.badge = count);
	WindowClient.prototype.focus = async function () { self.focused = true; return this; };
	self.clients.openWindow = async (path) => (self.opened = path);
	self.tap = async () => {
		const [notification] = await registration.getNotifications();
		await new Promise((waitUntil) => dispatchEvent(Object.assign(new Event("notificationclick"), { notification, waitUntil })));
	};
}`

func (tab *Tab) pushWorker() *pushWorker {
	tab.t.Helper()
	tab.Expect("navigator.serviceWorker.controller?.state", "activated")
	own := chromedp.FromContext(tab.ctx).BrowserContextID
	apptest.Must(chromedp.CallBrowser(tab.ctx, cdpbrowser.SetPermission, cdpbrowser.SetPermissionParams{
		Permission: &cdpbrowser.PermissionDescriptor{Name: "notifications"}, Setting: cdpbrowser.PermissionSettingGranted, BrowserContextID: own,
	}))(tab.t)

	w := &pushWorker{page: tab}
	waiting, stop := context.WithTimeout(tab.ctx, patience)
	defer stop()
	versions := chromedp.Events(waiting, serviceworker.WorkerVersionUpdated)
	call(tab, serviceworker.Enable, cdp.Empty{})
	for update, err := range versions {
		apptest.Check(tab.t, err)
		for _, version := range update.Versions {
			if version.TargetID != "" {
				ctx, detach := chromedp.NewContext(tab.ctx, chromedp.WithTargetID(version.TargetID), chromedp.WithDetachOnCancel())
				tab.t.Cleanup(detach)
				apptest.Check(tab.t, chromedp.Do(ctx))
				w.Tab, w.registration = &Tab{t: tab.t, site: tab.site, ctx: ctx}, version.RegistrationID
				Eval[any](w.Tab, watchDevice+"; 0")
				return w
			}
		}
	}
	tab.t.Fatal("the service worker is not running")
	return nil
}

// deliver waits for a subscriber's nth message, and hands it to the worker as its push service would.
func (w *pushWorker) deliver(subscriber *pushtest.Subscriber, n int) {
	w.t.Helper()
	apptest.Eventually(w.t, "the push has come", func() bool { return len(subscriber.Messages()) >= n })
	call(w.page, serviceworker.DeliverPushMessage, serviceworker.DeliverPushMessageParams{
		Origin: w.site.Proxy.URL, RegistrationID: w.registration, Data: subscriber.Messages()[n-1].Payload,
	})
}

// expectShown waits until the notifications have these titles, texts and paths.
func (w *pushWorker) expectShown(notifications ...[3]string) {
	w.t.Helper()
	w.await(func() error {
		got, err := evaluate[string](w.Tab, "registration.getNotifications().then((all) => JSON.stringify(all.map((n) => [n.title, n.body, n.data.path])))")
		if want := literal(append([][3]string{}, notifications...)); err == nil && got != want {
			err = fmt.Errorf("the notifications are %s, want %s", got, want)
		}
		return err
	})
}
