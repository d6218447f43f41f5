package handlers_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/mailtest"
)

// fields are a task's, by their names in the form.
type fields = domain.TaskInput

func idsOf(users ...*domain.User) (ids []int64) {
	for _, user := range users {
		ids = append(ids, user.ID)
	}
	return ids
}

func assignedTo(users ...*domain.User) fields {
	return fields{"assignees": domain.JoinIDs(idsOf(users...))}
}

func inList(id int64) fields { return fields{"list": fmt.Sprint(id)} }

func listPath(id int64, rest string) string { return fmt.Sprint("/lists/", id, rest) }

// shareList makes one of the owner's lists members-only, or with an id of 0 creates one.
func (s *team) shareList(id int64, name string, members ...*domain.User) int64 {
	settings := domain.ListSettings{Name: name, MembersOnly: true, Members: idsOf(members...)}
	return apptest.Must(s.Tasks.SaveList(s.t.Context(), s.owner, id, settings))(s.t).ID
}

func (s *team) postComment(author *domain.User, task int64, body string) int64 {
	return apptest.Must(s.Tasks.AddComment(s.t.Context(), tasks.Caller{User: author}, task, body))(s.t).ID
}

func (s *team) prefer(user *domain.User, preferences domain.Preferences) {
	apptest.Check(s.t, s.Accounts.SetPreferences(s.t.Context(), user, preferences))
}

// signInFrom signs in a user who has chosen that time zone.
func (s *team) signInFrom(user *domain.User, zone string) *apptest.Client {
	s.prefer(user, domain.Preferences{Zone: zone})
	return s.SignIn(user.Username)
}

func (s *team) setClock(instant string) {
	s.Clock.Set(apptest.Must(time.Parse(time.RFC3339, instant))(s.t))
}

// mailTo runs the schedule, empties the outbox, and returns all that the user has been sent.
func (s *team) mailTo(user *domain.User) (all []mailtest.Received) {
	apptest.Check(s.t, s.Tasks.RunSchedule(s.t.Context()))
	apptest.Eventually(s.t, "the outbox is empty", func() bool {
		apptest.Check(s.t, s.Outbox.DeliverMail(s.t.Context()))
		return s.count("outbox") == 0
	})
	for _, message := range s.Mail.Messages() {
		if message.To == user.Email {
			all = append(all, message)
		}
	}
	return all
}

func (s *team) subjectsTo(user *domain.User) (subjects []string) {
	for _, message := range s.mailTo(user) {
		subjects = append(subjects, message.Subject)
	}
	return subjects
}

func chooserPath(field string, ids ...int64) string {
	return "/tasks/set?field=" + field + "&ids=" + domain.JoinIDs(ids)
}

// setField picks a value in a chooser, and returns the page that follows.
func setField(c *apptest.Client, field, value string, ids ...int64) *apptest.Response {
	return c.Post(chooserPath(field, ids...), "choose", value).Follow()
}

func markDone(c *apptest.Client, id int64, done bool) *apptest.Response {
	return c.Post(taskPath(id, "/toggle"), "done", fmt.Sprint(done)).Expect(http.StatusFound)
}

func shows(t *testing.T, what string, got []string, want ...string) {
	t.Helper()
	equal(t, what, strings.Join(got, " | "), strings.Join(want, " | "))
}

func beneath(parent int64) fields { return fields{"parent": fmt.Sprint(parent)} }

func inSection(id int64) fields { return fields{"section": fmt.Sprint(id)} }

func (s *team) addSection(list int64, name string) int64 {
	return apptest.Must(s.Tasks.SaveSection(s.t.Context(), s.owner, domain.Section{ListID: list, Name: name}, 0))(s.t).ID
}
