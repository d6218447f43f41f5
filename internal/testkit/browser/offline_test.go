package browser

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/serviceworker"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
)

const (
	waitingTasks    = "#waiting-tasks blockquote"
	waitingComments = "#waiting-comments blockquote"
	waitingCount    = "#waiting-count b"
)

// cached is an expression for the texts in the caches whose names hold a word, each after its address.
func cached(word string) string {
	return `(async () => {
		const texts = [];
		for (const name of (await caches.keys()).filter((name) => name.includes(` + literal(word) + `))) {
			for (const answer of await (await caches.open(name)).matchAll()) texts.push(answer.url + " " + await answer.text());
		}
		return texts;
	})()`
}

func (tab *Tab) awaitValue(what, promise string, want any) {
	tab.t.Helper()
	tab.await(func() error {
		got, err := evaluate[any](tab, promise)
		if err == nil && literal(got) != literal(want) {
			err = fmt.Errorf("%s: got %v, want %v", what, got, want)
		}
		return err
	})
}

// expectKept waits until a stored page's address starts with this path.
func (tab *Tab) expectKept(path string) {
	tab.t.Helper()
	tab.awaitValue(path+" is stored", cached(":pages:")+`.then((all) => all.some((page) => page.startsWith(location.origin + `+literal(path)+`)))`, true)
}

func (tab *Tab) expectKeptText(text string, want bool) {
	tab.t.Helper()
	tab.awaitValue(text+" is stored", cached(":pages:")+`.then((all) => all.join().includes(`+literal(text)+`))`, want)
}

func (tab *Tab) expectQueue(length int) {
	tab.t.Helper()
	tab.awaitValue("changes in the queue", cached(":queue")+`.then((all) => all.length)`, length)
}

// loadsOffline is [Tab.Loads] for a page that cannot go live.
func (tab *Tab) loadsOffline(act func()) {
	tab.t.Helper()
	Eval[bool](tab, "window.replaced = true")
	act()
	tab.Expect(`!window.replaced && document.readyState === "complete" && !document.body.matches("[data-ui-waiting]")`, true)
	tab.ExpectVisible("#stored")
}

func (tab *Tab) tapOffline(selector string) {
	tab.t.Helper()
	tab.loadsOffline(func() { tab.Tap(selector) })
}

func (tab *Tab) goOffline(path string) {
	tab.t.Helper()
	tab.site.Proxy.Disconnect()
	tab.site.Restart() // That ends the stream.
	tab.loadsOffline(func() { call(tab, page.Navigate, page.NavigateParams{URL: tab.site.Proxy.URL + path}) })
}

func (s *Site) awaitCounts(want string) {
	s.t.Helper()
	apptest.Eventually(s.t, "there are "+want, func() bool {
		var all, done, comments int
		reader := apptest.Must(s.Tasks.Read(s.t.Context(), tasks.Caller{User: s.Admin}, nil))(s.t)
		for _, task := range apptest.Must(reader.Tasks(s.t.Context(), domain.TaskQuery{View: domain.ViewAll, Page: 1}))(s.t).Tasks {
			if all, comments = all+1, comments+task.Comments; task.Done {
				done++
			}
		}
		return fmt.Sprintf("%d tasks, %d done, %d comments", all, done, comments) == want
	})
}

// keeping opens the member's open tasks in a browser where they have turned on working with no signal.
func keeping(t *testing.T, titles ...string) (*Site, *Tab, []int64) {
	t.Helper()
	site, tab, ids := board(t, titles...)
	tab.Provokes(Outage)
	tab.turnOnOffline()
	tab.Click(Menu("/tasks"))
	tab.expectKept("/tasks ")
	return site, tab, ids
}

func (tab *Tab) turnOnOffline() {
	tab.t.Helper()
	tab.Go("/account/device")
	tab.Click("#offline-here")
	tab.expectKept("/tasks/mine")
	tab.Expect("navigator.serviceWorker.controller !== null", true)
}

func (tab *Tab) add(line string) {
	tab.t.Helper()
	tab.Fill(QuickField, line)
	tab.Press("Enter")
}

func TestNothingIsStoredUnaskedAndTurningItOffWipesIt(t *testing.T) {
	_, tab, _ := board(t, "Private")
	tab.Click(Menu("/tasks/mine"))
	tab.WaitUntilIdle()
	tab.awaitValue("workers", "navigator.serviceWorker.getRegistrations().then((all) => all.length)", 0)
	tab.turnOnOffline()
	tab.expectKeptText("Private", true)
	tab.Click("#offline-here")
	tab.expectKeptText("<html", false)
}

