package browser

import (
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/page"

	"todolist/domain"
	"todolist/internal/app"
)

const editorField = "form.editor textarea"

func TestThePanesTitleAndNotesAreEditedWhereTheyAreShown(t *testing.T) {
	site, tab, ids := board(t, "A")
	defer tab.StaysLoaded()()
	tab.Click(Title(ids[0]))
	tab.WaitUntilIdle()
	tab.Click(PaneTitle)
	tab.Type("bc\r")
	tab.ExpectTitles("Abc")
	tab.Click(UndoButton)
	tab.ExpectTexts(PaneTitle, "A")

	tab.Click(".invitation")
	tab.ExpectFocus(editorField)
	tab.Type("- [ ] One")
	site.edit(ids[0], domain.FieldTitle, "Theirs")
	tab.ExpectTexts(PaneTitle, "Theirs")
	tab.Click(PaneTitle) // It saves the notes, and opens the title.
	tab.ExpectValue(editorField+"[data-line]", "Theirs")
	tab.Type("!")
	tab.Press("Escape")
	tab.Click("#pane-content .check")
	tab.ExpectVisible("#pane-content [aria-checked=true]")
	site.expectStored(ids[0], "Theirs", "- [x] One")
	tab.Expect("localStorage.length", 0)
}

func TestNotesEditedInPlaceSurviveAReloadAndAConflict(t *testing.T) {
	site, tab, ids := board(t, "A")
	tab.Provokes(http.StatusConflict)
	tab.Go(taskPath(ids[0]))
	tab.Click(".invitation")
	tab.ExpectFocus(editorField)
	tab.Type("Mine")
	site.edit(ids[0], domain.FieldContent, "Theirs")
	tab.Reload()
	tab.ExpectValue(editorField, "Mine")
	tab.Press("Control+Enter")
	tab.ExpectText(".clash", "Theirs")
	tab.ExpectValue(ContentField, "Mine")
	site.expectStored(ids[0], "A", "Theirs")
}

func TestChecklistItemsAreRewordedAndMovedInPlace(t *testing.T) {
	site, tab, ids := board(t, "A")
	const items = ".checklist .text"
	site.edit(ids[0], domain.FieldChecklist, "One\nTwo")
	tab.Go(taskPath(ids[0]))
	tab.Click(items)
	tab.Type("!\r")
	tab.ExpectTexts(items, "One!", "Two")
	tab.Press("Alt+ArrowDown")
	tab.ExpectTexts(items, "Two", "One!")
	tab.ExpectFocus(".checklist li:last-child *")
	tab.Click(".checklist li:last-child [value=up]")
	tab.ExpectTexts(items, "One!", "Two")
}

func TestAClickOnPartOfARowOpensItsPicker(t *testing.T) {
	site, tab, ids := board(t, "A", "B")
	site.edit(ids[1], domain.FieldDue, "2027-03-30")
	tab.Click(Row(ids[1]) + " a.when")
	tab.ExpectVisible(Palette + " .calendar")
	tab.Click("#month-next")
	tab.ExpectTexts("#month-title", "April 2027")
	tab.Press("Tab")
	tab.ExpectFocus("td button")
	tab.Press("ArrowDown", "PageDown")
	tab.ExpectFocus(`[value="2027-05-08"]`)
	tab.Press("Enter")
	tab.ExpectTexts(Row(ids[1])+" .due", "May 8")

	tab.Click(Row(ids[0]) + " a.who")
	tab.Type("adm\r")
	tab.ExpectTexts(".who.assigned", "admin")
	site.expectField(ids[0], domain.FieldAssignees, "1")
}

func TestQuickAddCompletesPeopleAndLabels(t *testing.T) {
	site, tab, ids := board(t, "A")
	site.edit(ids[0], domain.FieldLabels, "second quarter")
	tab.Type("cCall @ad")
	tab.ExpectTexts("#suggestions bdi", "@admin")
	tab.Type("\t#sec")
	tab.Click(`#suggestions [value^="#"]`)
	tab.ExpectValue(QuickField+":focus", `Call @admin #"second quarter" `)
	tab.Press("Enter")
	tab.ExpectTitles("Call", "A")
	site.expectField(ids[0]+1, domain.FieldLabels, "second quarter")
}

