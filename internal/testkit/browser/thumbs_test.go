package browser

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"

	"todolist/domain"
)

const (
	addField  = "#add [name=text]"
	addSubmit = "#add .primary"
)

// inHand opens the member's list of open tasks on a phone.
func inHand(t *testing.T, titles ...string) (*Site, *Tab, []int64) {
	t.Helper()
	t.Parallel()
	site := NewSite(t)
	ids := site.AddTasks(site.Member, titles...)
	return site, site.Open(site.Member, "/tasks", phone, Touch), ids
}

// addByThumb types a line in the sheet. Only the text does not come from a finger.
func (tab *Tab) addByThumb(line string) {
	tab.t.Helper()
	tab.Tap("#add-button")
	tab.ExpectFocus(addField)
	tab.Insert(line)
	tab.Tap(addSubmit)
	tab.ExpectGone("#adding")
}

func (tab *Tab) swipe(id int64, by float64) {
	tab.t.Helper()
	tab.WaitUntilIdle()
	tab.expect("nothing is moving", still, true)
	d := &Drag{tab: tab, touch: true, at: tab.Within(Row(id), 0.5, 0.5)}
	d.send("", "touchStart")
	d.By(by, 0).Drop()
}

func (tab *Tab) longPress(id int64, sign string) {
	tab.t.Helper()
	press := tab.Finger(Title(id))
	tab.ExpectVisible(sign)
	press.Drop()
}

func TestADaysWorkByTouchAlone(t *testing.T) {
	site, tab, ids := inHand(t, "Pay the roofer", "Order paint", "Sweep", "Lock up")
	defer tab.StaysLoaded()()
	hall := site.share(0, "Village hall", site.Member.ID)
	tab.ExpectGone(Row(ids[0]) + " :is(.pick, .tool)")
	tab.ExpectGone(QuickField)

	tab.Tap("#add-button")
	tab.ExpectFocus(addField)
	tab.Insert("Book the band")
	for _, day := range []string{"today", "tomorrow"} {
		tab.Tap("#add-day")
		tab.Tap(`#add-days [value="` + day + `"]`)
	}
	tab.Tap(`[data-sign="@"]`)
	tab.Tap(`#suggestions [value="@member"]`)
	tab.Tap(`[data-sign="+"]`)
	tab.Tap(`#suggestions [value*=Village]`)
	tab.ExpectValue(addField, `Book the band tomorrow @member +"Village hall" `)
	tab.ExpectFocus(addField)
	tab.Tap("#add-day")
	tab.auditPhone("adding by thumb")
	tab.Tap(addSubmit)
	tab.ExpectTitles("Book the band", "Pay the roofer", "Order paint", "Sweep", "Lock up")
	band := ids[0] + 1
	site.expectField(band, domain.FieldDue, "2027-03-11")
	site.expectField(band, domain.FieldAssignees, fmt.Sprint(site.Member.ID))
	site.expectField(band, domain.FieldList, fmt.Sprint(hall))

	tab.swipe(ids[0], 40)
	tab.swipe(ids[1], 140)
	tab.ExpectTitles("Book the band", "Pay the roofer", "Sweep", "Lock up")
	tab.ExpectFlash("completed")
	tab.Tap(UndoButton)
	tab.ExpectTitles("Book the band", "Pay the roofer", "Order paint", "Sweep", "Lock up")

	tab.swipe(ids[1], -140)
	tab.ExpectVisible("#palette .calendar")
	tab.Expect(`document.activeElement.matches("input")`, false)
	tab.Expect(`Math.round(document.querySelector("#palette").getBoundingClientRect().bottom)`, 740)
	tab.auditPhone("the date's sheet")
	tab.Tap("#option-1")
	tab.ExpectTexts(Row(ids[1])+" .due", "Tomorrow")

	tab.longPress(ids[2], Bulk)
	tab.Tap(Row(ids[3]))
	tab.ExpectSelected("Sweep", "Lock up")
	tab.auditPhone("a selection")
	tab.Tap(Button(Bulk, "complete"))
	tab.ExpectTitles("Book the band", "Pay the roofer", "Order paint")

	site.comment(site.Admin, ids[0], "Is it paid, @member?")
	tab.ExpectTexts("#bar-unread", "1")
	tab.Tap(`#bar [href="/inbox"]`)
	tab.ExpectText(Heading, "Inbox")
	tab.Tap(`main a[href^="` + taskPath(ids[0]) + `"]`)
	tab.ExpectTexts(PaneTitle, "Pay the roofer")
	tab.ExpectGone("#bar-unread")
	tab.Tap(CommentField)
	tab.Insert("It is")
	tab.Tap(".composer .primary")
	tab.ExpectText("#pane-comments li:last-child", "It is")
	tab.Tap(Button(Pane, "delete"))
	tab.ExpectFlash("trash")
	tab.Tap(`#bar [href="/tasks/mine"]`)
	tab.ExpectText(Heading, "My tasks")
}