func TestAChangeWhoseAnswerIsLostIsMadeOnce(t *testing.T) {
	site, tab, ids := keeping(t, "A", "B")
	tab.Click(Title(ids[0]))
	tab.ExpectTexts(PaneTitle, "A")
	site.Proxy.LoseAnswers()
	tab.Fill(CommentField, "Twice")
	tab.Click(".composer .primary")
	tab.ExpectTexts(waitingComments, "Twice")
	site.awaitCounts("2 tasks, 0 done, 1 comments")
	// The same words again are another comment.
	tab.Fill(CommentField, "Twice")
	tab.Click(".composer .primary")
	tab.add("C")
	tab.ExpectTexts(waitingCount, "3")
	site.Proxy.Resume()
	tab.ExpectFlash("have been sent")
	tab.expectQueue(0)
	tab.ExpectTitles("C", "A", "B")
	site.awaitCounts("3 tasks, 0 done, 2 comments")
}

func TestTheQueueIsSentWithNoPageOpenAndTomorrowIsTheDayAfterTyping(t *testing.T) {
	site, tab, _ := keeping(t)
	worker := tab.pushWorker()
	tab.goOffline("/tasks")
	Eval[any](tab, "{ const now = Date.now; Date.now = () => now() - 2 * 86400e3; 0 }")
	tab.add("Call tomorrow")
	tab.ExpectTexts(waitingTasks, "Call tomorrow")
	tab.Loads(func() { call(tab, page.Navigate, page.NavigateParams{URL: "about:blank"}) })
	worker.Expect("sending === undefined", true)
	site.Proxy.Resume()
	call(tab, serviceworker.DispatchSyncEvent, serviceworker.DispatchSyncEventParams{Origin: site.Proxy.URL, RegistrationID: worker.registration, Tag: "queue"})
	site.awaitCounts("1 tasks, 0 done, 0 comments")
	site.expectField(1, domain.FieldDue, "2027-03-09")
}

func TestWhatTheServerRefusesLaterIsShownWithItsText(t *testing.T) {
	site, tab, ids := keeping(t, "A", "B", "C")
	tab.Click(Title(ids[0]))
	tab.expectKept(taskPath(ids[0]))
	tab.goOffline(taskPath(ids[0]))
	tab.Fill(CommentField, "A <b>long</b> thought")
	tab.Click(".composer .primary")
	long := strings.Repeat("x", 300)
	tab.add(long)
	tab.ExpectTexts(waitingCount, "2")
	tab.Click(Button(Row(ids[1]), "complete"))
	tab.ExpectTexts(waitingCount, "3")
	tab.Click(Button(Row(ids[2]), "complete"))
	tab.ExpectTexts(waitingCount, "4")
	tab.audit("changes that wait")
	tab.Click(Button(Row(ids[2]), "complete")) // That takes it back.
	tab.ExpectTexts(waitingCount, "3")

	site.Apply(site.Admin, ids[0], domain.Delete)
	site.Proxy.Resume()
	tab.ExpectTexts("#refused blockquote", "A <b>long</b> thought", long)
	tab.ExpectText("#refused li:first-child", "has been deleted")
	tab.ExpectText("#refused li:last-child", "255")
	tab.ExpectTitles("C")
	tab.ExpectGone(OfflineNotice)
	tab.audit("refused changes")

	site.Apply(site.Admin, ids[0], domain.Restore)
	tab.Reload()
	tab.Click("#refused li:last-child [data-queue=discard]")
	tab.ExpectTexts("#refused blockquote", "A <b>long</b> thought")
	tab.Click("#refused [data-queue=retry]")
	tab.ExpectText("#pane-comments", "thought")
	tab.expectQueue(0)
}

