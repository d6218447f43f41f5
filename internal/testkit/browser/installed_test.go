package browser

import (
	"fmt"
	"net/http"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"todolist/internal/testkit/apptest"
)

// startApp runs a whole Chromium of its own on a profile, and opens the site in the window of an installed app.
func (s *Site) startApp(profile string) (tab *Tab, quit func()) {
	s.t.Helper()
	ctx, stop, err := launch(findProgram(s.t, wholeBrowsers), chromedp.UserDataDir(profile), chromedp.Flag("app", s.Proxy.URL+pushBase+"/"))
	quit = sync.OnceFunc(stop)
	s.t.Cleanup(quit)
	apptest.Check(s.t, err)
	tab = &Tab{t: s.t, site: s, ctx: ctx, scripted: true}
	tab.watchConsole()
	tab.Provokes(Outage, http.StatusUnauthorized)
	tab.Set(asDesktop, phone, Touch)
	tab.Expect(`location.protocol + document.readyState`, "http:complete")
	return tab, quit
}

func TestChromiumFindsTheAppInstallable(t *testing.T) {
	t.Parallel()
	site := newPushSite(t)
	tab, _ := site.startApp(t.TempDir())
	obstacles := func() (ids []string) {
		for _, obstacle := range call(tab, page.GetInstallabilityErrors, cdp.Empty{}).InstallabilityErrors {
			ids = append(ids, obstacle.ErrorID)
		}
		return ids
	}
	tab.SignIn("member", apptest.Password)
	tab.ExpectText(Heading, "My day")
	if found := obstacles(); len(found) > 0 {
		t.Errorf("the obstacles are %v", found)
	}
	if faults := call(tab, page.GetAppManifest, page.GetAppManifestParams{}).Errors; len(faults) > 0 {
		t.Errorf("the manifest has a fault: %s", faults[0].Message)
	}
	tab.Go(pushBase + "/healthz")
	if found := fmt.Sprint(obstacles()); found == "[]" {
		t.Error("a page with no manifest is installable too")
	}
}

func TestTheInstalledAppStartsOfflineAndSendsItsChangesAfterARestart(t *testing.T) {
	t.Parallel()
	site, profile := newPushSite(t), t.TempDir()
	ids := site.AddTasks(site.Member, "Pay the roofer", "Order paint")
	tab, quit := site.startApp(profile)
	tab.SignIn("member", apptest.Password)
	tab.Tap(`#bar [href$="/tasks/mine"]`)
	tab.Tap(Title(ids[0]))
	tab.expectKept(pushBase + taskPath(ids[0]))
	quit()

	site.Proxy.Disconnect()
	tab, quit = site.startApp(profile)
	tab.ExpectText(Heading, "My day")
	tab.ExpectText(OfflineNotice, "Offline. As of Mar 10, 2027")
	tab.tapOffline(`#bar [href$="/tasks/mine"]`)
	tab.ExpectTitles("Pay the roofer", "Order paint")
	tab.addByThumb("Book the band")
	tab.ExpectTexts(waitingTasks, "Book the band")
	tab.Tap(Button(Row(ids[1]), "complete"))
	tab.ExpectVisible(Row(ids[1]) + "[data-ui-queued]")
	tab.auditPhone("offline, with changes that wait")
	tab.tapOffline(Title(ids[0]))
	tab.Fill(CommentField, "Paid in cash")
	tab.Tap(".composer .primary")
	tab.ExpectTexts(waitingComments, "Paid in cash")
	tab.ExpectValue(CommentField, "")
	tab.ExpectTexts(waitingCount, "3")
	tab.auditPhone("a comment that waits")
	quit()

	site.Proxy.Resume()
	tab, _ = site.startApp(profile)
	site.awaitCounts("3 tasks, 1 done, 1 comments")
	tab.Tap(`#bar [href$="/tasks/mine"]`)
	tab.ExpectText("#list", "Pay the roofer")
	tab.ExpectGone("#connection p")
	tab.expectQueue(0)
	site.awaitCounts("3 tasks, 1 done, 1 comments")
}
