package browser

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

// sectioned gives the team's list the sections Planned and Doing, with the tasks in the first.
// It opens that list for the member, and for the administrator, who watches.
func sectioned(t *testing.T, query string, titles ...string) (site *Site, tab, watching *Tab, ids []int64) {
	t.Parallel()
	site = NewSite(t)
	site.addSections(1, "Planned", "Doing")
	ids = site.AddTasks(site.Member, titles...)
	site.Exec("UPDATE tasks SET section_id = 1")
	return site, site.Open(site.Member, "/lists/1"+query), site.Open(site.Admin, "/lists/1"+query), ids
}

func (s *Site) addSections(list int64, names ...string) {
	for _, name := range names {
		apptest.Must(s.Tasks.SaveSection(s.t.Context(), s.Admin, domain.Section{ListID: list, Name: name, Limit: 1}, 0))(s.t)
	}
}

// expectOutline waits for these headings and tasks, each task after a dot for each of its levels.
func expectOutline(want string, tabs ...*Tab) {
	for _, tab := range tabs {
		tab.t.Helper()
		tab.Expect(`[...document.querySelectorAll("#list h2.group, #list .task .title")].map((part) => part.matches("h2")
			? part.textContent + ":" : ".".repeat(part.parentElement.dataset.level ?? 0) + part.textContent).join(" ")`, want)
	}
}

func TestADragWithTheMouseShowsAtOnceWhileAnotherWatches(t *testing.T) {
	site, tab, watching, ids := sectioned(t, "", "A", "B", "C")
	defer tab.StaysLoaded()()
	drag := tab.Grab(Title(ids[0])).To(tab.Within(Title(ids[1]), 0.5, 0.8))
	site.edit(ids[2], domain.FieldTitle, "Renamed")
	expectOutline("Planned: A B Renamed Doing:", watching)
	expectOutline("Planned: A B C Doing:", tab) // Updates wait for the drop.
	site.Proxy.Hold()
	drag.Drop()
	expectOutline("Planned: B A C Doing:", tab)
	tab.Grab(Title(ids[1])).To(tab.Within("#section-2", 0.3, 0.5)).Drop()
	expectOutline("Planned: A C Doing: B", tab)
	site.Proxy.Resume()
	expectOutline("Planned: A Renamed Doing: B", watching, tab)
	tab.ExpectFlash("Task moved: in Doing, at the top.")
	tab.ExpectGone(Pane)

	tab.Grab(Title(ids[2])).By(70, 0).Drop()
	expectOutline("Planned: A .Renamed Doing: B", watching, tab)
	tab.WaitUntilIdle()
	tab.Type("zzz")
	expectOutline("Planned: A B Renamed Doing:", watching, tab)

	drag = tab.Grab(Title(ids[0])).To(tab.Within("#section-2", 0.3, 0.5))
	tab.Press("Escape")
	drag.Drop()
	tab.WaitUntilIdle()
	expectOutline("Planned: A B Renamed Doing:", tab)
}

func TestASelectionIsDraggedOntoAListInTheSidebar(t *testing.T) {
	site, tab, ids := board(t, "A", "B", "C")
	list := site.share(0, "Website", site.Member.ID)
	tab.ExpectVisible(Menu("/lists/2"))
	tab.Type("j j ")
	tab.Grab(Title(ids[1])).To(tab.Within(Menu("/lists/2"), 0.5, 0.5)).Drop()
	tab.ExpectFlash("2 tasks moved: to Website.")
	site.expectField(ids[0], domain.FieldList, fmt.Sprint(list))
}

func TestAMoveThatFailsIsTakenBack(t *testing.T) {
	site, tab, _, _ := sectioned(t, "", "A", "B")
	tab.Provokes(Outage)
	site.Proxy.Hold()
	tab.Press("j", "Alt+ArrowDown")
	expectOutline("Planned: B A Doing:", tab)
	site.Proxy.AwaitHeld()
	site.Exec("UPDATE tasks SET done = true WHERE title = 'A'")
	tab.Provokes(http.StatusForbidden)
	site.Proxy.Resume()
	tab.ExpectVisible(".toast.failed")
	site.Exec("UPDATE tasks SET done = false")
	expectOutline("Planned: A B Doing:", tab)

	site.Proxy.Cut()
	tab.Press("Alt+ArrowDown")
	tab.ExpectFlash("did not answer")
	expectOutline("Planned: A B Doing:", tab)
}