func TestAnEndedSessionWipesThePagesAndItsChangesWaitForTheirUser(t *testing.T) {
	site, tab, _ := keeping(t, "Private")
	tab.goOffline("/tasks")
	tab.add("The member's")
	tab.ExpectTexts(waitingCount, "1")
	site.endSessions()
	site.Proxy.Resume()
	tab.ExpectPath("/login")
	tab.expectKeptText("<html", false)

	tab.SignIn("admin", apptest.Password)
	tab.turnOnOffline()
	tab.goOffline("/")
	tab.add("The administrator's")
	tab.ExpectTexts(waitingTasks, "The administrator's")
	site.Proxy.Resume()
	tab.ExpectFlash("have been sent")
	tab.expectQueue(1)
	site.awaitCounts("2 tasks, 0 done, 0 comments")

	tab.Loads(func() { tab.Click("#sign-out") })
	tab.expectKeptText("<html", false)
	tab.SignIn("member", apptest.Password)
	site.awaitCounts("3 tasks, 0 done, 0 comments")
	if task := site.Task(3); task.Title != "The member's" || task.Owner.ID != site.Member.ID {
		t.Errorf("the last task is %q, of user %d", task.Title, task.Owner.ID)
	}
}

func TestSigningOutWithNoSignalEndsTheSessionWhenItReturns(t *testing.T) {
	site, tab, _ := keeping(t, "Private")
	tab.goOffline("/tasks")
	tab.Click("#sign-out")
	tab.ExpectText(".card", "You have signed out")
	tab.expectKeptText("<html", false)
	tab.Expect(`document.body.textContent.includes("Private")`, false)

	site.Proxy.Resume()
	tab.Go("/tasks")
	tab.ExpectPath("/login")
	tab.awaitValue("the session", `fetch("/login").then((answer) => answer.headers.get("Todolist-User"))`, "0")
	tab.SignIn("member", apptest.Password)
	tab.ExpectText(Heading, "My day")
}

func TestAWaitingChangeCanBeUndoneWholeOrInPart(t *testing.T) {
	site, tab, ids := keeping(t, "A", "B", "C")
	tab.goOffline("/tasks")
	tab.Click(Button(Row(ids[0]), "complete"))
	tab.ExpectFlash("sent later")
	tab.Click("#flash [data-queue]")
	tab.expectQueue(0)
	tab.ExpectGone("#flash .toast")

	tab.Click(Button(Row(ids[0]), "complete"))
	tab.ExpectFlash("sent later")
	tab.Expect(`"uiBusy" in document.body.dataset`, false)
	Eval[any](tab, `document.querySelector("#undo").click()`)
	tab.expectQueue(0)

	for _, id := range ids[1:] {
		tab.Click(Row(id) + " .pick")
	}
	tab.Click(Button(Bulk, "complete"))
	tab.ExpectTexts("[data-ui-queued] .title", "B", "C")
	tab.Expect(`"uiBusy" in document.body.dataset`, false)
	tab.Click(Button(Row(ids[1]), "complete"))
	tab.ExpectTexts("[data-ui-queued] .title", "C")
	site.Proxy.Resume()
	tab.ExpectTitles("A", "B")
}

func TestAListIsFoundInTheLayoutThatWasStored(t *testing.T) {
	_, tab, _ := keeping(t, "A")
	tab.Go("/lists/1?layout=board")
	tab.expectKept("/lists/1?layout=board")
	tab.goOffline("/lists/1")
	tab.ExpectVisible("#board")
}

func TestAPageThatIsNotStoredLoadsWhenTheSignalReturns(t *testing.T) {
	site, tab, _ := keeping(t)
	tab.goOffline("/labels")
	tab.ExpectText(Heading, "No connection")
	site.Proxy.Resume()
	tab.ExpectText(Heading, "Labels")
}

func TestALostListLeavesTheStoredPages(t *testing.T) {
	site, tab, _ := keeping(t, "Public")
	list := site.share(0, "Hidden", site.Member.ID)
	id := site.AddTask(site.Admin, "MARKER", domain.TaskInput{domain.FieldList: fmt.Sprint(list)})
	tab.Click(Title(id))
	tab.expectKept(taskPath(id))
	tab.Click(Menu("/labels"))
	tab.ExpectText(Heading, "Labels")
	site.share(list, "Hidden")
	tab.Click(Menu("/account"))
	tab.expectKeptText("MARKER", false)
	tab.expectKept("/tasks ")

	tab.goOffline(taskPath(id))
	tab.ExpectText(Heading, "No connection")
	tab.audit("a page that is not stored")
}

