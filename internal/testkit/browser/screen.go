package browser

import "fmt"

// The parts of the screen that many tests use.
const (
	Heading      = "h1"
	Pane         = "#pane"
	PaneTitle    = "#pane-title"
	QuickField   = "#quick [name=text]"
	RenameField  = "form.rename [required]"
	TitleField   = "#field-title"
	ContentField = "#field-content"
	// Submit is the main button of the pane's or the page's form.
	Submit        = "main form:not(#quick) button.primary"
	Flash         = "#flash .toast p, .card > .notice"
	UndoButton    = "#flash form button"
	OfflineNotice = "#offline"
	Palette       = "#palette"
	Help          = "#help"
	Bulk          = "#bulk"
	SearchField   = "#search-text"
	ItemField     = "#pane-checklist .quick [type=text]"
	CommentField  = ".composer textarea"
	// Chip is a part of its line that quick add has understood.
	Chip = "#preview .chip"
	// Placeholder stands in for a row that left while it had the cursor or was selected.
	Placeholder = ".task.gone"
)

// Row selects a task's row.
func Row(id int64) string { return fmt.Sprintf("#task-%d", id) }

// Title selects the link that opens a task, which has the focus when the cursor is on its row.
func Title(id int64) string { return Row(id) + " .title" }

// Pick selects the box that adds a task to the selection.
func Pick(id int64) string { return Row(id) + " .pick input" }

// Button selects the button for complete, reopen, edit, delete or restore in a row, the pane or the bulk bar.
func Button(within, step string) string { return within + " [data-operation=" + step + "]" }

// Menu selects the sidebar's link to a path.
func Menu(path string) string { return `#sidebar a[href="` + path + `"]` }

// ExpectTitles waits until these tasks are listed, in this order.
func (tab *Tab) ExpectTitles(titles ...string) {
	tab.t.Helper()
	tab.ExpectTexts(".task:not(.gone, [data-ui-leaving]) .title", titles...)
}

// ExpectSelected waits until these tasks are the selected ones.
func (tab *Tab) ExpectSelected(titles ...string) {
	tab.t.Helper()
	tab.ExpectTexts(".task:not(.gone):has(.pick :checked) .title", titles...)
}

// ExpectCursor waits until a task has both the cursor and the focus.
func (tab *Tab) ExpectCursor(title string) {
	tab.t.Helper()
	tab.ExpectTexts("[data-ui-cursor] .title:focus", title)
}

// ExpectFlash waits until the message contains the text.
func (tab *Tab) ExpectFlash(text string) {
	tab.t.Helper()
	tab.ExpectText(Flash, text)
}

// ExpectButtons waits until a row or the pane offers exactly these steps, given in alphabetical order.
func (tab *Tab) ExpectButtons(within string, steps ...string) {
	tab.t.Helper()
	tab.expect("the buttons of "+within, shown(within+" [data-operation]")+".map((e) => e.dataset.operation).sort()", append([]string{}, steps...))
}

// SignIn fills in and sends the login form, once it is there.
func (tab *Tab) SignIn(username, password string) {
	tab.t.Helper()
	tab.Expect(`location.pathname + location.search === document.body.dataset.base + "/login"`, true)
	tab.Fill("#field-username", username)
	tab.Fill("#field-password", password)
	tab.Loads(func() { tab.Press("Enter") })
}
