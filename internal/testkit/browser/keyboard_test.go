package browser

import (
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

func TestAWorkingSessionNeedsNoMouse(t *testing.T) {
	t.Parallel()
	site := NewSite(t)
	tab := site.Open(nil, "/login")
	tab.ExpectFocus("#field-username")
	tab.Type("member\t" + apptest.Password)
	tab.Loads(func() { tab.Press("Enter") })
	defer tab.StaysLoaded()()

	// Each step starts where the one before left off. Text is typed after the keys, and then come the last keys.
	for _, step := range []struct {
		name, keys, text, last string
		// The focus is on the row with that title, or else on what the selector matches.
		cursor, focus string
		titles        string
	}{
		{name: "go to the open tasks", keys: "g o", focus: Heading},
		{name: "add", keys: "c", text: "D\rC\rB\rA\r", focus: QuickField, titles: "A B C D"},
		{name: "leave the field", keys: "Escape", cursor: "A", titles: "A B C D"},
		{name: "move down", keys: "j ArrowDown j j", cursor: "D", titles: "A B C D"},
		{name: "move up", keys: "k ArrowUp", cursor: "B", titles: "A B C D"},
		{name: "edit in place", keys: "e", text: "2\r", cursor: "B2", titles: "A B2 C D"},
		{name: "undo the edit", keys: "z", cursor: "B", titles: "A B C D"},
		{name: "give up an edit", keys: "e", text: "no", last: "Escape", cursor: "B", titles: "A B C D"},
		{name: "complete", keys: "x", cursor: "C", titles: "A C D"},
		{name: "delete", keys: "Delete", cursor: "D", titles: "A D"},
		{name: "complete the last row", keys: "x", cursor: "A", titles: "A"},
		{name: "undo three times", keys: "z Control+z z", cursor: "B", titles: "A B C D"},
		{name: "open", keys: "Enter", focus: PaneTitle, titles: "A B C D"},
		{name: "edit in the pane", keys: "e", focus: TitleField, titles: "A B C D"},
		{name: "save", text: "3\tnotes\rmore", last: "Control+Enter", focus: PaneTitle, titles: "A B3 C D"},
		{name: "close the pane", keys: "Escape", cursor: "B3", titles: "A B3 C D"},
		{name: "complete a selection", keys: "Shift+ArrowDown Shift+ArrowDown Shift+ArrowUp x", cursor: "D", titles: "A D"},
		{name: "undo it whole", keys: "z", focus: ".task .title", titles: "A B3 C D"},
		{name: "clear a selection", keys: "k k k Space Escape j x", cursor: "C", titles: "A C D"},
		{name: "delete a scattered selection", keys: "k Space j j Space Delete", cursor: "C", titles: "C"},
		{name: "delete from the pane", keys: "Enter Delete", focus: Heading},
		{name: "go to the trash", keys: "g b", focus: Heading, titles: "A C D"},
		{name: "restore", keys: "j Shift+ArrowDown Shift+ArrowDown r", focus: Heading},
		{name: "reopen", keys: "g d j x", focus: Heading},
		{name: "go to a view by the palette", keys: "Control+k", text: "to do\r", focus: Heading, titles: "A B3 C D"},
		{name: "find a task by the palette", keys: "Meta+k", text: "B3\r", focus: PaneTitle, titles: "A B3 C D"},
		{name: "act by the palette", keys: "Escape Control+k", text: "compl\r", cursor: "C", titles: "A C D"},
		{name: "show the keys", keys: "?", focus: Help + " *", titles: "A C D"},
		{name: "keys rest behind a dialog", keys: "x j Escape", cursor: "C", titles: "A C D"},
	} {
		t.Log(step.name)
		tab.Press(strings.Fields(step.keys)...)
		tab.Type(step.text)
		tab.Press(strings.Fields(step.last)...)
		tab.WaitUntilIdle()
		tab.ExpectTitles(strings.Fields(step.titles)...)
		if step.cursor != "" {
			tab.ExpectCursor(step.cursor)
		} else {
			tab.ExpectFocus(step.focus)
		}
	}
	site.expectStored(3, "B3", "notes\nmore")
}

func TestThePaletteAndTheKeysOfferOnlyWhatTheVotersGrant(t *testing.T) {
	site, tab, _ := board(t, "Mine")
	site.AddTask(site.Admin, "Theirs")
	tab.ExpectTitles("Theirs", "Mine")
	tab.Press("j", "Delete")
	tab.ExpectFlash("You cannot do that")
	for _, query := range []string{"delete", "users"} {
		tab.Press("Control+k")
		tab.Type(query)
		tab.ExpectText(Palette, "Nothing matches")
		tab.ExpectGone(Palette + " [role=option]")
		tab.Press("Escape")
	}
	tab.Press("j", "Control+k")
	tab.Type("delete")
	tab.Click(Palette + " [role=option]")
	tab.ExpectFlash("Task moved to the trash.")
	tab.ExpectTitles("Theirs")
}

func TestKeysFollowTheCharacterOnAnAZERTYKeyboard(t *testing.T) {
	_, tab, _ := board(t, "A", "B")
	azerty := func(char, code string) {
		key := Key(char)
		key.Code = code
		tab.Send(key)
	}
	tab.Press("j", "x")
	tab.ExpectFlash("Task completed.")
	azerty("w", "KeyZ")
	tab.WaitUntilIdle()
	tab.ExpectTitles("B")
	azerty("z", "KeyW")
	tab.ExpectTitles("A", "B")
	tab.WaitUntilIdle()
	azerty("?", "KeyM")
	tab.ExpectText(Help, "Trash")
}

func TestNoKeyFiresWhileTypingOrComposing(t *testing.T) {
	site, tab, ids := board(t, "A", "B")
	const keys = "jkxezrc? gd"
	tab.Press("j", "c")
	tab.Type(keys)
	tab.Press("Delete", "ArrowDown", "Home", "Delete")
	tab.ExpectValue(QuickField, keys[1:])

	tab.Press("Escape", "e")
	tab.Compose("にほ")
	for _, name := range []string{"Escape", "Control+Enter"} {
		key := Key(name)
		key.WindowsVirtualKeyCode = 229 // The input method has taken the key.
		tab.Send(key)
	}
	tab.ExpectFocus(RenameField)
	tab.Insert("日本")
	tab.Press("Enter")
	tab.WaitUntilIdle()
	tab.ExpectTitles("A日本", "B")
	tab.ExpectPath("/tasks")
	site.expectStored(ids[0], "A日本", "")
}

func TestAKeyHeldDownMovesButActsOnce(t *testing.T) {
	_, tab, _ := board(t, "A", "B", "C", "D", "E")
	for _, name := range []string{"j", "x", "Delete"} {
		key := Key(name)
		tab.Send(key)
		key.AutoRepeat = new(true)
		tab.Send(key)
	}
	tab.WaitUntilIdle()
	tab.ExpectTitles("A", "D", "E")
}

func TestSingleKeyShortcutsCanBeTurnedOff(t *testing.T) {
	t.Parallel()
	site := NewSite(t)
	site.AddTasks(site.Member, "A", "B")
	tab := site.Open(site.Member, "/account")
	tab.Click("[name='account[shortcuts]']")
	tab.Loads(func() { tab.Click(Submit) })
	tab.Click(Menu("/tasks"))
	tab.Press("ArrowDown")
	tab.Type("jxec?gd")
	tab.WaitUntilIdle()
	tab.ExpectCursor("A")
	tab.ExpectTitles("A", "B")

	tab.Press("Control+k")
	tab.Type("complete\r")
	tab.ExpectTitles("B")
}

func TestTheFocusFollowsTheListOntoItsNextRows(t *testing.T) {
	site, tab, ids := board(t, numbered(domain.PageSize+1)...)
	tab.Press("j")
	for range domain.PageSize - 1 {
		tab.Press("Shift+ArrowDown")
	}
	tab.Press("x", "e", "!", "Enter")
	tab.WaitUntilIdle()
	tab.ExpectCursor("T31!")
	site.expectStored(ids[domain.PageSize], "T31!", "")
}

func TestTheSkipLinkAndTheMessageKeepTheFocusInThePage(t *testing.T) {
	_, tab, _ := board(t, "A", "B")
	tab.Press("Tab", "Enter")
	tab.ExpectFocus(Heading)
	tab.ExpectPath("/tasks")
	tab.Press("j", "x")
	tab.Click("#flash [data-dismiss]")
	tab.ExpectGone(Flash)
	tab.ExpectCursor("B")
}

func TestEnterOnASelectionBoxOpensItsTask(t *testing.T) {
	_, tab, ids := board(t, "A")
	tab.Click(Pick(ids[0]))
	tab.Press("Enter")
	tab.ExpectTexts(PaneTitle, "A")
	tab.ExpectSelected("A")
}