func TestBackClosesWhatIsOpenAndThenGoesBack(t *testing.T) {
	_, tab, ids := inHand(t, "A", "B")
	tab.Tap(`#bar [href="/tasks/mine"]`)
	tab.ExpectText(Heading, "My tasks")
	for opener, opened := range map[string]string{"#add-button": "#adding", ".menu-button": "#sidebar", "#select": Bulk} {
		tab.Tap(opener)
		tab.ExpectVisible(opened)
		tab.Expect("history.state.second", true)
		tab.Back()
		tab.ExpectGone(opened)
		tab.ExpectPath("/tasks/mine")
	}

	tab.Tap("#select")
	tab.Tap(Row(ids[1]))
	tab.Tap(Bulk + " [data-choose=priority]")
	tab.ExpectVisible("#option-0")
	tab.Back()
	tab.ExpectGone(Palette)
	tab.ExpectSelected("B")
	tab.Expect("history.state.second", true)
	tab.Back()
	tab.ExpectSelected()

	// What was closed by its own button costs Back no press.
	tab.Tap("#add-button")
	tab.Tap("#add [data-closes]")
	tab.ExpectGone("#adding")
	Eval[any](tab, "history.back()")
	tab.ExpectText(Heading, "To do")
}

func TestTheSheetStaysAboveTheKeyboardAndTheBarAboveTheScreensEdge(t *testing.T) {
	_, tab, _ := inHand(t, "A")
	call(tab, emulation.SetSafeAreaInsetsOverride, emulation.SetSafeAreaInsetsOverrideParams{Insets: &emulation.SafeAreaInsets{Top: new(int64(47)), Bottom: new(int64(34))}})
	edge := func(selector, side string) string {
		return fmt.Sprintf(`Math.round(document.querySelector(%q).getBoundingClientRect().%s)`, selector, side)
	}
	tab.Expect(edge("#add-button", "bottom"), 740-34)
	tab.Expect(edge(Heading, "top")+" >= 47", true)

	tab.Tap("#add-button")
	// Chromium has no on-screen keyboard to emulate. This is all that a page learns of one.
	Eval[any](tab, `Object.defineProperty(visualViewport, "height", { value: 440 }); visualViewport.dispatchEvent(new Event("resize"))`)
	tab.Expect(edge("#adding", "bottom"), 440)
}

func TestARefusedLineComesBackInTheSheetFromAnyPage(t *testing.T) {
	_, tab, _ := inHand(t)
	tab.Provokes(http.StatusUnprocessableEntity)
	long := strings.Repeat("long ", 60)
	for _, path := range []string{"/tasks", "/lists/1?layout=board", "/account"} {
		tab.Go(path)
		tab.Tap("#add-button")
		tab.Fill(addField, long)
		tab.Tap(addSubmit)
		tab.ExpectText("#add .problem", "255")
		tab.ExpectValue(addField, long)
	}
}

func TestALongPressSelectsWhereItCouldAlsoDrag(t *testing.T) {
	_, tab, ids := inHand(t, "A", "B")
	tab.Go("/lists/1")
	tab.longPress(ids[1], ".dragged")
	tab.ExpectSelected("B")
	tab.ExpectTitles("A", "B")
}

func TestOnItsSideAPhoneKeepsARowsDetailsOffItsTitle(t *testing.T) {
	site, tab, _ := inHand(t)
	id := site.AddTask(site.Member, "Pay the roofer", domain.TaskInput{domain.FieldDue: "2027-03-11", domain.FieldPriority: "high"})
	tab.Set(Window(740, 360))
	tab.ExpectTitles("Pay the roofer")
	tab.ExpectGone(Row(id) + " .actions > a")
	tab.Expect(`document.querySelector(".task .due").getBoundingClientRect().top > document.querySelector(".task .title").getBoundingClientRect().top + 30`, true)
	tab.Tap(Title(id))
	tab.ExpectTexts(PaneTitle, "Pay the roofer")
}

func TestThePaneAndTheSheetsKeepClearOfANotchAtTheSide(t *testing.T) {
	_, tab, ids := inHand(t, "A")
	tab.Set(Window(667, 375))
	call(tab, emulation.SetSafeAreaInsetsOverride, emulation.SetSafeAreaInsetsOverrideParams{Insets: &emulation.SafeAreaInsets{Left: new(int64(47))}})
	tab.Tap(Title(ids[0]))
	tab.Expect(`document.querySelector("#pane [data-choose]")?.getBoundingClientRect().left >= 47`, true)
	tab.Tap("#add-button")
	tab.Expect(`document.querySelector("#adding").getBoundingClientRect().left`, 47)
}

func TestWithNoScriptAPhoneShowsTheBoxesAndNoSelectButton(t *testing.T) {
	t.Parallel()
	site := NewSite(t)
	id := site.AddTask(site.Member, "A")
	tab := site.Open(site.Member, "/tasks", phone, NoScript)
	tab.ExpectVisible(Row(id) + " .pick")
	tab.ExpectGone("#select")
}

func TestTheSmallestScreenFitsTheSheetAndTheSelectionInFrench(t *testing.T) {
	_, tab, _ := inHand(t, "A")
	tab.Set(Window(320, 640), Language("fr"))
	tab.Go("/lists/1")
	tab.Tap("#select")
	tab.ExpectVisible(Bulk)
	tab.Expect(`document.querySelector("#bulk").offsetHeight < 3 * 44`, true)
	tab.Back()
	tab.Tap("#add-button")
	tab.ExpectFocus(addField)
	tab.Expect(`document.querySelector("#add .primary").getBoundingClientRect().right <= 320 - 12`, true)
}

func TestASwipeDoesOnlyWhatTheVoterAllows(t *testing.T) {
	site, tab, _ := inHand(t)
	id := site.AddTask(site.Admin, "Not mine")
	site.complete(id) // Only an administrator may now edit it.
	tab.Go("/tasks/done")
	tab.swipe(id, -140)
	tab.WaitUntilIdle()
	tab.ExpectGone(Palette)
	tab.Expect(`document.querySelector(".task").style.cssText`, "")
}
