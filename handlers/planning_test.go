package handlers_test

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

func TestEveryChangeObeysTaskEditIsLiveAndCanBeUndone(t *testing.T) {
	s := newTeam(t)
	member, admin, list := s.SignIn("member"), s.SignIn("admin"), s.shareList(0, "Elsewhere", s.member)
	for _, test := range []struct {
		path, shown string
		form        []string
	}{
		{"/tasks/set?field=due&ids=%d", "Friday, Mar 12", []string{"choose", "friday"}},
		{"/tasks/set?field=due&ids=%d", "Every week on Monday", []string{"choose", "every monday"}},
		{"/tasks/set?field=due&ids=%d", `id="choose-due" class="chip unset"`, []string{"remove", "due"}},
		{"/tasks/set?field=priority&ids=%d", "High", []string{"choose", "high"}},
		{"/tasks/set?field=labels&ids=%d", "added", []string{"choose", "added"}},
		{"/tasks/set?field=labels&ids=%d", `id="choose-labels" class="chip unset"`, []string{"remove", "OLD"}},
		{"/tasks/set?field=assignees&ids=%d", ">member<", []string{"choose", fmt.Sprint(s.member.ID)}},
		{"/tasks/set?field=list&ids=%d", "Elsewhere", []string{"choose", fmt.Sprint(list)}},
		{"/tasks/%d/checklist", "Second", []string{"new_item", "Second"}},
		{"/tasks/%d/checklist", `aria-checked="true"`, []string{"index", "0", "item", "First", "done", "true"}},
		{"/tasks/%d/checklist", `aria-label="Checklist" hidden`, []string{"index", "0", "item", "First", "remove", "1"}},
		{"/tasks/%d/edit", "Every year", []string{"task[repeat]", "yearly"}},
	} {
		id := s.AddTask(s.owner, "Subject", fields{"labels": "old", "checklist": "First", "due": "2027-03-31", "repeat": "FREQ=MONTHLY"})
		state := func() string { task := s.Task(id); return fmt.Sprint(task.Input(), task.Repeat.Anchor) }
		path, before, key := fmt.Sprintf(test.path, id), state(), "detail "+taskPath(id, "")
		stream := admin.Watch(key)
		lacks(t, "at first", stream.Region(key), test.shown)
		r := member.Post(path, test.form...).Follow()
		stream.Await(key, test.shown)
		stream.Close()
		undo(r)
		equal(t, test.shown+", undone", state(), before)

		s.Apply(s.owner, id, domain.Complete)
		member.Post(path, test.form...)
		equal(t, test.shown+", on a done task", state(), before)
		admin.Post(path, test.form...)
		equal(t, test.shown+", by a manager, changes it", state() != before, true)
	}
}

func TestChoosersAndChecklistButtonsShowExactlyToThoseWhoMayEdit(t *testing.T) {
	s := newTeam(t)
	for _, done := range []bool{false, true} {
		id := s.AddTask(s.owner, "Subject", fields{"checklist": "Step"})
		s.Exec("UPDATE tasks SET done = $1", done)
		for _, name := range []string{"owner", "admin"} {
			c, what, want := s.SignIn(name), fmt.Sprintf("%s, done %t: ", name, done), !done || name == "admin"
			r := c.Get(taskPath(id, ""))
			equal(t, what+"choosers", offers(r.Find("#pane"), "/tasks/set"), want)
			equal(t, what+"a chooser", c.Get(chooserPath("due", id)).Status, map[bool]int{true: 200, false: 403}[want])
			equal(t, what+"checklist", offers(r.Find("#pane"), taskPath(id, "/checklist")), want)
			equal(t, what+"adding", c.Post(taskPath(id, "/checklist"), "new_item", "More").Status, map[bool]int{true: 302, false: 403}[want])
		}
	}
}

