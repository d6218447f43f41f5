package browser

import (
	"net/http"
	"strings"
	"testing"

	"todolist/internal/testkit/apptest"
)

func TestAUserManagesTasksWithTheMouse(t *testing.T) {
	withAndWithoutScript(t, func(t *testing.T, options ...Option) {
		site := NewSite(t)
		theirs := site.AddTask(site.Admin, "Theirs")
		mine := theirs + 1
		tab := site.Open(nil, "/tasks", options...)
		tab.SignIn("member", apptest.Password)
		tab.ExpectPath("/tasks")
		tab.ExpectGone(Menu("/users"))
		if tab.scripted {
			defer tab.StaysLoaded()()
		}

		tab.Click("#new-task")
		tab.Fill(TitleField, "Mine")
		tab.Fill(ContentField, "<b>Notes</b>")
		tab.Click(Submit)
		tab.ExpectTitles("Mine", "Theirs")
		tab.ExpectButtons(Row(mine), "complete", "delete", "edit")
		tab.ExpectButtons(Row(theirs), "complete", "edit")

		tab.Click(Button(Row(mine), "edit"))
		tab.Fill(TitleField, "Edited")
		tab.Click(Submit)
		tab.ExpectTexts(PaneTitle, "Edited")
		tab.ExpectText(Pane, "<b>Notes</b>")
		tab.Click("#pane-close")
		tab.ExpectGone(Pane)

		tab.Click(Button(Row(mine), "complete"))
		tab.ExpectFlash("Task completed.")
		tab.ExpectTitles("Theirs")
		tab.Click(Menu("/tasks/done"))
		tab.ExpectTitles("Edited")
		tab.ExpectButtons(Row(mine), "delete", "reopen")
		tab.Click(Button(Row(mine), "reopen"))
		tab.ExpectFlash("Task reopened.")
		tab.Click(Menu("/tasks"))
		tab.ExpectTitles("Edited", "Theirs")

		tab.Click(Button(Row(mine), "delete"))
		if !tab.scripted {
			tab.Click(Pane + " button.danger")
		}
		tab.ExpectFlash("Task moved to the trash.")
		tab.ExpectTitles("Theirs")
		tab.Click(Menu("/tasks/trash"))
		tab.Click(Button(Row(mine), "restore"))
		tab.ExpectFlash("Task restored.")
		tab.Click(UndoButton)
		tab.ExpectFlash("Undone.")
		tab.ExpectTitles("Edited")
	})
}

func TestAnInvitedUserFollowsTheMailedLinkAndSignsIn(t *testing.T) {
	withAndWithoutScript(t, func(t *testing.T, options ...Option) {
		site := NewSite(t)
		admin := site.Open(site.Admin, "/tasks", options...)
		admin.Provokes(http.StatusUnprocessableEntity)
		if admin.scripted {
			defer admin.StaysLoaded()()
		}
		admin.Click(Menu("/users"))
		admin.Click("#new-user")
		admin.Fill("#field-username", "Member")
		admin.Fill("#field-email", "newcomer@example.org")
		admin.Click(Submit)
		admin.ExpectTexts(".problem", "Another account already uses this.")
		admin.ExpectFocus("#field-username")
		admin.Fill("#field-username", "newcomer")
		admin.Click(Submit)
		admin.ExpectFlash("on its way to newcomer")
		admin.ExpectText("#users", "No password yet")

		newcomer := site.Open(nil, site.mailedLink(), options...)
		newcomer.Fill("[name$='[first]']", "a long password")
		newcomer.Fill("[name$='[second]']", "a long password")
		newcomer.Click(Submit)
		newcomer.ExpectText("#sidebar", "newcomer")
	})
}

func TestQuickAddBulkAndUndoWithTheMouse(t *testing.T) {
	withAndWithoutScript(t, func(t *testing.T, options ...Option) {
		site := NewSite(t)
		theirs := site.AddTask(site.Admin, "Theirs")
		tab := site.Open(site.Member, "/tasks", options...)
		tab.Fill(QuickField, "Mine")
		tab.Press("Enter")
		tab.ExpectTitles("Mine", "Theirs")

		tab.ExpectGone(Bulk)
		tab.Click(Pick(theirs))
		tab.Click(Pick(theirs + 1))
		tab.Click(Button(Bulk, "delete"))
		tab.ExpectFlash("1 task skipped")
		tab.ExpectTitles("Theirs")
		tab.Click(UndoButton)
		tab.ExpectTitles("Mine", "Theirs")
		tab.ExpectSelected()
	})
}

