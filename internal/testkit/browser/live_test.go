package browser

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
	"github.com/jackc/pgx/v5"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

func TestTwoUsersSeeEachOthersChangesWithTheirOwnButtons(t *testing.T) {
	site, member, _ := board(t)
	admin := site.Open(site.Admin, "/tasks", Language("fr"))
	defer member.StaysLoaded()()
	defer admin.StaysLoaded()()
	const id = 1

	admin.Type("cShared\r")
	member.ExpectTitles("Shared")
	member.ExpectTexts(Menu("/tasks")+" .count", "1")
	member.ExpectButtons(Row(id), "complete", "edit")
	admin.ExpectButtons(Row(id), "complete", "delete", "edit")

	admin.Click(Title(id))
	admin.ExpectTexts(PaneTitle, "Shared")
	member.Type("je too\r")
	admin.ExpectTexts(PaneTitle, "Shared too")
	admin.ExpectTexts("#total", "1 tâche")

	member.Type("xgdj\r")
	admin.ExpectTitles()
	admin.ExpectButtons(Pane, "delete", "edit", "history", "reopen")
	member.ExpectButtons(Pane, "history", "reopen")

	admin.Click(Button(Pane, "delete"))
	member.ExpectTexts(PaneTitle, "This task is gone")
	member.ExpectFocus(PaneTitle)
	member.ExpectTitles()
}

func TestAnUpdateLeavesFocusSelectionAndScrollAlone(t *testing.T) {
	site, tab, ids := board(t, numbered(domain.PageSize-1)...)
	tab.Type(strings.Repeat("j", 24) + " j")
	tab.ExpectCursor("T25")
	top := fmt.Sprintf("Math.round(document.querySelector(%q).getBoundingClientRect().top)", Row(ids[24]))
	before := Eval[int](tab, top)
	tab.Expect("scrollY > 0", true)

	for _, change := range []struct {
		do    func()
		total string
	}{
		{func() { site.AddTask(site.Admin, "New") }, "30 tasks"},
		{func() { site.edit(ids[23], domain.FieldContent, "Notes"); site.complete(ids[1]) }, "29 tasks"},
		{func() { site.complete(ids[2]) }, "28 tasks"},
	} {
		change.do()
		tab.ExpectTexts("#total", change.total)
		tab.ExpectCursor("T25")
		tab.ExpectSelected("T24")
		tab.Expect(top, before)
	}
}

func TestAnUpdateLeavesTextBeingTypedAlone(t *testing.T) {
	for _, place := range []struct{ name, keys, field, want string }{
		{"quick add", "c", QuickField, "abXc"},
		{"in place", "je", RenameField, "AabXc"},
		{"pane form", "j\re", TitleField, "AabXc"},
	} {
		t.Run(place.name, func(t *testing.T) {
			site, tab, ids := board(t, "A", "B")
			tab.Type(place.keys + "abc")
			tab.WaitUntilIdle()
			tab.Press("ArrowLeft")
			site.edit(ids[0], domain.FieldTitle, "Renamed")
			site.complete(ids[1])
			site.AddTask(site.Admin, "New")
			tab.ExpectText(".task", "New")
			tab.Type("X")
			tab.ExpectValue(place.field, place.want)
		})
	}
}

func TestAKeyNeverActsOnATaskThatTookAnothersPlace(t *testing.T) {
	for _, c := range []struct{ name, before, after string }{
		{"the cursor's row leaves", "j j", "x"},
		{"the selected row leaves", "j j Space j", "x"},
		{"the row leaves behind the palette", "j j Control+k", "delete\r"},
	} {
		t.Run(c.name, func(t *testing.T) {
			site, tab, ids := board(t, "A", "B", "C")
			defer tab.StaysLoaded()()
			tab.Press(strings.Fields(c.before)...)
			site.complete(ids[1])
			tab.ExpectTitles("A", "C")
			tab.Type(c.after)
			tab.WaitUntilIdle()
			tab.ExpectTitles("A", "C")
			tab.Press("j")
			tab.ExpectCursor("C")
			tab.ExpectGone(Placeholder)
		})
	}
}

func TestASelectedTaskPushedOffThePageStaysSelected(t *testing.T) {
	site, tab, ids := board(t, numbered(domain.PageSize)...)
	last := ids[domain.PageSize-1]
	tab.Click(Pick(last))
	tab.Click(Pick(ids[0]))
	site.AddTask(site.Admin, "New")
	tab.ExpectTexts(Placeholder+":has(:checked)", "This task has left the list.")
	tab.Click(Button(Bulk, "complete"))
	tab.ExpectFlash("2 tasks completed.")
	tab.ExpectGone(Placeholder)
}