func TestKeysReorderIndentAndFoldAheadOfTheServer(t *testing.T) {
	site, tab, watching, _ := sectioned(t, "", "A", "B", "C")
	site.Proxy.Hold()
	tab.Press("j", "Alt+ArrowDown", "Shift+ArrowRight", "j", "Shift+ArrowRight", "Alt+ArrowUp", "k", "Alt+ArrowDown")
	expectOutline("Planned: Doing: B .C .A", tab)
	site.Proxy.Resume()
	tab.WaitUntilIdle()
	expectOutline("Planned: Doing: B .C .A", watching, tab)
	tab.ExpectCursor("B")
	tab.Press("ArrowLeft")
	expectOutline("Planned: Doing: B", tab)
	tab.Press("ArrowRight", "j", "Shift+ArrowLeft")
	expectOutline("Planned: Doing: B .A C", watching, tab)
	tab.Press("k", "k", "x")
	tab.Click("#finish")
	expectOutline("Planned: Doing: C", watching)
}

func TestTheBoardTakesKeysAndDrops(t *testing.T) {
	site, tab, watching, ids := sectioned(t, "?layout=board", "A", "B")
	tab.Press("j", "j", "j", "Shift+ArrowRight")
	expectOutline("Planned: A Doing: B Done:", watching, tab)
	tab.Type("cNew\r")
	expectOutline("Planned: A Doing: New B Done:", watching, tab)
	tab.ExpectValue("#column-2-add-text:focus", "")
	tab.ExpectVisible("#column-2 .over")
	tab.Press("Escape", "h")
	tab.ExpectCursor("A")
	tab.Press("x")
	expectOutline("Planned: Doing: New B Done: A", watching, tab)

	tab.WaitUntilIdle()
	tab.Grab(Title(ids[1])).To(tab.Within("#column-done", 0.5, 0.8)).Drop()
	expectOutline("Planned: Doing: New Done: A B", watching, tab)
	tab.WaitUntilIdle()
	tab.Grab(Title(ids[0])).To(tab.Within("#column-1", 0.5, 0.8)).Drop()
	expectOutline("Planned: A Doing: New Done: B", watching, tab)
	if site.Task(ids[0]).Done || !site.Task(ids[1]).Done {
		t.Error("the column and the flag disagree")
	}
	tab.Type("gh")
	tab.ExpectPath("/")
}

func TestAColumnLoadsMoreAsItScrolls(t *testing.T) {
	_, tab, _, ids := sectioned(t, "?layout=board", numbered(2*domain.ColumnPage+5)...)
	tab.Type(strings.Repeat("j", domain.ColumnPage+1))
	tab.ExpectCursor("T21")
	tab.WaitUntilIdle()
	Eval[any](tab, `document.querySelector("#column-1-scroll").scrollTo(0, 1e6)`)
	tab.Expect(`document.querySelectorAll(".task").length`, len(ids))
}

func TestALongPressDragsAndASwipeScrolls(t *testing.T) {
	_, tab, watching, ids := sectioned(t, "?layout=board", numbered(12)...)
	tab.Set(phone, Touch)
	const order = `[...document.querySelectorAll("#column-1 .title")].slice(0, 3).map((title) => title.textContent).join()`
	drag := tab.Finger(Title(ids[0]))
	tab.ExpectVisible(".dragged")
	drag.To(tab.Within(Row(ids[1]), 0.3, 0.8)).Drop()
	watching.Expect(order, "T2,T1,T3")
	tab.WaitUntilIdle()
	tab.Expect(`document.querySelector("#column-1-scroll").scrollTop`, 0)

	// At the edge, the board scrolls to the next column.
	drag = tab.Finger(Title(ids[2]))
	tab.ExpectVisible(".dragged")
	drag.To(Point{350, 400})
	tab.ExpectVisible("#column-done[data-ui-target]")
	drag.Drop()
	watching.ExpectTexts("#column-done .title", "T3")
	tab.WaitUntilIdle()

	Eval[any](tab, `document.querySelector("#board").scrollTo(0, 0)`)
	tab.Finger(Title(ids[4])).By(0, -150).Drop()
	tab.Expect(`document.querySelector("#column-1-scroll").scrollTop > 0`, true)
	tab.WaitUntilIdle()
	tab.Expect(order, "T2,T1,T4")
}

