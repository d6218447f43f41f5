package browser

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/page"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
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

// The ids of what furnish makes.
const (
	plainTask, awkwardTask, doneTask, trashedTask = 31, 32, 33, 34
	richTask                                      = 35
	member, sharedList, ownComment                = 2, 2, 2
)

func furnish(site *Site) {
	site.AddTasks(site.Member, numbered(domain.PageSize)...)
	site.AddTask(site.Member, "Plain", domain.TaskInput{domain.FieldContent: "Some notes"})
	awkward := site.AddUser(strings.Repeat("W", 25), domain.RoleAdmin)
	site.AddTask(awkward, strings.Repeat("W", 200)+" مرحبا", domain.TaskInput{domain.FieldContent: strings.Repeat("w", 500)})
	site.complete(site.AddTask(site.Member, "Done"))
	site.Apply(site.Admin, site.AddTask(site.Member, "Deleted"), domain.Delete)

	site.share(0, "Website", site.Member.ID)
	site.share(0, strings.Repeat("Long name ", 4))
	site.AddTask(site.Member, "Send the quote for the new website, with both options for the hosting", domain.TaskInput{
		domain.FieldContent: "## Scope\nWith **hosting**, `code` and [a link](https://example.org).\n\n- one\n- [ ] two\n\n> Quoted\n\n" +
			"| Plan | Price |\n| - | - |\n| Small | 10 |\n\n```\n" + strings.Repeat("wide", 30) + "\n```",
		domain.FieldDue: "2027-03-09T14:00:00Z", domain.FieldRepeat: "FREQ=WEEKLY;BYDAY=TU,TH", domain.FieldPriority: "high",
		domain.FieldLabels: "sales, finance, عاجل, second quarter, " + strings.Repeat("W", 30), domain.FieldList: "2", domain.FieldAssignees: "1,2",
		domain.FieldChecklist: "[x] Estimate the work\n[ ] Have it read over by someone who has not seen it yet\n[ ] مراجعة العرض",
	})
	site.comment(site.Member, richTask, "@admin could you read it?")
	site.comment(site.Admin, richTask, "نعم، سأقرأه اليوم.")
	site.edit(richTask, domain.FieldTitle, "Send the quote for the new website, with two options for the hosting")
	site.edit(richTask, domain.FieldPriority, "medium")
	for i, title := range []string{"إرسال عرض السعر إلى العميل (v2)!", "Renew the domain", "Book the room"} {
		site.AddTask(site.Admin, title, domain.TaskInput{
			domain.FieldDue: "2027-03-1" + strconv.Itoa(i), domain.FieldLabels: "office", domain.FieldPriority: domain.Priorities[i].String(),
		})
	}
}

func typing(text string) func(*Tab) { return func(tab *Tab) { tab.Type(text) } }

func pressing(keys ...string) func(*Tab) { return func(tab *Tab) { tab.Press(keys...) } }

// uploading sends a spreadsheet from the import page.
func uploading(csv string) func(*Tab) {
	return func(tab *Tab) {
		tab.ExpectVisible("#upload-form")
		Eval[any](tab, `{
			const chosen = new DataTransfer();
			chosen.items.add(new File([`+literal(csv)+`], "tasks.csv"));
			document.querySelector("[type=file]").files = chosen.files;
		}`)
		tab.Loads(func() { tab.Click("#upload-form button") })
	}
}

