package handlers_test

import (
	"fmt"
	"net/http"
	"slices"
	"testing"

	"github.com/PuerkitoBio/goquery"

	"todolist/domain"
)

// offers reports whether the part of a page holds a link or a form that leads to the path.
func offers(part *goquery.Selection, path string) bool {
	return part.Find(fmt.Sprintf(`a[href=%[1]q], a[href^="%[1]s?"], form[action=%[1]q], form[action^="%[1]s?"]`, path)).Length() > 0
}

func TestTaskButtonsShowExactlyWhenTheirRequestIsAllowed(t *testing.T) {
	s := newTeam(t)
	actions := []struct{ name, button, post string }{
		{"edit", "/edit", "/edit"}, {"toggle", "/toggle", "/toggle"}, {"delete", "/confirm-delete", "/delete"}, {"restore", "/restore", "/restore"},
	}
	everyone, ownerAndAdmin, adminAlone := []string{"member", "owner", "admin"}, []string{"owner", "admin"}, []string{"admin"}
	tasks := []struct {
		name, list               string
		done, anonymous, trashed bool
		allowed                  map[string][]string
	}{
		{"open", "/tasks", false, false, false, map[string][]string{"edit": everyone, "toggle": everyone, "delete": ownerAndAdmin}},
		{"done", "/tasks/done", true, false, false, map[string][]string{"edit": adminAlone, "toggle": everyone, "delete": ownerAndAdmin}},
		{"anonymous", "/tasks", false, true, false, map[string][]string{"edit": everyone, "toggle": everyone, "delete": adminAlone}},
		{"anonymous and done", "/tasks/done", true, true, false, map[string][]string{"edit": adminAlone, "toggle": everyone, "delete": adminAlone}},
		{"trashed", "/tasks/trash", false, false, true, map[string][]string{"restore": ownerAndAdmin}},
		{"anonymous and trashed", "/tasks/trash", false, true, true, map[string][]string{"restore": adminAlone}},
	}
	for _, name := range everyone {
		c := s.SignIn(name)
		for _, task := range tasks {
			for _, action := range actions {
				id := s.AddTask(s.owner, "Subject")
				s.Exec(`UPDATE tasks SET done = $2, owner_id = CASE WHEN NOT $3 THEN owner_id END,
					deleted_at = CASE WHEN $4 THEN created_at END WHERE id = $1`, id, task.done, task.anonymous, task.trashed)
				what, want := fmt.Sprintf("%s, %s, %s task: ", name, action.name, task.name), slices.Contains(task.allowed[action.name], name)
				button := taskPath(id, action.button)

				equal(t, what+"button in the row", offers(c.Get(task.list).Find(fmt.Sprint("#task-", id)), button), want)
				if !task.trashed {
					equal(t, what+"button in the pane", offers(c.Get(taskPath(id, "")).Expect(http.StatusOK).Find("#pane"), button), want)
				}
				if action.name != "restore" {
					equal(t, what+"form", c.Get(button).Status == http.StatusOK, want)
				}
				before := s.Task(id)
				r := c.Post(taskPath(id, action.post), titleField, "Changed", "done", fmt.Sprint(!task.done))
				after := s.Task(id)
				equal(t, what+"request", r.Status == http.StatusFound, want)
				equal(t, what+"effect", after.Title != before.Title || after.Done != before.Done || after.Trashed() != before.Trashed(), want)
			}
		}
	}
}

func TestTheButtonToDeleteAUserShowsExactlyWhenItsRequestIsAllowed(t *testing.T) {
	s := newTeam(t)
	second := s.AddUser("second admin", domain.RoleAdmin)
	for _, actor := range []*domain.User{s.member, s.admin} {
		c := s.SignIn(actor.Username)
		for _, subject := range []*domain.User{s.admin, second, s.member} {
			what, want := actor.Username+" deleting "+subject.Username+": ", actor == s.admin && subject != s.admin
			confirm := userPath(subject, "/confirm-delete")
			equal(t, what+"button", offers(c.Get("/users").Selection, confirm), want)
			equal(t, what+"form", c.Get(confirm).Status, map[bool]int{true: 200, false: 403}[want])
			equal(t, what+"request", c.Post(userPath(subject, "/delete")).Status, map[bool]int{true: 302, false: 403}[want])
			equal(t, what+"effect", s.count(fmt.Sprint("users WHERE id = ", subject.ID)) == 0, want)
		}
	}
}

func TestTheMenuShowsOnlyWhenSignedInAndUsersOnlyToAdministrators(t *testing.T) {
	s := newTeam(t)
	equal(t, "menus on the login page", s.Client().Get("/login").Find("nav").Length(), 0)
	for name, want := range map[string]bool{"member": false, "admin": true} {
		menu := s.SignIn(name).Get("/tasks").Find("#sidebar")
		equal(t, name+" has the tasks", offers(menu, "/tasks"), true)
		equal(t, name+" has the users", offers(menu, "/users"), want)
	}
}
