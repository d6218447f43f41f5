package browser

import (
	"strings"
	"testing"
	"time"

	"todolist/domain"
)

// expectField checks a field of a task in the database, as a form would send it.
func (s *Site) expectField(id int64, field domain.Field, want string) {
	s.t.Helper()
	if got := s.Task(id).Input()[field]; got != want {
		s.t.Errorf("the %s of task %d is %q, want %q", field, id, got, want)
	}
}

func TestQuickAddShowsWhatItUnderstandsAndAnyPartCanStayText(t *testing.T) {
	site, tab, _ := board(t)
	tab.Type("cCall #sales #later !1")
	tab.ExpectTexts(Chip, "sales", "later", "High")
	tab.Press("Escape")
	tab.ExpectTexts(Chip, "sales", "later")
	tab.Click(Chip + "[data-plain*=later]")
	tab.ExpectTexts(Chip, "sales")
	tab.Type(" tomorrow\r")
	tab.ExpectTitles("Call #later !1")
	tab.ExpectGone(Chip)
	site.expectField(1, domain.FieldLabels, "sales")
	site.expectField(1, domain.FieldDue, "2027-03-11")

	tab.Type("Next !1")
	tab.ExpectTexts(Chip, "High")
}

func TestPastingSeveralLinesOffersOneTaskForEach(t *testing.T) {
	site, tab, _ := board(t, "A")
	borrowClipboard(t)
	tab.Type("j\r")
	tab.Fill(CommentField, "One #x\nTwo")
	tab.Press("Control+a", "Control+x")
	site.Proxy.Hold()
	tab.Press("Escape", "c", "Control+v", "!")
	site.Proxy.Resume()
	tab.ExpectValue("#field-lines", "One #x\nTwo!")
	tab.ExpectGone(Pane + " .notice")
	tab.Press("Escape", "c", "Control+v")
	tab.ExpectValue("#field-lines", "One #x\nTwo!\nOne #x\nTwo")
	tab.Press("Control+Enter")
	tab.ExpectFlash("4 tasks created.")
	tab.Press("z")
	tab.ExpectTitles("A")
}

func TestSearchFollowsTheKeys(t *testing.T) {
	site, tab, _ := board(t, "Échéance", "Echo", "Other")
	defer tab.StaysLoaded()()
	site.Proxy.Hold()
	tab.Type("/e")
	site.Proxy.AwaitHeld()
	tab.Type("ch")
	site.Proxy.Resume()
	tab.ExpectPath("/tasks?q=ech")
	tab.WaitUntilIdle()
	site.AddTask(site.Admin, "Echelon")
	tab.ExpectTitles("Echelon", "Échéance", "Echo")
	tab.Type("ea")
	tab.ExpectTexts(".title mark", "Échéa")
	tab.ExpectValue(SearchField+":focus", "echea")

	tab.Back()
	tab.ExpectPath("/tasks")
	tab.ExpectTitles("Echelon", "Échéance", "Echo", "Other")
	tab.ExpectValue(SearchField, "")

	tab.Click(Heading)
	site.Proxy.Hold()
	tab.Type("/oth\re!\r")
	site.Proxy.Resume()
	tab.ExpectCursor("Other!")
	tab.Type("/echo")
	tab.Press("ArrowDown")
	tab.ExpectCursor("Echo")
	tab.Press("/", "Escape")
	tab.ExpectPath("/tasks")
	tab.ExpectValue(SearchField+":focus", "")
	tab.Press("Escape")
	tab.ExpectFocus(Heading)
	tab.Type("gi/oth")
	tab.ExpectTitles("Other!")
}

// choices set one field each: by keys, or without JavaScript by finding a choice and pressing it.
var choices = []struct {
	field               domain.Field
	keys, find, becomes string
}{
	{domain.FieldDue, "dfriday\r", "friday", "2027-03-12"},
	{domain.FieldPriority, "plo\r", "lo", "low"},
	{domain.FieldLabels, "lnew\r", "new", "new"},
	{domain.FieldAssignees, "aadm\r", "adm", "1"},
	{domain.FieldList, "mweb\r", "web", "2"},
}

func TestKeysSetFieldsAheadOfTheServerAndAreUndone(t *testing.T) {
	site, tab, ids := board(t, "A", "B", "C")
	site.share(0, "Website", site.Member.ID)
	blank := site.Task(ids[0]).Input()
	for _, subject := range []struct{ name, keys, changed string }{
		{"the cursor's task", "j", "A"},
		{"the pane's task", "j Enter", "B"},
		{"the selection", "Escape Space j Space k k", "B C"},
	} {
		t.Log(subject.name)
		expect := func(changed string) {
			t.Helper()
			tab.WaitUntilIdle()
			tab.ExpectGone(Palette)
			for _, id := range ids {
				for _, c := range choices {
					if strings.Contains(changed, site.Task(id).Title) {
						site.expectField(id, c.field, c.becomes)
					} else {
						site.expectField(id, c.field, blank[c.field])
					}
				}
			}
		}
		site.Proxy.Hold()
		tab.Press(strings.Fields(subject.keys)...)
		tab.Press("1")
		for _, c := range choices {
			tab.Type(c.keys)
		}
		site.Proxy.Resume()
		tab.Expect(`document.querySelector(".in-list")?.textContent`, "Website")
		expect(subject.changed)
		tab.Type("zzzzzz")
		expect("")
	}
}

