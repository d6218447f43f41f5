package views_test

import (
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/live/memo"
	"todolist/views"
	"todolist/views/locales"
	"todolist/views/route"
)

// Two readings of one revision can straddle a commit, so that one holds a later version of a task than the other.
func TestARowIsNotSharedBetweenTwoVersionsOfItsTask(t *testing.T) {
	member, outsider := &domain.User{ID: 1}, &domain.User{ID: 2}
	hidden := &domain.List{ID: 2, CreatorID: member.ID, ListSettings: domain.ListSettings{Name: "Hidden", MembersOnly: true}}
	team := domain.NewTeam([]*domain.User{member, outsider}, []*domain.List{{ID: domain.DefaultListID}, hidden}, nil)
	now := time.Date(2027, time.March, 10, 9, 0, 0, 0, time.UTC)
	earlier := domain.Task{ID: 1, TaskState: domain.TaskState{ListID: domain.DefaultListID, Title: "Open"}}

	for name, later := range map[string]domain.Task{
		"moved":  {ID: 1, TaskState: domain.TaskState{ListID: hidden.ID, Title: "Open"}},
		"edited": {ID: 1, TaskState: domain.TaskState{ListID: domain.DefaultListID, Title: "Hidden"}, UpdatedAt: now},
	} {
		recent := &memo.Memo{}
		showsHidden := func(user *domain.User, task domain.Task) bool {
			team.Attach(&task)
			v := &views.Viewer{Locale: locales.For("en", ""), User: user, Team: team, Recent: recent, Now: now}
			page := domain.TaskPage{Paging: domain.Paginate(1, 1), Tasks: []*domain.Task{&task}}
			var html strings.Builder
			if err := views.TaskList(v, views.List{Place: route.ViewPlace(domain.ViewOpen), TaskPage: page}).Render(t.Context(), &html); err != nil {
				t.Fatal(err)
			}
			return strings.Contains(html.String(), "Hidden")
		}
		if !showsHidden(member, later) || showsHidden(outsider, earlier) {
			t.Errorf("%s: a viewer got the row of another version", name)
		}
	}
}