func TestAChooserOffersTheSameInThePaneAndThePalette(t *testing.T) {
	s := newTeam(t)
	c, list := s.SignIn("owner"), s.shareList(0, "Board")
	s.AddTask(s.owner, "Other", fields{"labels": "Été"})
	id := s.AddTask(s.owner, "Subject", inList(list), fields{"labels": "sales"})
	for _, test := range [][]string{
		{"due", "", "Today", "Tomorrow", "Next week", "No date"},
		{"due", "friday 3pm", "Friday, Mar 12, 3:00 PM UTC"},
		{"priority", "2", "Medium"},
		{"labels", "", "sales", "Été"},
		{"labels", "#et", "Été", "et"},
		{"assignees", "", "owner", "admin"},
		{"assignees", "member"},
		{"list", "", "Team", "Board"},
	} {
		path := chooserPath(test[0], id) + "&find=" + url.QueryEscape(test[1])
		shows(t, path, c.Get(path).Texts("#pane .options button bdi"), test[2:]...)
		alone := c.With("Todolist-Choices", "1").Get(path)
		shows(t, path+" for the palette", alone.Texts("button bdi"), test[2:]...)
		equal(t, "its layout", alone.Find("#pane, nav").Length(), 0)
	}
	contains(t, "the selection's button", pane(bulk(c, "labels", 1, id).Follow()), "2 tasks")
}

func TestTheFullFormNeverReinterpretsATitleAndSetsAllThatQuickAddCan(t *testing.T) {
	s := newTeam(t)
	c, list := s.signInFrom(s.owner, "Europe/Paris"), s.shareList(0, "Board", s.member)
	const line = "Send the quote every friday 3pm #sales @member +Board !1"
	c.Post("/tasks/quick", "text", line).Expect(http.StatusFound)
	quick := s.Task(s.lastTask())
	formAt(c, "/tasks/create").Set(titleField, "Send the quote", "task[due]", "2027-03-12", "task[due_time]", "15:00",
		"task[repeat]", "weekly", "task[repeat_days]", "5", "task[labels]", "sales", "task[priority]", "high",
		"task[assignees]", fmt.Sprint(s.member.ID), "task[list]", fmt.Sprint(list)).Submit().Expect(http.StatusFound)
	equal(t, "the two tasks", fmt.Sprint(s.Task(s.lastTask()).Input()), fmt.Sprint(quick.Input()))

	formAt(c, "/tasks/create").Set(titleField, line).Submit().Expect(http.StatusFound)
	literal := domain.TaskState{Title: line, ListID: domain.DefaultListID}
	equal(t, "the form's task", fmt.Sprint(s.Task(s.lastTask()).Input()), fmt.Sprint(literal.Input()))
}

func TestQuickAddFollowsItsPreviewAndItsView(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("owner")
	shows(t, "the preview", c.Get("/tasks/preview?text=Call+tomorrow+%23sales").Texts("button"), "Thursday, Mar 11", "sales")
	shows(t, "with a part kept", c.Get("/tasks/preview?text=Call+tomorrow+%23sales&plain=tomorrow").Texts("button"), "sales")
	lists(t, c.Post("/tasks/quick", "text", "Call tomorrow #sales", "plain", "tomorrow").Follow(), "Call tomorrow")
	c.With("Accept-Language", "fr").Post("/tasks/quick", "text", "Envoyer le devis demain à 15h30 #SALES !1").Expect(http.StatusFound)
	task := s.Task(s.lastTask())
	equal(t, "in French", fmt.Sprintln(task.Title, task.Due, task.Labels, task.Priority), "Envoyer le devis 2027-03-11T15:30:00Z [sales] high\n")
	lists(t, c.Get("/tasks/today?label=sales").Form("/tasks/quick").Set("text", "Here").Submit().Follow(), "Here")
}

func TestSeveralLinesMakeOneTaskEachOrNone(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("owner")
	send := func(lines string) *apptest.Response { return formAt(c, "/tasks/several").Set("lines", lines).Submit() }
	for lines, problem := range map[string]string{
		" \n- \n":                           saying(domain.Blank, 0),
		strings.Repeat("x\n", 501):          saying(domain.TooMany, 500),
		strings.Repeat("y", 256) + "\nFine": "The line “yyy",
	} {
		contains(t, "the problem", problemOf(send(lines).Expect(http.StatusUnprocessableEntity), "lines"), problem)
	}
	equal(t, "tasks", s.count("tasks"), 0)
	r := send("- One tomorrow\r\n\r\n* [ ] Two !1\r\nThree").Follow()
	lists(t, r, "One", "Two", "Three")
	lists(t, undo(r))
}