func TestATitleThatIsTooLongComesBackWithItsProblem(t *testing.T) {
	withAndWithoutScript(t, func(t *testing.T, options ...Option) {
		site := NewSite(t)
		tab := site.Open(site.Member, "/tasks", options...)
		tab.Provokes(http.StatusUnprocessableEntity)
		long := strings.Repeat("a", 256)
		for _, form := range [][2]string{{"#quick", QuickField}, {Pane, TitleField}} {
			within, field := form[0], form[1]
			if within == Pane {
				tab.Click("#new-task")
			}
			tab.Fill(field, long)
			tab.Press("Enter")
			tab.ExpectText(within+" .problem", "255 characters at most")
			tab.ExpectValue(field, long)
			tab.ExpectFocus(field)
		}
		tab.ExpectTitles()
	})
}

func TestBackForwardReloadAndPastedLinksGiveTheSameScreen(t *testing.T) {
	withAndWithoutScript(t, func(t *testing.T, options ...Option) {
		site := NewSite(t)
		ids := site.AddTasks(site.Member, "Open", "Done")
		site.complete(ids[1])
		screens := []struct{ click, path, row, pane string }{
			{"", "/tasks", "Open", ""},
			{Title(ids[0]), taskPath(ids[0]), "Open", "Open"},
			{Button(Pane, "edit"), editPath(ids[0]), "Open", "Edit the task"},
			{Menu("/tasks/done"), "/tasks/done", "Done", ""},
			{Title(ids[1]), taskPath(ids[1]) + "?view=done", "Done", "Done"},
			{Menu("/tasks/trash"), "/tasks/trash", "", ""},
		}
		tab := site.Open(site.Member, "/tasks", options...)
		expect := func(i int) {
			t.Helper()
			tab.ExpectPath(screens[i].path)
			tab.ExpectTitles(strings.Fields(screens[i].row)...)
			if pane := screens[i].pane; pane == "" {
				tab.ExpectGone(Pane)
			} else {
				tab.ExpectTexts(PaneTitle, pane)
				tab.Expect("document.title.replace('(1) ', '').split(' · ')[0]", pane)
			}
			tab.WaitUntilIdle()
		}
		stayed := tab.StaysLoaded()
		for i := 1; i < len(screens); i++ {
			tab.Click(screens[i].click)
			expect(i)
		}
		for i := len(screens) - 2; i >= 0; i-- {
			tab.Back()
			expect(i)
		}
		for i := 1; i < len(screens); i++ {
			tab.Forward()
			expect(i)
		}
		if tab.scripted {
			stayed()
		}
		tab.Reload()
		tab.Back()
		expect(len(screens) - 2)
		for i, screen := range screens {
			tab.Go(screen.path)
			expect(i)
		}
	})
}

func TestBackWinsOverAnAnswerThatIsOnItsWay(t *testing.T) {
	site, tab, ids := board(t, "A")
	tab.Click(Title(ids[0]))
	tab.ExpectTexts(PaneTitle, "A")
	site.Proxy.Hold()
	tab.Click(Menu("/tasks/done"))
	site.Proxy.AwaitHeld()
	tab.Back()
	site.Proxy.Resume()
	tab.WaitUntilIdle()
	tab.ExpectPath("/tasks")
	tab.ExpectTitles("A")
	tab.ExpectGone(Pane)
}

func TestSettingsChangeTheLanguageAndTheTheme(t *testing.T) {
	withAndWithoutScript(t, func(t *testing.T, options ...Option) {
		site := NewSite(t)
		tab := site.Open(site.Member, "/account", append(options, Language("fr"))...)
		tab.Expect("document.documentElement.lang", "fr")
		tab.Click("label[for=field-language]")
		tab.Type("En")
		tab.Click("label[for=field-theme]")
		tab.Press("End")
		tab.Loads(func() { tab.Click(Submit) })
		tab.ExpectTexts(Heading, "Settings")
		tab.Expect("getComputedStyle(document.body).colorScheme", "dark")
	})
}