// screens are those of an administrator, in groups that run side by side. Add a row for each new page or dialog.
var screens = map[string][]screen{
	"lists": {
		{"open tasks", "/tasks", nil, ".pager"},
		{"done tasks", "/tasks/done", nil, Row(doneTask)},
		{"trash", "/tasks/trash", nil, Row(trashedTask)},
		{"selection", "/tasks/today", pressing("j", "Space"), Bulk},
		{"edit in place", "/tasks/today", pressing("j", "e"), RenameField},
		{"palette", "/tasks/done", pressing("Control+k"), Palette},
		{"palette with no result", "/tasks/done", pressing("Control+k", "q", "q"), Palette + " .hint"},
		{"keys", "/tasks/done", pressing("?"), Help},
		{"empty list and message", "/tasks/trash", pressing("j", "r"), UndoButton},
		{"unsent line", "/tasks/today", func(tab *Tab) {
			tab.site.Proxy.Cut()
			tab.Type("cUnsent\r")
			tab.WaitUntilIdle()
			tab.site.Proxy.Resume()
		}, retry},
		{"placeholder", "/tasks/done", func(tab *Tab) {
			tab.Press("j", "Space")
			tab.site.Apply(tab.site.Admin, doneTask, domain.Reopen)
		}, Placeholder},
	},
	"panes": {
		{"task", taskPath(awkwardTask) + "?view=done", nil, PaneTitle},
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
		{"notes in place", taskPath(plainTask) + "?view=done", func(tab *Tab) { tab.Click("#pane-content") }, editorField},
		{"not found", "/tasks/999", nil, Heading},
		{"offline", "/tasks/done", func(tab *Tab) {
			tab.site.Proxy.Disconnect()
			tab.setOffline(true)
			tab.ExpectVisible(OfflineNotice)
		}, OfflineNotice},
	},
	"planning": {
		{"home", "/", nil, Row(richTask)},
		{"today", "/tasks/today", nil, Row(richTask)},
		{"upcoming", "/tasks/upcoming", nil, ".group"},
		{"search results", "/tasks?priority=medium&q=host", nil, ".excerpt mark"},
		{"several lines", "/tasks/several?view=today", nil, Submit},
		{"full form", editPath(richTask) + "?view=today", nil, "[data-for=weekly]"},
		{"chooser", "/tasks/set?view=today&field=labels&ids=35", nil, ".options"},
		{"labels", "/labels", nil, ".swatches"},
		{"label form", "/labels/edit?label=sales", nil, "#delete-label"},
		{"date picker without a script", "/tasks/set?view=today&field=due&ids=35", nil, ".calendar"},
		{"suggestions", "/tasks/today", typing("cCall @nobody #s"), "#suggestions"},
		{"filters", "/tasks/today", pressing("f"), Submit},
		{"preview", "/tasks/today", func(tab *Tab) {
			tab.Press("c")
			tab.Insert("Call 2027-03-12 15:30 #sales !1 @member +Website")
		}, Chip},
		{"chooser in the palette", "/tasks/today", typing("jd"), Palette + " .calendar"},
	},
	"team": {
		{"a list", route.List.Path(sharedList), nil, Row(richTask)},
		{"edit a comment", route.CommentEdit.Path(ownComment) + "?view=today", nil, Submit},
		{"delete a comment", route.CommentDelete.Path(ownComment) + "?view=today", nil, "button.danger"},
		{"inbox", "/inbox", nil, ".unread"},
		{"lists", "/lists", nil, "#lists"},
		{"list form", route.ListEdit.Path(sharedList), nil, ".choices"},
		{"delete a list", route.ListDelete.Path(sharedList), nil, "button.danger"},
		{"task in full", taskPath(richTask) + "?view=today", func(tab *Tab) { tab.Fill(CommentField, "@") }, "#mentions .chip"},
		{"history", route.TaskHistory.Path(richTask) + "?view=today", func(tab *Tab) { tab.Click("#events summary") }, "#events .link"},
	},
	"order": {
		{"sections and subtasks", "/lists/2", func(tab *Tab) {
			tab.site.addSections(sharedList, "Planned", strings.Repeat("Long name ", 5))
			for _, parent := range []int64{richTask, richTask + 4} {
				tab.site.AddTask(tab.site.Admin, "A subtask", domain.TaskInput{"parent": fmt.Sprint(parent), "section": "1", "start": "2027-03-20"})
			}
		}, "[data-level='2']"},
		{"a subtask", taskPath(richTask+4) + "?list=2", nil, "#pane-parent"},
		{"move", "/tasks/move?ids=35&list=2", nil, "#move"},
		{"section form", "/sections/1/edit?list=2", nil, "#delete-section"},
		{"board", "/lists/2?layout=board", nil, "#column-1 .over"},
		{"month", "/tasks?layout=month", nil, ".coming"},
		{"week", "/tasks?layout=week", nil, ".week"},
		{"save a view", "/views/create?label=sales,-&list=2", nil, Submit},
		{"saved view", "/views/create?label=sales,-&list=2", typing("Sales\r"), Menu("/views/1")},
		{"saved view's form", "/views/1/edit", nil, "#delete-view"},
	},
	"import": {
		{"import", route.Import.Path(), nil, "#upload-form"},
		{"ambiguous import", route.Import.Path(), uploading("Title,Due\nPay,03/04/2031\n"), "#upload .warning"},
		{"import preview", route.Import.Path(), func(tab *Tab) {
			tab.Click("#upload [value=discard]")
			uploading("Title,Due,Labels\nPay,25/12/2030,office\n" + strings.Repeat("W", 200) + ",some day,\n")(tab)
		}, "#upload .samples"},
		{"people to map", route.Import.Path(), func(tab *Tab) {
			tab.Click("#upload [value=discard]")
			uploading("Title,List,Assignees\nPay,Office," + strings.Repeat("W", 60) + "\n")(tab)
			tab.Expect(`document.querySelector("#person-0").value = "invite"`, "invite")
		}, "[name=address]"},
		{"past imports", route.Import.Path(), func(tab *Tab) { tab.Click("[value=importing]") }, "#imports a"},
		{"undo an import", route.ImportUndo.Path(1), nil, "button.danger"},
	},
	"files": {
		{"attachments", taskPath(plainTask) + "?view=done", func(tab *Tab) {
			tab.site.Attach(tab.site.Member, plainTask, "a.png", apptest.PNG(900, 600))
			tab.site.Attach(tab.site.Member, plainTask, strings.Repeat("W", 200), "Text")
			tab.site.edit(plainTask, domain.FieldContent, "![](attachment:a.png)")
		}, "#pane-content img"},
		{"viewer", taskPath(plainTask) + "?view=done", func(tab *Tab) { tab.Click("#file-1 a") }, "#viewer img"},
		{"refused upload", taskPath(plainTask) + "?view=done", func(tab *Tab) { tab.pick("a.gif", "GIF89a\x10\x27\x10\x27\x00\x00\x00") }, "#uploads .failed"},
	},
	"own security": {
		{"security", "/account/security", nil, "#sessions"},
		{"change the password", "/account/password", typing("wrong\tpassword\tpassword\r"), ".problem"},
		{"change the address", "/account/email", nil, Submit},
		{"end other sessions", "/account/sessions/end", nil, Submit},
		{"replace recovery codes", "/account/recovery-codes", nil, Submit},
		{"remove the authenticator", "/account/authenticator/remove", nil, Submit},
		{"set up an authenticator", "/account/authenticator", nil, "#qr"},
		{"recovery codes", "/account/authenticator", func(tab *Tab) { tab.setUpApp() }, "#codes"},
		{"second step", "/logout", func(tab *Tab) { tab.SignIn("admin", apptest.Password) }, "#send-code"},
	},
	"others' security": {
		{"a user's security", route.UserSecurity.Path(member), func(tab *Tab) { tab.site.SignIn("member") }, "#all-end"},
		{"disable a user", route.UserDisable.Path(member), nil, "button.danger"},
		{"reset a second step", route.UserResetTwoStep.Path(member), nil, Submit},
		{"audit log", "/audit", func(tab *Tab) { tab.site.Client().Login("member", "wrong") }, "#entry-6"},
		{"sign everyone out", "/users/sign-out", nil, Submit},
		{"sign-in rules", "/users/policy", nil, Submit},
		{"enrol", "/users/policy", func(tab *Tab) {
			tab.Click(".choice")
			tab.confirm()
		}, "#enrol-app"},
	},
	"webhooks": {
		{"no webhooks", "/webhooks", nil, ".empty"},
		{"new webhook", "/webhooks/create", nil, Submit},
		{"webhooks", "/webhooks", func(tab *Tab) {
			tab.site.AddIdleWebhook(tab.site.Admin, sharedList)
			tab.site.AddIdleWebhook(tab.site.Member, sharedList)
			tab.site.Exec("UPDATE webhooks SET paused = 'failing' WHERE id = 1")
		}, "#stopped-webhook"},
		{"a webhook", "/webhooks/1", func(tab *Tab) { tab.Click("#test-webhook") }, "#delivery-1"},
		{"a webhook's secret", "/webhooks/1/secret", func(tab *Tab) { tab.Loads(func() { tab.Click(Submit) }) }, "#secret"},
		{"delete a webhook", "/webhooks/1/delete", nil, "button.danger"},
	},
	"device": {
		{"this device", "/account/device", nil, "#push-here"},
	},
	"accounts": {
		{"users", "/users", nil, "#users"},
		{"installation", "/users/installation", nil, "#test-mail"},
		{"new user", "/users/create", nil, Submit},
		{"edit a user", route.UserEdit.Path(member), nil, Submit},
		{"delete a user", route.UserConfirmDelete.Path(member), nil, "button.danger"},
		{"send a link", route.ResetSend.Path(member), nil, Submit},
		{"settings", "/account", nil, Submit},
		{"connect a device", "/account/connect", nil, Submit},
		{"a device's password", "/account/connect", func(tab *Tab) {
			tab.Fill("#new-token [required]", "Phone")
			tab.Loads(func() { tab.Press("Enter") })
		}, "#connect-secret"},
		{"confirm signing out", "/tasks/done", func(tab *Tab) {
			elsewhere := "data:text/html,<a href=" + tab.site.Proxy.URL + "/logout>Link</a>"
			tab.Loads(func() { call(tab, page.Navigate, page.NavigateParams{URL: elsewhere}) })
			tab.Loads(func() { tab.Click("a") })
		}, ".card [action='/logout']"},
		{"failed login", "/logout", func(tab *Tab) { tab.SignIn("nobody", "wrong") }, Flash},
		{"forgotten password", "/reset-password", nil, Submit},
		{"dead link", route.Reset.Path("dead"), nil, Heading},
		{"choose a password", "/login", func(tab *Tab) {
			apptest.Check(tab.t, tab.site.Accounts.RequestReset(tab.t.Context(), tab.site.Member.Email, "en"))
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
			tab := site.Open(site.Admin, screens[0].path)
			tab.Provokes(http.StatusNotFound, http.StatusConflict, http.StatusUnprocessableEntity, Outage)
			for i, s := range screens {
				// A whole page, with axe again, is loaded only to clear what a screen has left behind.
				if i > 0 && screens[i-1].reach == nil && Eval[bool](tab, `"htmx" in window`) {
					Eval[any](tab, `htmx.ajax("GET", `+literal(s.path)+`, {})`)
					tab.ExpectPath(s.path)
					tab.WaitUntilIdle()
				} else if i > 0 {
					tab.Go(s.path)
				}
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

func TestTheFirstRunIsAccessible(t *testing.T) {
	t.Parallel()
	site := NewEmptySite(t)
	tab := site.Open(nil, site.HTTP.SetupURL())
	tab.ExpectTexts(Heading, "Welcome")
	tab.audit("first run")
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