func TestThePaletteDoesWhatItSaysAfterTheTaskHasChanged(t *testing.T) {
	site, tab, ids := board(t, "A")
	tab.Press("j", "Enter", "Control+k")
	tab.Type("complete")
	tab.ExpectText(Palette, "Complete")
	site.complete(ids[0])
	tab.ExpectButtons(Pane, "delete", "history", "reopen")
	tab.Press("Enter")
	tab.WaitUntilIdle()
	if !site.Task(ids[0]).Done {
		t.Error("Complete reopened the task")
	}
}

func TestThePageSaysThatItIsOfflineAndCatchesUp(t *testing.T) {
	for name, outage := range map[string]func(*Site, *Tab) (end func()){
		"the server restarts": func(site *Site, _ *Tab) func() {
			site.Stop()
			return site.Restart
		},
		"the database goes away": func(site *Site, _ *Tab) func() { return site.closeDatabase() },
		"the network is lost": func(site *Site, tab *Tab) func() {
			site.Proxy.Disconnect()
			tab.setOffline(true)
			return func() {
				site.Proxy.Resume()
				tab.setOffline(false)
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			site, tab, _ := board(t, "A")
			defer tab.StaysLoaded()()
			other := apptest.Must(pgx.Connect(t.Context(), site.DatabaseURL+"&application_name=other"))(t)
			defer func() { _ = other.Close(t.Context()) }()
			tab.Provokes(Outage, http.StatusServiceUnavailable) // The preview of this line may be on its way.
			tab.Type("ctyped")

			end := outage(site, tab)
			tab.ExpectVisible(OfflineNotice)
			apptest.Must(other.Exec(t.Context(), "UPDATE tasks SET title = 'Missed'"))(t)
			end()
			tab.ExpectTitles("Missed")
			tab.ExpectGone(OfflineNotice)
			tab.Press("Enter")
			tab.ExpectTitles("typed", "Missed")
		})
	}
}

// closeDatabase ends the server's connections to the database, and refuses new ones for now.
func (s *Site) closeDatabase() (reopen func()) {
	address := apptest.Must(url.Parse(s.DatabaseURL))(s.t)
	name := strings.TrimPrefix(address.Path, "/")
	address.Path = "/postgres"
	run := func(sql string, args ...any) {
		conn := apptest.Must(pgx.Connect(s.t.Context(), address.String()))(s.t)
		defer func() { _ = conn.Close(s.t.Context()) }()
		apptest.Must(conn.Exec(s.t.Context(), sql, args...))(s.t)
	}
	run("ALTER DATABASE " + name + " ALLOW_CONNECTIONS false")
	run("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = $1 AND application_name <> 'other'", name)
	return func() { run("ALTER DATABASE " + name + " ALLOW_CONNECTIONS true") }
}

func (tab *Tab) setOffline(offline bool) {
	call(tab, network.OverrideNetworkState, network.OverrideNetworkStateParams{Offline: offline, DownloadThroughput: -1, UploadThroughput: -1})
}

func TestAComputerWithNoNetworkStaysLiveWithItsOwnServer(t *testing.T) {
	site, tab, _ := board(t)
	tab.setOffline(true)
	tab.Expect("navigator.onLine", false)
	site.AddTask(site.Admin, "While open")
	tab.ExpectTitles("While open")
	tab.Reload()
	site.AddTask(site.Admin, "After a reload")
	tab.ExpectTitles("After a reload", "While open")
	tab.ExpectGone(OfflineNotice)
}

func TestTheServerIsNotSaidToBeSilentOnceItAnswers(t *testing.T) {
	site, tab, _ := board(t, "A")
	tab.Provokes(Outage)
	site.Proxy.Cut()
	tab.Click(Menu("/tasks/done"))
	tab.ExpectFlash("did not answer")
	site.Proxy.Resume()
	tab.ExpectGone(Flash)

	site.Proxy.Cut()
	tab.Type("jx")
	tab.ExpectFlash("did not answer")
	site.Proxy.Resume()
	tab.Click(Menu("/tasks/done"))
	tab.ExpectPath("/tasks/done")
	tab.Expect(`document.querySelector("#flash").textContent.includes("did not answer")`, false)

	site.Proxy.Cut()
	tab.Click(Menu("/tasks"))
	tab.ExpectFlash("did not answer")
	site.Proxy.Resume()
	tab.Click(Menu("/tasks"))
	tab.ExpectTitles("A")
	site.Proxy.Cut()
	tab.Type("jx")
	tab.ExpectFlash("did not answer")
	site.Proxy.Resume()
	tab.ExpectTexts(Flash, "The server is back. Check that your last change was saved.")
}