func TestAListGoesOnAsOneScrollsOrPressesJAndStaysLive(t *testing.T) {
	site, tab, ids := board(t, numbered(3*domain.PageSize+5)...)
	const rows = `document.querySelectorAll(".task").length`
	tab.Type(strings.Repeat("j", domain.PageSize+1))
	tab.ExpectCursor("T31")
	tab.WaitUntilIdle()
	Eval[any](tab, "scrollTo(0, 1e6)")
	tab.Expect(rows, len(ids))
	site.edit(ids[len(ids)-1], domain.FieldTitle, "Last")
	tab.ExpectTexts(Title(ids[len(ids)-1]), "Last")
	tab.Reload()
	tab.Expect(rows, len(ids))
}

func TestShiftClickSelectsARangeAndControlAAll(t *testing.T) {
	_, tab, ids := board(t, "A", "B", "C", "D")
	tab.Hover(Row(ids[1]))
	tab.Click(Pick(ids[1]))
	tab.ShiftClick(Title(ids[3]))
	tab.ExpectSelected("B", "C", "D")
	tab.ExpectGone(Pane)
	tab.Press("Control+a")
	tab.ExpectSelected("A", "B", "C", "D")
}

func TestPrintingGivesTheWholeTaskWithoutTheSidebar(t *testing.T) {
	site, tab, ids := board(t, "A")
	site.edit(ids[0], domain.FieldContent, strings.Repeat("A paragraph.\n\n", 150))
	tab.Go(taskPath(ids[0]))
	pdf := call(tab, page.PrintToPDF, page.PrintToPDFParams{}).Data
	if pages := regexp.MustCompile(`/Type /Page\b`).FindAll([]byte(pdf), -1); len(pages) < 4 {
		t.Errorf("it has %d pages", len(pages))
	}
	call(tab, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"})
	tab.ExpectGone("#sidebar, #list, .composer")
}

func TestAnInvitationsLinkStaysOnThePageAndIsCopied(t *testing.T) {
	site := configuredSite(t, "", func(cfg *app.Config) { cfg.ShowLinks = true })
	borrowClipboard(t)
	tab := site.Open(site.AddUser("admin", domain.RoleAdmin), "/users/create")
	tab.Type("guest\tguest@example.org\r")
	tab.ExpectVisible("#shown-link")
	tab.audit("link to pass on")
	site.AddUser("other", domain.RoleUser)
	tab.ExpectText("#users", "other")
	tab.Click("[data-copy]")
	tab.ExpectTexts("[data-copy]", "Copied")
	tab.Click(SearchField)
	tab.Press("Control+v")
	tab.Expect(`document.querySelector("#search-text").value.includes("/reset-password/reset/")`, true)
}

func TestKeysTypedWhileOneItemIsSavedGoToTheNext(t *testing.T) {
	site, tab, ids := board(t, "A")
	site.edit(ids[0], domain.FieldChecklist, "One\nTwo")
	tab.Go(taskPath(ids[0]))
	tab.Click(".checklist .text")
	tab.Type("!")
	site.Proxy.Hold()
	tab.Click(".checklist li:last-child .text")
	tab.Type(" x 2\r")
	site.Proxy.Resume()
	tab.ExpectTexts(".checklist .text", "One!", "Two x 2")
	tab.ExpectTitles("A")
}

func TestAnItemBeingEditedOutlastsSomeoneElsesRewording(t *testing.T) {
	site, tab, ids := board(t, "A")
	site.edit(ids[0], domain.FieldChecklist, "One")
	tab.Go(taskPath(ids[0]))
	tab.Click(".checklist .text")
	tab.Type(" mine")
	site.edit(ids[0], domain.FieldChecklist, "Theirs")
	tab.ExpectText(".checklist .text", "Theirs")
	tab.Type(" x\r")
	tab.ExpectTexts(".checklist .text", "Theirs", "One mine x")
}

func TestAConflictIsShownThoughAnotherTaskWasClicked(t *testing.T) {
	site, tab, ids := board(t, "A", "B")
	tab.Provokes(http.StatusConflict)
	tab.Go(taskPath(ids[0]))
	tab.Click(".invitation")
	tab.ExpectFocus(editorField)
	tab.Type("Mine")
	site.edit(ids[0], domain.FieldContent, "Theirs")
	site.Proxy.Hold()
	tab.Click(Title(ids[1]))
	site.Proxy.Resume()
	tab.WaitUntilIdle()
	tab.ExpectText(".clash", "Theirs")
	tab.ExpectValue(ContentField, "Mine")
	tab.ExpectGone(".toast.failed")
}
