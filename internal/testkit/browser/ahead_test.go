package browser

import (
	"net/http"
	"testing"

	"todolist/domain"
)

func TestStepsShowAtOnceAndReachTheServerInOrder(t *testing.T) {
	site, tab, _ := board(t, "A", "B", "C", "D", "E")
	site.Proxy.Hold()
	tab.Press("j", "x", "x", "j", "Delete")
	tab.ExpectTitles("C", "E")
	tab.ExpectCursor("E")
	tab.Press("z", "x")
	site.Proxy.Resume()
	tab.WaitUntilIdle()
	tab.ExpectTitles("C", "E")
	tab.Press("g", "d")
	tab.ExpectTitles("A", "B", "D")
}

func TestKeysAheadOfTheServerLandWhereTheyWereMeant(t *testing.T) {
	site, tab, ids := board(t, "A", "B", "C")
	site.Proxy.Hold()
	tab.Type("jj\re")
	tab.Press("Control+a")
	tab.Type("Bé😀")
	tab.Press("Backspace", "ArrowLeft", "r", "Home", "Delete", "P", "End", "!", "Tab")
	tab.Type("one\rtwo")
	tab.Press("Control+Enter", "Escape", "j", "x", "c")
	tab.Type("New\r")
	tab.Press("Escape", "e", "2", "Enter", "Control+k")
	tab.Type("done\rjx")
	site.Proxy.Resume()
	tab.ExpectFlash("Task reopened.")
	tab.Press("g", "o")
	tab.ExpectTitles("New2", "A", "Pré!", "C")
	site.expectStored(ids[1], "Pré!", "one\ntwo")
}

func TestAWholeFormCanBeTypedBeforeItArrives(t *testing.T) {
	t.Parallel()
	site := NewSite(t)
	tab := site.Open(site.Admin, "/users")
	site.Proxy.Hold()
	tab.Click("#new-user")
	tab.Type("newcomer\tnewcomer@example.org\r")
	site.Proxy.Resume()
	tab.ExpectText("#users", "newcomer@example.org")
}

func TestAClickDoesNotTakeOverKeysThatAreWaiting(t *testing.T) {
	site, tab, ids := board(t, "A", "B")
	site.Proxy.Hold()
	tab.Press("j", "Enter", "x")
	tab.Click(Title(ids[1]))
	site.Proxy.Resume()
	tab.ExpectFlash("Task completed.")
	tab.ExpectTitles("B")
}

func TestClicksAheadOfTheServerAllArrive(t *testing.T) {
	site, tab, ids := board(t, "A", "B", "C")
	tab.Click(Title(ids[0]))
	tab.ExpectTexts(PaneTitle, "A")
	site.Proxy.Hold()
	tab.Click(Button(Pane, "delete"))
	tab.Click("#pane-close") // The first answer takes this link out of the page.
	tab.Click(Button(Row(ids[1]), "complete"))
	site.Proxy.Resume()
	tab.ExpectFlash("Task completed.")
	tab.WaitUntilIdle()
	tab.ExpectTitles("C")
}

func TestADoubleClickCompletesOneTask(t *testing.T) {
	_, tab, ids := board(t, "A", "B")
	tab.DoubleClick(Button(Row(ids[0]), "complete"))
	tab.ExpectFlash("Task completed.")
	tab.WaitUntilIdle()
	tab.ExpectTitles("B")
}

func TestARefusalBringsTheRowBack(t *testing.T) {
	site, tab, ids := board(t, "A", "B")
	tab.Provokes(http.StatusForbidden)
	site.Proxy.Hold()
	tab.Press("j", "Delete")
	tab.ExpectTitles("B")
	site.Exec("UPDATE tasks SET owner_id = $1 WHERE id = $2", site.Admin.ID, ids[0])
	site.Proxy.Resume()
	tab.ExpectFlash("not allowed")
	tab.ExpectTitles("A", "B")
	tab.ExpectButtons(Row(ids[0]), "complete", "edit")
	tab.ExpectCursor("B")
}

func TestAFailedStepBringsBackItsRowsAndLeavesNothingToUndo(t *testing.T) {
	site, tab, _ := board(t, "A", "B", "C", "D")
	tab.Provokes(Outage)
	tab.Press("j", "x")
	tab.WaitUntilIdle()
	site.Proxy.Cut()
	tab.Press("Shift+ArrowDown", "x")
	tab.ExpectFlash("did not answer")
	tab.ExpectTitles("B", "C", "D")
	tab.ExpectSelected("B", "C")
	site.Proxy.Resume()
	tab.Press("z")
	tab.ExpectFlash("nothing to undo")
	tab.ExpectTitles("B", "C", "D")
}

func TestALaterSuccessDoesNotHideAFailure(t *testing.T) {
	site, tab, ids := board(t, "A", "B", "C")
	tab.Provokes(http.StatusForbidden, Outage)
	site.Proxy.Hold()
	tab.Press("j", "Delete", "x", "Enter")
	site.Exec("UPDATE tasks SET owner_id = $1 WHERE id = $2", site.Admin.ID, ids[0])
	site.Proxy.Resume()
	tab.WaitUntilIdle()
	tab.ExpectFlash("not allowed")
	tab.ExpectFlash("Task completed.")
	tab.Click(".failed [data-dismiss]")
	tab.ExpectTexts(Flash, "Task completed.")

	site.Proxy.Cut()
	tab.Press("x")
	tab.ExpectFlash("did not answer")
	site.Proxy.Resume()
	tab.Click(Button(Row(ids[2]), "complete"))
	tab.ExpectTexts(Flash, "Task completed.")
}

func TestKeysMeantForAScreenThatNeverCameAreNotPlayed(t *testing.T) {
	site, tab, ids := board(t, "A", "B")
	tab.Provokes(http.StatusNotFound)
	site.Proxy.Hold()
	tab.Press("j", "Enter", "g", "o", "j", "x")
	site.Apply(site.Admin, ids[0], domain.Delete)
	site.Proxy.Resume()
	tab.WaitUntilIdle()
	tab.ExpectTexts(Heading, "Not found")
	if site.Task(ids[1]).Done {
		t.Error("another task was completed")
	}
	tab.ExpectGone(".unplayed")
}

func TestTextTypedForAScreenThatNeverCameIsShownUntilDismissed(t *testing.T) {
	site, tab, ids := board(t, "A", "B")
	tab.Provokes(http.StatusNotFound)
	site.Proxy.Hold()
	tab.Press("j", "Enter")
	tab.Type("cCall <b>Zoé</b>s")
	tab.Press("Backspace", "Enter")
	site.Apply(site.Admin, ids[0], domain.Delete)
	site.Proxy.Resume()
	tab.WaitUntilIdle()
	tab.ExpectTexts(".unplayed code", "cCall <b>Zoé</b>")
	tab.Type("gojx")
	tab.ExpectFlash("Task completed.")
	tab.Click(".unplayed [data-dismiss]")
	tab.ExpectGone(".unplayed")
}

func TestTextPastedAheadOfTheServerWaitsItsTurn(t *testing.T) {
	site, tab, _ := board(t, "A")
	borrowClipboard(t)
	tab.Type("ccopied")
	tab.Press("Control+a", "Control+x", "Escape")
	site.Proxy.Hold()
	tab.Press("j", "Enter", "e", "(", "Control+v", ")")
	site.Proxy.Resume()
	tab.ExpectValue(TitleField, "A(copied)")
}
