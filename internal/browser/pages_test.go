package browser

import (
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/page"

	"todolist/domain"
	"todolist/internal/apptest"
	"todolist/views/route"
)

// screen is a page, or a state of one, that TestEveryScreenIsAccessible checks.
type screen struct {
	name, path string
	// reach, if set, takes the page to the state.
	reach func(*Tab)
	// shows is there once it is in that state.
	shows string
}

// The tasks and the account that furnish makes.
const (
	plainTask, awkwardTask, doneTask, trashedTask = 31, 32, 33, 34
	member                                        = 2
)

func furnish(site *Site) {
	site.AddTasks(site.Member, numbered(domain.PageSize)...)
	site.AddTask(site.Member, "Plain", domain.TaskInput{domain.FieldContent: "Some notes"})
	awkward := site.AddUser(strings.Repeat("W", 25), domain.RoleAdmin)
	site.AddTask(awkward, strings.Repeat("W", 200)+" مرحبا", domain.TaskInput{domain.FieldContent: strings.Repeat("w", 500)})
	site.complete(site.AddTask(site.Member, "Done"))
	site.Step(site.Admin, site.AddTask(site.Member, "Deleted"), domain.Delete)
}

func pressing(keys ...string) func(*Tab) { return func(tab *Tab) { tab.Press(keys...) } }

// screens are those of an administrator, in groups that run side by side. Add a row for each new page or dialog.
var screens = map[string][]screen{
	"lists": {
		{"home", "/", nil, Heading},
		{"open tasks", "/tasks", nil, ".pager"},
		{"done tasks", "/tasks/done", nil, Row(doneTask)},
		{"trash", "/tasks/trash", nil, Row(trashedTask)},
		{"selection", "/tasks?page=2", pressing("j", "Space"), Bulk},
		{"edit in place", "/tasks?page=2", pressing("j", "e"), RenameField},
		{"palette", "/tasks/done", pressing("Control+k"), Palette},
		{"palette with no result", "/tasks/done", pressing("Control+k", "q", "q"), Palette + " .hint"},
		{"keys", "/tasks/done", pressing("?"), Help},
		{"empty list and message", "/tasks/trash", pressing("j", "r"), UndoButton},
		{"unsent line", "/tasks?page=2", func(tab *Tab) {
			tab.site.Proxy.Cut()
			tab.Type("cUnsent\r")
			tab.Settle()
			tab.site.Proxy.Resume()
		}, retry},
		{"placeholder", "/tasks/done", func(tab *Tab) {
			tab.Press("j", "Space")
			tab.site.Step(tab.site.Admin, doneTask, domain.Reopen)
		}, Placeholder},
	},
	"panes": {
		{"task", taskPath(awkwardTask) + "?page=2", nil, PaneTitle},
		{"done task", taskPath(doneTask) + "?view=done", nil, PaneTitle},
		{"new task", "/tasks/create?view=done", nil, TitleField},
		{"invalid task", "/tasks/create?view=done", pressing("Space", "Enter"), ".problem"},
		{"conflict", editPath(plainTask) + "?view=done", func(tab *Tab) {
			tab.Fill(TitleField, "Mine")
			tab.site.edit(plainTask, domain.FieldTitle, "Theirs")
			tab.Press("Enter")
		}, ".clash"},
		{"confirm a deletion", route.TaskConfirmDelete.Path(awkwardTask) + "?view=done", nil, PaneTitle},
		{"confirm a completion", route.TaskToggle.Path(plainTask) + "?view=done", nil, PaneTitle},
		{"not found", "/tasks/999", nil, Heading},
		{"offline", "/tasks/done", func(tab *Tab) { tab.setOffline(true) }, OfflineNotice},
	},
	"accounts": {
		{"users", "/users", nil, "#users"},
		{"new user", "/users/create", nil, Submit},
		{"edit a user", route.UserEdit.Path(member), nil, Submit},
		{"delete a user", route.UserConfirmDelete.Path(member), nil, "button.danger"},
		{"send a link", route.ResetSend.Path(member), nil, Submit},
		{"settings", "/account", nil, Submit},
		{"confirm signing out", "/tasks/done", func(tab *Tab) {
			elsewhere := "data:text/html,<a href=" + tab.site.Proxy.URL + "/logout>Link</a>"
			tab.Loads(func() { call(tab, page.Navigate, page.NavigateParams{URL: elsewhere}) })
			tab.Loads(func() { tab.Click("a") })
		}, ".card [action='/logout']"},
		{"failed login", "/logout", func(tab *Tab) { tab.SignIn("nobody", "wrong") }, Flash},
		{"forgotten password", "/reset-password", nil, Submit},
		{"dead link", route.Reset.Path("dead"), nil, Heading},
		{"choose a password", "/login", func(tab *Tab) {
			apptest.Check(tab.t, tab.site.Service.RequestReset(tab.t.Context(), tab.site.Member.Email, "en"))
			tab.Go(tab.site.mailedLink())
		}, "[autocomplete=new-password]"},
	},
}

func TestEveryScreenIsAccessible(t *testing.T) {
	t.Parallel()
	for group, screens := range screens {
		t.Run(group, func(t *testing.T) {
			t.Parallel()
			site := NewSite(t)
			furnish(site)
			tab := site.Open(site.Admin, "/account")
			tab.Provokes(http.StatusNotFound, http.StatusConflict, http.StatusUnprocessableEntity, Outage)
			for _, s := range screens {
				tab.Go(s.path)
				if s.reach != nil {
					s.reach(tab)
				}
				tab.ExpectVisible(s.shows)
				tab.audit(s.name)
				Eval[any](tab, "localStorage.clear()")
			}
		})
	}
}

func TestOnAPhoneTheMenuOpensAndThePaneTakesTheScreen(t *testing.T) {
	withAndWithoutScript(t, func(t *testing.T, options ...Option) {
		site := NewSite(t)
		id := site.AddTask(site.Member, "A")
		tab := site.Open(site.Admin, "/tasks/done", append(options, phone)...)
		tab.ExpectGone("#sidebar")
		tab.Click(".menu-button")
		tab.ExpectVisible("#sidebar")
		tab.auditPhone("menu")
		tab.Click(Menu("/tasks"))
		tab.ExpectGone("#sidebar")
		tab.Click(Title(id))
		tab.ExpectTexts(PaneTitle, "A")
		tab.ExpectTitles()
		tab.Click("#pane-close")
		tab.ExpectTitles("A")
	})
}