func TestATaskIsDraggedOrKeyedToAnotherDayAndKeepsItsTime(t *testing.T) {
	site, tab, watching, ids := sectioned(t, "?layout=month", "A")
	site.edit(ids[0], domain.FieldDue, "2027-03-12T14:00:00Z")
	tab.Grab(Title(ids[0])).To(tab.Within("#day-2027-03-23", 0.5, 0.7)).Drop()
	watching.ExpectTexts("#day-2027-03-23 .title", "A")
	tab.Press("Alt+ArrowDown", "Shift+ArrowLeft")
	watching.ExpectTexts("#day-2027-03-29 .title", "A")
	site.expectField(ids[0], domain.FieldDue, "2027-03-29T13:00:00Z") // The clocks have changed in between.
}

func TestTasksAreArrangedByFormsAlone(t *testing.T) {
	t.Parallel()
	site := NewSite(t)
	ids := site.AddTasks(site.Member, "A", "B")
	tab := site.Open(site.Member, "/lists/1", NoScript)
	tab.Click("#add-section")
	tab.Fill("#field-name", "Doing")
	tab.Loads(func() { tab.Press("Enter") })
	tab.Loads(func() { tab.Click("#layout-board") })
	tab.Loads(func() { tab.Click(Title(ids[0])) })
	tab.Loads(func() { tab.Click("#pane-move") })
	tab.ExpectFocus("select")
	tab.Press("End")
	tab.Loads(func() { tab.Click("#move .primary") })
	expectOutline("No section: B Doing: A Done:", tab)
}

func TestTheCalendarFollowsATaskToAFullDayAndIntoTheNextMonth(t *testing.T) {
	site, tab, _, ids := sectioned(t, "?layout=month", "A", "B", "C", "D", "E")
	for _, id := range ids[1:] {
		site.edit(id, domain.FieldDue, "2027-03-31")
	}
	site.edit(ids[0], domain.FieldDue, "2027-03-30")
	tab.Grab("#day-2027-03-30 .title").To(tab.Within("#day-2027-03-31", 0.5, 0.5)).Drop()
	tab.WaitUntilIdle()
	tab.ExpectCursor("A")
	tab.ExpectTexts("#day-2027-03-31 .title", "E", "D", "C", "B", "A")
	tab.Press("Alt+ArrowDown")
	tab.ExpectTexts("#day-2027-04-07 .title", "A")
	tab.ExpectCursor("A")
}

func TestASubtaskDraggedStraightOutOfItsParentIsUnderNoOther(t *testing.T) {
	site, tab, _, ids := sectioned(t, "", "A", "B", "C")
	site.edit(ids[1], domain.FieldParent, fmt.Sprint(ids[0]))
	expectOutline("Planned: A .B C Doing:", tab)
	from, to := tab.Within(Title(ids[1]), 0.5, 0.5), tab.Within(Title(ids[2]), 0.5, 0.8)
	tab.Grab(Title(ids[1])).To(Point{X: from.X, Y: to.Y}).Drop()
	tab.WaitUntilIdle()
	expectOutline("Planned: A C B Doing:", tab)
}

func TestAColumnsQuickAddSuggestsAndAKeyLeadsOutOfEverySection(t *testing.T) {
	_, tab, watching, _ := sectioned(t, "?layout=board")
	tab.Fill("#column-1-add-text", "Call tomorrow")
	tab.ExpectVisible("#column-1 [data-plain]")
	tab.Press("Escape")
	tab.Type(" @adm")
	tab.ExpectText("#column-1 #suggestions", "admin")
	tab.Press("Tab", "Enter")
	watching.ExpectTexts("#column-1 .task:has(.assigned) .title", "Call tomorrow")
	tab.WaitUntilIdle()
	tab.Press("Escape", "Shift+ArrowLeft")
	expectOutline("No section: Call tomorrow Planned: Doing: Done:", watching)
}

func TestPrintingABoardLoadsEveryOpenCard(t *testing.T) {
	_, tab, _, _ := sectioned(t, "?layout=board", numbered(2*domain.ColumnPage+1)...)
	Eval[any](tab, `window.print = () => { window.printed = document.querySelectorAll(".task").length }`)
	tab.Press("Control+p")
	tab.Expect("window.printed ?? 0", 2*domain.ColumnPage+1)
}