func TestLabelsAndChecklistsStopAtTheirLimits(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("owner")
	numbered := func(n int, separator string) (text string) {
		for i := range n {
			text += fmt.Sprint("n", i, separator)
		}
		return text
	}
	for _, test := range [][4]string{
		{"task[labels]", numbered(20, ","), numbered(21, ","), "20 at most"},
		{"task[labels]", strings.Repeat("é", 40), strings.Repeat("é", 41), "40 characters at most"},
		{"task[checklist]", numbered(200, "\n"), numbered(201, "\n"), "200 at most"},
		{"task[checklist]", strings.Repeat("é", 255), strings.Repeat("é", 256), "255 characters at most"},
	} {
		c.Post("/tasks/create", titleField, "Fits", test[0], test[1]).Expect(http.StatusFound)
		r := c.Post("/tasks/create", titleField, "Over", test[0], test[2]).Expect(http.StatusUnprocessableEntity)
		contains(t, test[0], problemOf(r, test[0]), test[3])
		equal(t, "what was typed", valueOf(r, test[0]), test[2])
	}
	full, empty := s.AddTask(s.owner, "Full", fields{"labels": numbered(20, ","), "checklist": numbered(200, "\n")}), s.AddTask(s.owner, "Empty")
	r := c.Post(taskPath(full, "/checklist"), "new_item", "One more")
	equal(t, "one more item", problemOf(r, "new_item")+valueOf(r, "new_item"), saying(domain.TooMany, 200)+"One more")
	contains(t, "one more label", pane(c.Post(chooserPath("labels", full), "choose", "more")), saying(domain.TooMany, 20))
	contains(t, "one more label on two", setField(c, "labels", "more", full, empty).Flash(), "1 task skipped")
}

func TestChecklistItemsAreTickedOneByOneAndCountedOnTheRow(t *testing.T) {
	s := newTeam(t)
	c, id := s.SignIn("owner"), s.AddTask(s.owner, "Subject", fields{"checklist": "0\n1\n2\n3\n4"})
	// The first goes meanwhile, so each index is stale.
	c.Post(taskPath(id, "/checklist"), "index", "0", "item", "0", "remove", "1")
	together(3, func(i int) *apptest.Response {
		return c.Post(taskPath(id, "/checklist"), "index", fmt.Sprint(i+1), "item", fmt.Sprint(i+1), "done", "true")
	})
	equal(t, "the checklist", s.Task(id).Checklist.String(), "[x] 1\n[x] 2\n[x] 3\n[ ] 4")
	shows(t, "the row", c.Get("/tasks").Texts(".task .checklist"), "3/4")
}

func TestALabelHasOneSpellingAndOneColourForThoseWhoSeeIt(t *testing.T) {
	s := newTeam(t)
	s.AddTask(s.owner, "First", fields{"labels": "Été"})
	s.AddTask(s.member, "Second", fields{"labels": "#éTÉ"})
	c := s.SignIn("member")
	shows(t, "the labels", c.Get("/labels").Texts("#labels .label"), "Été")
	lists(t, c.Get("/tasks?label=%C3%89T%C3%89"), "Second", "First")
	stream, key := watchList(s.SignIn("owner"), "/tasks")
	for _, color := range []string{"teal", "pink"} {
		c.Post("/labels", "label", "été", "color", color).Expect(http.StatusFound)
		stream.Await(key, `data-color="`+color)
	}
	c.Post("/labels", "label", "été", "color", "red").Expect(http.StatusUnprocessableEntity)
}

