package browser

import (
	"context"
	"net/url"
	"slices"
	"testing"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

// Site is a server of the test's own, which browsers reach through a proxy.
type Site struct {
	*apptest.Server
	Proxy *Proxy
	// Admin and Member are the accounts that [NewSite] makes.
	Admin, Member *domain.User
	t             testing.TB
}

// NewSite starts a server with two accounts and no task.
func NewSite(t testing.TB) *Site {
	t.Helper()
	s := NewEmptySite(t)
	s.Admin, s.Member = s.AddUser("admin", domain.RoleAdmin), s.AddUser("member", domain.RoleUser)
	return s
}

// NewEmptySite starts a server with no account.
func NewEmptySite(t testing.TB) *Site {
	t.Helper()
	chromium(t)
	proxy := newProxy(t)
	server := apptest.New(t, apptest.Options{BaseURL: proxy.URL})
	proxy.start(apptest.Must(url.Parse(server.URL))(t))
	return &Site{Server: server, Proxy: proxy, t: t}
}

// AddTasks creates tasks that are listed in the order given, and returns their ids in that order.
func (s *Site) AddTasks(owner *domain.User, titles ...string) []int64 {
	s.t.Helper()
	ids := make([]int64, len(titles))
	for i, title := range slices.Backward(titles) {
		ids[i] = s.AddTask(owner, title)
	}
	return ids
}

// Open starts a browser with cookies and storage of its own, and loads a path.
// It is signed in as the user, or signed out if that is nil.
func (s *Site) Open(user *domain.User, path string, options ...Option) *Tab {
	s.t.Helper()
	tab := s.newTab(chromium(s.t), options, chromedp.WithNewBrowserContext())
	if user != nil {
		for _, cookie := range s.SignIn(user.Username).HTTP.Jar.Cookies(apptest.Must(url.Parse(s.URL))(s.t)) {
			call(tab, network.SetCookie, network.SetCookieParams{Name: cookie.Name, Value: cookie.Value, URL: s.Proxy.URL, HTTPOnly: new(true)})
		}
	}
	tab.Go(path)
	return tab
}

func (s *Site) newTab(parent context.Context, options []Option, where ...chromedp.ContextOption) *Tab {
	s.t.Helper()
	ctx, closeTab := chromedp.NewContext(parent, where...)
	s.t.Cleanup(closeTab)
	apptest.Check(s.t, chromedp.Do(ctx))
	tab := &Tab{t: s.t, site: s, ctx: ctx, options: options, scripted: true}
	tab.watchConsole()
	tab.Set(slices.Concat([]Option{asDesktop}, options)...)
	return tab
}