func TestABrowserOf2023CanNavigateAndSave(t *testing.T) {
	t.Parallel()
	site := NewSite(t)
	tab := site.Open(site.Member, "/tasks/done", func(tab *Tab) {
		call(tab, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: `
			delete AbortSignal.any; delete Document.parseHTMLUnsafe; delete Element.prototype.moveBefore;
			delete Element.prototype.checkVisibility; delete window.navigation`})
	})
	defer tab.StaysLoaded()()
	tab.Type("gocSaved\r")
	tab.Expect(`document.querySelector(".task .title")?.textContent`, "Saved")
	tab.Back()
	tab.Expect(`document.querySelectorAll(".task").length`, 0)
}

func TestEightTabsAllStayLiveAndSignOutTogether(t *testing.T) {
	site, first, ids := board(t, numbered(7)...)
	tabs := []*Tab{first}
	for _, id := range ids {
		tabs = append(tabs, first.NewTab(taskPath(id)))
	}
	elsewhere := site.Open(site.Member, "/tasks")
	tabs[7].Type("cNew\r")
	for _, tab := range tabs {
		tab.ExpectTitles(append([]string{"New"}, numbered(7)...)...)
	}

	first.Click("#sign-out")
	for _, tab := range tabs {
		tab.ExpectPath("/login")
	}
	elsewhere.Type("jx")
	elsewhere.ExpectFlash("Task completed.")

	// None of those pages has left its address for the next to sign in.
	first.SignIn("member", apptest.Password)
	first.ExpectPath("/")
}

func TestGoingBackAfterSigningOutLeavesNoAddressForTheNextUser(t *testing.T) {
	t.Parallel()
	site := NewSite(t)
	tab := site.Open(nil, "/login")
	tab.SignIn("admin", apptest.Password)
	tab.Click(Menu("/users"))
	tab.ExpectPath("/users")
	tab.Loads(func() { tab.Click("#sign-out") })
	tab.Loads(func() { Eval[any](tab, "history.back()") })
	tab.SignIn("member", apptest.Password)
	tab.ExpectPath("/")

	tab.Go("/logout")
	tab.Go("/tasks/done")
	tab.SignIn("member", apptest.Password)
	tab.ExpectPath("/tasks/done")
}

func TestADeletedUsersPageGoesToTheLogin(t *testing.T) {
	site, tab, _ := board(t, "A")
	apptest.Check(t, site.Accounts.DeleteUser(t.Context(), site.Admin, site.Member.ID))
	tab.ExpectPath("/login")
}

func TestANewSessionDoesNotInheritTheStreamOfTheOldOne(t *testing.T) {
	site, old, _ := board(t, "A", "B")
	call(old, network.ClearBrowserCookies, cdp.Empty{})
	tab := old.NewTab("/tasks")
	tab.SignIn("member", apptest.Password)
	site.AddTask(site.Admin, "New")
	// Each tab waits for the list as it is now, or both could complete the same task.
	titles := [][]string{{"New", "A", "B"}, {"New", "B"}}
	for i, tab := range []*Tab{tab, old} {
		tab.ExpectText(".task", "New")
		tab.ExpectTitles(titles[i]...)
		tab.Type("jjx")
		tab.ExpectFlash("Task completed.")
	}
}

func TestAnOpenPageDoesNotKeepItsSessionAlive(t *testing.T) {
	site, tab, _ := board(t)
	site.Clock.Advance(6 * 24 * time.Hour)
	site.AddTask(site.Admin, "Seen")
	tab.ExpectTitles("Seen")
	site.Clock.Advance(2 * 24 * time.Hour)
	site.AddTask(site.Admin, "Not seen")
	tab.ExpectPath("/login")
}

func TestABrowserWithoutSharedWorkersIsLiveToo(t *testing.T) {
	t.Parallel()
	site := NewSite(t)
	tab := site.Open(site.Member, "/tasks", func(tab *Tab) {
		call(tab, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: "delete window.SharedWorker"})
	})
	tab.Expect("typeof SharedWorker", "undefined")
	site.AddTask(site.Admin, "New")
	tab.ExpectTitles("New")
}
