package browser

import (
	"net/http"
	"testing"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

const retry = "[data-unsent=retry]"

// writing is each place to type in, with the keys that lead there from a list that holds the task A.
var writing = []struct {
	name, keys, field, value string
	saved                    []string
}{
	{"quick add", "c", QuickField, "draft", []string{"draft", "A"}},
	{"in place", "je", RenameField, "Adraft", []string{"Adraft"}},
	{"pane form", "j\re", TitleField, "Adraft", []string{"Adraft"}},
}

func TestADraftSurvivesAReloadAndTheEndOfTheSession(t *testing.T) {
	for _, place := range writing {
		t.Run(place.name, func(t *testing.T) {
			site, tab, _ := board(t, "A")
			tab.Type(place.keys + "draft")
			tab.ExpectValue(place.field, place.value)
			tab.Reload()
			tab.ExpectValue(place.field, place.value)

			site.endSessions()
			tab.SignIn("member", apptest.Password)
			tab.ExpectValue(place.field, place.value)
			tab.Click(place.field)
			tab.Press("Enter")
			tab.WaitUntilIdle()
			tab.ExpectTitles(place.saved...)
			tab.Expect("localStorage.length", 0)
		})
	}
}

func TestADraftSurvivesAFailedRequestAndIsSavedOnce(t *testing.T) {
	for _, place := range writing {
		t.Run(place.name, func(t *testing.T) {
			site, tab, _ := board(t, "A")
			tab.Provokes(Outage)
			tab.Type(place.keys + "draft")
			tab.WaitUntilIdle()
			send := func() { tab.Press("Enter") }
			for _, fail := range []func(){site.Proxy.Cut, site.Proxy.LoseAnswers} {
				fail()
				send()
				tab.WaitUntilIdle()
				tab.ExpectFlash("did not answer")
				if place.field == QuickField {
					tab.ExpectText("#unsent", "draft")
					send = func() { tab.Click(retry) }
				} else {
					tab.ExpectValue(place.field, place.value)
					tab.ExpectFocus(place.field)
				}
			}
			site.Proxy.Resume()
			send()
			tab.WaitUntilIdle()
			tab.ExpectTitles(place.saved...)
			tab.Expect("localStorage.length", 0)
		})
	}
}

func TestADraftSentAfterItsSessionEndedComesBack(t *testing.T) {
	for _, place := range writing {
		t.Run(place.name, func(t *testing.T) {
			site, tab, _ := board(t, "A")
			tab.Type(place.keys + "draft")
			tab.WaitUntilIdle()
			site.Proxy.Hold()
			tab.Press("Enter")
			site.Proxy.AwaitHeld()
			site.endSessions()
			site.Proxy.Resume()
			tab.SignIn("member", apptest.Password)
			if place.field == QuickField {
				tab.Click(retry)
			} else {
				tab.Click(place.field)
				tab.Press("Enter")
			}
			tab.WaitUntilIdle()
			tab.ExpectTitles(place.saved...)
		})
	}
}

func TestWithoutJavaScriptAFormOutlivesItsSession(t *testing.T) {
	t.Parallel()
	site := NewSite(t)
	tab := site.Open(site.Member, "/tasks/create", NoScript)
	tab.Fill(TitleField, "Typed")
	site.endSessions()
	tab.Click(Submit)
	tab.SignIn("member", apptest.Password)
	tab.ExpectValue(TitleField, "Typed")
	tab.Click(Submit)
	tab.ExpectTitles("Typed")
}

func TestTextAddedAfterALostAnswerIsSavedToo(t *testing.T) {
	site, tab, _ := board(t)
	tab.Provokes(Outage)
	tab.Click("#new-task")
	tab.Fill(TitleField, "First")
	site.Proxy.LoseAnswers()
	tab.Press("Enter")
	tab.ExpectFlash("did not answer")
	site.Proxy.Resume()
	tab.Type(" and more\r")
	tab.ExpectText(".task", "First and more")
}

func TestADoubleSubmitCreatesOneTask(t *testing.T) {
	site, tab, _ := board(t)
	tab.Click("#new-task")
	tab.Fill(TitleField, "Once")
	site.Proxy.Hold()
	tab.DoubleClick(Submit)
	tab.Press("Control+Enter")
	site.Proxy.Resume()
	tab.WaitUntilIdle()
	tab.ExpectTitles("Once")

	site.Proxy.Hold()
	tab.Type("cQuick\r\r")
	site.Proxy.Resume()
	tab.WaitUntilIdle()
	tab.ExpectTitles("Quick", "Once")
}

func TestEscapeKeepsADraftAndCancelDiscardsIt(t *testing.T) {
	_, tab, _ := board(t, "A")
	tab.Type("j\redraft")
	tab.Press("Escape", "e")
	tab.ExpectText(Pane, "Your unsaved draft is back.")
	tab.ExpectValue(TitleField, "Adraft")
	tab.Click(Pane + " [data-discard]")
	tab.Press("e")
	tab.WaitUntilIdle()
	tab.ExpectValue(TitleField, "A")
}

func TestADraftIsShownWhenItsTaskCanNoLongerBeEdited(t *testing.T) {
	site, tab, ids := board(t, "A")
	tab.Provokes(http.StatusForbidden)
	tab.Type("j\redraft")
	tab.ExpectValue(TitleField, "Adraft")
	site.complete(ids[0])
	tab.Reload()
	tab.ExpectText("#typed", "Adraft")
}

func TestADraftIsNotShownToTheBrowsersNextUser(t *testing.T) {
	_, tab, _ := board(t)
	tab.Type("cprivate")
	tab.Click("#sign-out")
	tab.SignIn("admin", apptest.Password)
	tab.Go("/tasks")
	tab.ExpectValue(QuickField, "")
}

func TestALineOnItsWayIsNotCalledUnsavedInAnotherTab(t *testing.T) {
	site, tab, _ := board(t)
	other := tab.NewTab("/tasks")
	site.Proxy.Hold()
	tab.Type("cOn its way\r")
	site.Proxy.AwaitHeld()
	other.Expect("Object.keys(localStorage).some((key) => key.endsWith(':unsent'))", true)
	site.AddTask(site.Admin, "New")
	other.ExpectTitles("New")
	other.ExpectGone(retry)
}

func TestADraftKeepsEachOfTheFieldsThatShareAName(t *testing.T) {
	t.Parallel()
	site := NewSite(t)
	tab := site.Open(site.Member, "/import")
	uploading("Title,Due,Labels\nPay,2031-03-04,office\n")(tab)
	const chosen = `[...document.querySelectorAll("select[id^=column-]")].map((select) => select.value).join()`
	tab.Expect(chosen, "title,due,labels")
	Eval[any](tab, `{
		const select = document.querySelector("#column-2");
		select.value = "content";
		select.dispatchEvent(new Event("input", { bubbles: true }));
	}`)
	tab.Reload()
	tab.Expect(chosen, "title,due,content")
}

func TestAFieldClearedInARefusedFormStaysClearInItsDraft(t *testing.T) {
	site, tab, ids := board(t, "A")
	tab.Provokes(http.StatusUnprocessableEntity)
	site.edit(ids[0], domain.FieldContent, "Old notes")
	tab.Go(editPath(ids[0]))
	tab.Click(ContentField)
	tab.Press("Control+a", "Backspace")
	tab.Fill(TitleField, " ")
	tab.Press("Enter")
	tab.ExpectVisible(Pane + " .problem")
	tab.Go(editPath(ids[0]))
	tab.ExpectText(Pane, "Your unsaved draft is back.")
	tab.ExpectValue(ContentField, "")
}

func TestARenamingThatFailsBesideARefusedFormIsKept(t *testing.T) {
	site, tab, ids := board(t, "A", "B")
	tab.Provokes(http.StatusUnprocessableEntity, Outage)
	tab.Go(taskPath(ids[0]))
	tab.Fill(CommentField, " ")
	tab.Press("Control+Enter")
	tab.ExpectVisible(Pane + " [data-returned]")
	site.Proxy.Cut()
	Eval[any](tab, "document.querySelector("+literal(Title(ids[1]))+").focus()")
	tab.Type("edraft\r")
	tab.ExpectFlash("did not answer")
	tab.ExpectValue(RenameField, "Bdraft")
}