func TestSearchIgnoresAccentsAndMarksWhatItFound(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("owner")
	for _, title := range []string{"Échéance", "Œuvre", "cafe", "100% sure", "1000", "a_b", "axb", `C:\dir`, "R&D", `l'été "chaud"`, "<b>why?", "⚠️Urgent"} {
		s.AddTask(s.owner, title)
	}
	s.AddTask(s.owner, "Notes", fields{"content": strings.Repeat("filler ", 500) + "a needle"})
	for _, test := range [][3]string{
		{"echeance", "Échéance", "Échéance"}, {"ÉCH", "Échéance", "Éch"}, {"oeuvre", "Œuvre", "Œuvre"}, {"café", "cafe", "cafe"},
		{"100%", "100% sure", "100%"}, {"%", "100% sure", "%"}, {"a_b", "a_b", "a_b"}, {`\`, `C:\dir`, `\`}, {"r&d", "R&D", "R&D"},
		{"l’ete", `l'été "chaud"`, "l'été"}, {`"chaud"`, `l'été "chaud"`, `"chaud"`}, {"<b>", "<b>why?", "<b>"}, {"why?", "<b>why?", "why?"},
		{"urgent", "⚠️Urgent", "Urgent"}, {"need", "Notes", "need"}, {"cheance"}, {"cafe needle"}, {"' | !:*"},
	} {
		r := c.Get("/tasks?q=" + url.QueryEscape(test[0])).Expect(http.StatusOK)
		shows(t, "found by "+test[0], r.Titles(), test[1])
		shows(t, "marked by "+test[0], r.Texts(".task mark"), test[2])
	}
	c.Post(taskPath(1, "/edit"), titleField, "Délai").Expect(http.StatusFound)
	markDone(c, 1, true)
	lists(t, c.Get("/tasks/done?q=delai"), "Délai")
	lists(t, c.Get("/tasks/done?q=echeance"))
	shows(t, "from another view", c.Get("/tasks?q=delai").Texts("#tasks-elsewhere .title"), "Délai")
}

func TestOpeningAndSavingAFormChangesNothing(t *testing.T) {
	s := newTeam(t)
	c, archived := s.signInFrom(s.member, "Europe/Paris"), s.shareList(0, "Archived", s.member)
	for _, more := range []fields{
		{"due": "2027-10-31T01:30:00Z"}, // The second 02:30 of that night.
		{"due": "2027-03-31T08:00:30Z", "repeat": "FREQ=MONTHLY;BYDAY=-1WE", "plain": "true", "content": "\n  *text*"},
		{"repeat": "FREQ=MONTHLY;BYMONTHDAY=1,15", "checklist": "[x] - a\n[ ] [x] b", "labels": "a b, c", "priority": "low"},
		{"repeat": "FREQ=DAILY;INTERVAL=3 after completion", "assignees": "1,3", "list": fmt.Sprint(archived)},
	} {
		id := s.AddTask(s.owner, "Subject", more)
		s.Exec("UPDATE lists SET archived = id IN (SELECT list_id FROM tasks) WHERE id > 1")
		equal(t, fmt.Sprint(more), formAt(c, taskPath(id, "/edit")).Submit().Follow().Flash(), english.T("flash.unchanged"))
	}
	formAt(c, taskPath(1, "/edit")).Set("task[due_time]", "04:00").Submit().Expect(http.StatusFound)
	equal(t, "a time that is changed", s.Task(1).Due.String(), "2027-10-31T03:00:00Z")
}

func TestAPageCostsTheSameQueriesWhateverItsRowsCarry(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member")
	costs := func() (all []string) {
		for _, path := range []string{"/", "/tasks", "/tasks/mine", "/tasks/today", "/tasks?q=row&label=all", "/inbox", "/lists", "/labels"} {
			all = append(all, fmt.Sprint(path, " ", s.queriesAfterChange(func() { c.Get(path).Expect(http.StatusOK) })))
		}
		return all
	}
	s.prefer(s.member, domain.Preferences{MailTopics: []domain.Topic{}})
	s.AddTask(s.owner, "Row", assignedTo(s.member), fields{"due": "2027-03-10", "labels": "all"})
	bare := costs()
	for i := range 12 {
		name := fmt.Sprint("n", i)
		id := s.AddTask(s.owner, "Row", assignedTo(s.member, s.owner), inList(s.shareList(0, name, s.member)),
			fields{"due": "2027-03-10", "repeat": "FREQ=DAILY", "labels": "all, " + name, "checklist": "a\nb", "content": "row"})
		s.postComment(s.owner, id, "@member")
	}
	shows(t, "queries", costs(), bare...)
}
