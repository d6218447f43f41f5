package handlers_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"reflect"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
	"todolist/internal/transfer/exporter"
)

func exportedTasks(t *testing.T, r *apptest.Response) []map[string]any {
	var document struct{ Tasks []map[string]any }
	apptest.Check(t, json.Unmarshal([]byte(r.Expect(http.StatusOK).Body), &document))
	return document.Tasks
}

func TestAnyViewIsDownloadedWholeAndOnlyWhatTheViewerSees(t *testing.T) {
	s := newTeam(t)
	s.addMany(450, "")
	s.Apply(s.owner, s.AddTask(s.owner, "Finished", domain.TaskInput{domain.FieldLabels: "sales"}), domain.Complete)
	hidden := apptest.Must(s.Tasks.SaveList(t.Context(), s.owner, 0, domain.ListSettings{Name: "marker", MembersOnly: true}))(t)
	s.AddTask(s.owner, "marker", domain.TaskInput{domain.FieldList: fmt.Sprint(hidden.ID), domain.FieldDue: "2031-04-15"})
	member := s.SignIn("member")
	for query, want := range map[string]int{"": 450, "&page=2": 450, "&view=all": 451, "&view=done&label=SALES": 1, "&view=upcoming": 0} {
		equal(t, "tasks of "+query, len(exportedTasks(t, member.Get("/export?format=json"+query))), want)
	}
	for _, format := range exporter.Formats {
		path := "/export?view=all&format=" + format.Name
		r := member.Get(path).Expect(http.StatusOK)
		contains(t, path, r.Body, "Finished")
		lacks(t, path, r.Body, "marker")
		contains(t, path, r.Header.Get("Content-Disposition"), "attachment")
		contains(t, path+" for a member of the list", s.SignIn("owner").Get(path).Body, "marker")
	}
	member.Get(fmt.Sprint("/export?list=", hidden.ID)).Expect(http.StatusNotFound)
	member.Get("/export?format=doc").Expect(http.StatusUnprocessableEntity)
	link := member.Get("/tasks/filter?view=done&label=sales").Find("a[download][href*=json]").AttrOr("href", "")
	equal(t, "tasks behind the pane's link", len(exportedTasks(t, member.Get(link))), 1)
}

func TestTheJSONExportImportsBackEqualAndOnlyOnce(t *testing.T) {
	from := newTeam(t)
	ctx, owner := t.Context(), tasks.Caller{User: from.owner, Zone: domain.Zone("Europe/Paris")}
	settings := domain.ListSettings{Name: "Board", MembersOnly: true, Members: []int64{from.member.ID}}
	board := apptest.Must(from.Tasks.SaveList(ctx, from.owner, 0, settings))(t)
	id := apptest.Must(from.Tasks.CreateTask(ctx, owner, domain.TaskInput{
		domain.FieldTitle: `=1+1 "é" \u0000`, domain.FieldContent: "**Notes**\n\n  kept", domain.FieldDue: "2027-03-31T00:30:00Z",
		domain.FieldRepeat: "FREQ=MONTHLY", domain.FieldPriority: "high", domain.FieldLabels: "Sales, q2",
		domain.FieldChecklist: "[x] One\nTwo", domain.FieldList: fmt.Sprint(board.ID), domain.FieldAssignees: fmt.Sprint(from.member.ID),
	}))(t).Changed[0]
	apptest.Check(t, from.Tasks.SetLabelColor(ctx, owner, "q2", "grey"))
	leaver := from.AddUser("leaver", domain.RoleUser)
	orphan := from.AddTask(leaver, "Anonymous", domain.TaskInput{domain.FieldPlain: "true", domain.FieldContent: "2*3*4", domain.FieldDue: "2031-04-15"})
	apptest.Must(from.Tasks.AddComment(ctx, tasks.Caller{User: leaver}, orphan, "From someone gone"))(t)
	apptest.Must(from.Tasks.AddComment(ctx, tasks.Caller{User: from.member}, id, "@owner done"))(t)
	apptest.Check(t, from.Accounts.DeleteUser(ctx, from.admin, leaver.ID))
	from.Apply(from.member, id, domain.Complete)

	const path = "/export?format=json&view=all"
	exported := from.SignIn("admin").Get(path)
	contains(t, "importing it where it came from", uploadText(from.importFile(from.SignIn("admin"), "a.json", exported.Body)), "3 are here already")

	to := &team{Server: apptest.New(t), t: t}
	for name, role := range map[string]domain.Role{"member": domain.RoleUser, "admin": domain.RoleAdmin, "owner": domain.RoleUser} {
		to.AddUser(name, role)
	}
	admin := to.SignIn("admin")
	result := to.importFile(admin, "a.json", exported.Body)
	contains(t, "the result", uploadText(result), "Imported 3 tasks")
	lacks(t, "the result", uploadText(result), "carried over")
	to.importFile(admin, "a.json", exported.Body)

	want, got := exportedTasks(t, exported), exportedTasks(t, admin.Get(path))
	for _, task := range append(want[:len(want):len(want)], got...) {
		delete(task, "id")
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
}

func TestTheFeedHoldsAUsersDatedTasksUntilItIsReplaced(t *testing.T) {
	s := newTeam(t)
	due := domain.TaskInput{domain.FieldDue: "2031-04-15"}
	s.AddTask(s.member, "Own", due)
	s.AddTask(s.owner, "Assigned", due, domain.TaskInput{domain.FieldAssignees: fmt.Sprint(s.member.ID)})
	s.AddTask(s.member, "Undated")
	s.AddTask(s.owner, "Another", due)
	s.Apply(s.member, s.AddTask(s.member, "Finished", due), domain.Complete)
	s.Apply(s.member, s.AddTask(s.member, "Deleted", due), domain.Delete)

	path := "/calendar/" + apptest.Must(s.Accounts.ReplaceFeed(t.Context(), s.member))(t)
	r := s.Client().Get(path).Expect(http.StatusOK)
	contains(t, "the type", r.Header.Get("Content-Type"), "text/calendar")
	equal(t, "events", strings.Count(r.Body, "BEGIN:VEVENT"), 2)
	for _, part := range []string{"SUMMARY:Own", "SUMMARY:Assigned", "DTSTART;VALUE=DATE:20310415", "DTEND;VALUE=DATE:20310416"} {
		contains(t, "the feed", r.Body, part)
	}
	equal(t, "cookies", len(r.Cookies), 0)
	apptest.Must(s.Accounts.ReplaceFeed(t.Context(), s.member))(t)
	s.Client().Get(path).Expect(http.StatusNotFound)
}