func TestAChooserSaysWhyItSetsNothing(t *testing.T) {
	site, tab, ids := board(t, "A")
	tab.Provokes(Outage)
	tab.Type("jdfebruary 30\r")
	tab.ExpectText(Palette, "“february 30” is not a date")
	site.Proxy.Cut()
	tab.Press("Backspace")
	tab.ExpectText(Palette, "did not answer")
	site.Proxy.Resume()

	site.complete(ids[0])
	tab.Press("Escape", "g", "d", "j")
	for _, key := range []string{"d", "1"} {
		tab.Press(key)
		tab.ExpectFlash("You cannot do that")
		tab.Click("[data-dismiss]")
	}
	site.expectField(ids[0], domain.FieldPriority, "none")
}

func TestFieldsCanBeSetWithoutJavaScript(t *testing.T) {
	t.Parallel()
	site := NewSite(t)
	ids := site.AddTasks(site.Member, "A", "B")
	site.share(0, "Website", site.Member.ID)
	tab := site.Open(site.Member, "/tasks", NoScript)
	for _, c := range choices {
		tab.Loads(func() { tab.Click(Title(ids[0])) })
		tab.Click("#choose-" + string(c.field))
		tab.Fill("#field-find", c.find)
		tab.Loads(func() { tab.Press("Enter") })
		tab.Loads(func() { tab.Click(".options button") })
		tab.ExpectFlash("Task changed.")
		site.expectField(ids[0], c.field, c.becomes)
	}
	tab.Click(Pick(ids[0]))
	tab.Click(Pick(ids[1]))
	tab.Click(Bulk + " [value=priority]")
	tab.Click(".options [value=high]")
	tab.ExpectFlash("2 tasks changed.")
	tab.Click(UndoButton)
	tab.ExpectFlash("Undone for 2 tasks.")
	site.expectField(ids[0], domain.FieldPriority, "low")
}

func TestAChecklistIsFilledTickedAndTrimmed(t *testing.T) {
	site, tab, ids := board(t, "A")
	const items = ".checklist .text"
	tab.Type("j\r")
	tab.Click(ItemField)
	site.Proxy.Hold()
	tab.Type("One\rTwo\rThree\rFour\rFi")
	site.Proxy.Resume()
	tab.ExpectTexts(items, "One", "Two", "Three", "Four")
	tab.ExpectValue(ItemField+":focus", "Fi")

	site.Proxy.Hold()
	tab.Click(".checklist li:nth-child(2) .check")
	tab.Click(".checklist li:nth-child(1) [name=remove]")
	tab.Click(".checklist li:nth-child(4) .check")
	site.Proxy.Resume()
	tab.ExpectTexts(".checklist .done .text", "Two", "Four")
	tab.ExpectTexts(Row(ids[0])+" .meta [aria-label^=Checklist]", "2/3")
	tab.ExpectFocus(".checklist li:nth-child(3) .check")
	tab.Press("Delete")
	tab.ExpectTexts(items, "Two", "Three")
	tab.ExpectFocus(ItemField)
	tab.ExpectValue(ItemField, "Fi")
}

func TestTodayTurnsOverAtTheViewersMidnight(t *testing.T) {
	site, tab, _ := board(t)
	site.AddTask(site.Member, "Wednesday", domain.TaskInput{domain.FieldDue: "2027-03-10"})
	site.AddTask(site.Member, "Thursday", domain.TaskInput{domain.FieldDue: "2027-03-11"})
	site.Clock.Set(time.Date(2027, time.March, 10, 22, 59, 0, 0, time.UTC)) // It is an hour later in Paris.
	tab.Type("gt")
	tab.WaitUntilIdle()
	tab.ExpectTitles("Wednesday")
	site.Clock.Advance(time.Minute)
	tab.ExpectTitles("Wednesday", "Thursday")
	tab.ExpectTexts(".task:has(.overdue) .title", "Wednesday")
}

func TestADraftOfTheFullFormKeepsItsDateRepeatAndAssignees(t *testing.T) {
	site, tab, ids := board(t, "A")
	tab.Type("j\re")
	tab.Click("label[for=field-due]")
	tab.Type("03122027")
	tab.Click("label[for=field-due_time]")
	tab.Type("0330P")
	tab.Click("details:has(#field-repeat) summary")
	tab.Type("\tWeekl")
	tab.Click("[data-for=weekly] [value='5']")
	tab.Click("details:has([name*=assignees]) summary")
	tab.Click("[name*=assignees][value='1']")
	site.edit(ids[0], domain.FieldPriority, "high")
	tab.Reload()
	tab.ExpectVisible("[name*=assignees]:checked")
	tab.Click(Submit)
	tab.ExpectFlash("Changes saved.")
	for field, want := range (domain.TaskInput{
		domain.FieldDue: "2027-03-12T14:30:00Z", domain.FieldRepeat: "FREQ=WEEKLY;BYDAY=FR", domain.FieldAssignees: "1", domain.FieldPriority: "high",
	}) {
		site.expectField(ids[0], field, want)
	}
}