func TestANewReleaseReplacesTheScriptsOfAnOpenAppAndOfItsStoredPages(t *testing.T) {
	site, tab, _ := keeping(t, "A")
	const next = "0123456789"
	const scripts = `document.querySelector("script[type=module]").src.split("/")[4]`
	site.Proxy.Release(next)
	site.Restart()
	tab.Expect(scripts, next)
	tab.awaitValue("the caches", `caches.keys().then((all) => all.filter((name) => /pages|assets/.test(name)).sort())`,
		[]string{"todolist::assets:" + next, "todolist::pages:" + next})
	tab.expectKept("/tasks ")
	tab.goOffline("/tasks")
	tab.Expect(scripts, next)
	tab.add("B")
	tab.ExpectTexts(waitingTasks, "B")
}

func TestWhatIsSharedBecomesATaskOnceConfirmed(t *testing.T) {
	site, tab, _ := keeping(t)
	// This is the request that the system makes from the manifest's share_target.
	share := func(fields map[string]string, picture bool) {
		tab.Loads(func() {
			Eval[any](tab, fmt.Sprintf(`{
				const form = Object.assign(document.createElement("form"), { method: "post", action: "/share", enctype: "multipart/form-data" });
				const add = (values) => form.appendChild(Object.assign(document.createElement("input"), values));
				for (const [name, value] of Object.entries(%s)) add({ type: "hidden", name, value });
				const files = new DataTransfer();
				if (%t) files.items.add(new File([Uint8Array.from(atob(%s), (c) => c.charCodeAt(0))], "wall.png", { type: "image/png" }));
				add({ type: "file", name: "file" }).files = files.files;
				document.body.appendChild(form).submit();
			}`, literal(fields), picture, literal([]byte(apptest.PNG(4, 4)))))
		})
	}
	const link = "https://example.org/lease?a=1&b=2"
	for _, test := range []struct{ title, text, url, wantTitle, wantNotes string }{
		{"The lease", link, "", "The lease", link},
		{"The lease", "Clause 4", link, "The lease", "Clause 4\n\n" + link},
		{"", "", link, link, ""},
		{"", "Milk\nEggs", "", "Milk", "Milk\nEggs"},
		{strings.Repeat("é", 300), "", "", strings.Repeat("é", 255), strings.Repeat("é", 300)},
	} {
		share(map[string]string{"title": test.title, "text": test.text, "url": test.url}, false)
		tab.ExpectValue(TitleField, test.wantTitle)
		tab.ExpectValue(ContentField, test.wantNotes)
	}
	share(map[string]string{}, true)
	tab.ExpectValue(TitleField, "wall.png")
	tab.ExpectText("#uploads", "wall.png")
	site.awaitCounts("0 tasks, 0 done, 0 comments")
	tab.Click(Submit)
	tab.ExpectTitles("wall.png")
	tab.ExpectTexts(".task .clip", "1")
}

func TestTheAppsBadgeCountsWhatIsUnread(t *testing.T) {
	t.Parallel()
	site := NewSite(t)
	id := site.AddTask(site.Member, "A")
	tab := site.Open(site.Member, "/tasks", beforeEachPage("navigator.setAppBadge = async (count) => (window.badge = count)"))
	site.comment(site.Admin, id, "Look")
	tab.Expect("window.badge", 1)
	tab.Click(Title(id))
	tab.Expect("window.badge", 0)
}

func TestThroughTheWorkerTheServerStillKnowsWhereARequestComesFrom(t *testing.T) {
	site, tab, ids := keeping(t, "A")
	elsewhere := "data:text/html,<a href=" + site.Proxy.URL + "/logout>Link</a>"
	tab.Loads(func() { call(tab, page.Navigate, page.NavigateParams{URL: elsewhere}) })
	tab.Loads(func() { tab.Click("a") })
	tab.ExpectPath("/logout") // It only asks.
	tab.Go("/logout")
	tab.ExpectPath("/login")
	tab.Go(taskPath(ids[0]))
	tab.SignIn("member", apptest.Password)
	tab.ExpectTexts(PaneTitle, "A")
}

func TestTheInboxAndAWaitingSubtaskShowOffline(t *testing.T) {
	_, tab, ids := keeping(t, "A")
	tab.Click(Title(ids[0]))
	tab.expectKept(taskPath(ids[0]))
	tab.Click(Menu("/inbox"))
	tab.expectKept("/inbox")
	tab.goOffline("/inbox")
	tab.ExpectText(Heading, "Inbox")
	tab.goOffline(taskPath(ids[0]))
	tab.Fill(".subtasks [name=text]", "Part")
	tab.Press("Enter")
	tab.ExpectTexts("#waiting-subtasks blockquote", "Part")
	tab.audit("a subtask that waits")
}
