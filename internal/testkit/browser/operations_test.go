package browser

import (
	"net/url"
	"testing"

	"todolist/domain"
	"todolist/handlers"
	"todolist/internal/app"
	"todolist/internal/testkit/apptest"
)

// configuredSite has a member and a base path, which may be empty.
func configuredSite(t *testing.T, path string, configure func(*app.Config)) *Site {
	t.Parallel()
	chromium(t)
	proxy := newProxy(t)
	server := apptest.New(t, apptest.Options{BaseURL: proxy.URL + path, Configure: configure})
	proxy.start(&url.URL{Scheme: "http", Host: apptest.Must(url.Parse(server.URL))(t).Host})
	return &Site{Server: server, Proxy: proxy, Member: server.AddUser("member", domain.RoleUser), t: t}
}

func TestThePageWorksUnderABasePath(t *testing.T) {
	site := configuredSite(t, "/todo", nil)
	tab := site.Open(nil, "/todo/tasks")
	tab.ExpectPath("/todo/login")
	tab.Loads(func() { tab.Type("member\t" + apptest.Password + "\r") })
	defer tab.StaysLoaded()()

	id := site.AddTask(site.Member, "From elsewhere")
	tab.ExpectTitles("From elsewhere")
	tab.Type("cTyped here\r")
	tab.ExpectTitles("Typed here", "From elsewhere")
	tab.Click(Title(id))
	tab.ExpectTexts(PaneTitle, "From elsewhere")
	tab.Expect("location.pathname", "/todo"+taskPath(id))
	tab.Type("xgd")
	tab.ExpectPath("/todo/tasks/done")
	tab.ExpectTitles("From elsewhere")
}

func TestAPageWhoseStreamIsRefusedSaysSoAndCatchesUp(t *testing.T) {
	site := configuredSite(t, "", func(cfg *app.Config) { cfg.Limits.Streams = handlers.Share{Total: 9, PerUser: 1} })
	tab := site.Open(nil, "/tasks")
	elsewhere := site.SignIn("member")
	stream := elsewhere.Watch(elsewhere.Get("/tasks").LiveKeys()...)
	tab.Type("member\t" + apptest.Password + "\r")
	tab.ExpectVisible(OfflineNotice)
	site.AddTask(site.Member, "Meanwhile")
	stream.Close()
	tab.ExpectTitles("Meanwhile")
	tab.ExpectGone(OfflineNotice)
}
