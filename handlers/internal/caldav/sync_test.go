package caldav_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/davtest"
)

// follow returns a function that gives a list's changes since it was last called.
func (s *team) follow(list string) func() string {
	token := s.phone.Sync(list, "", "").Multistatus().Token
	return func() string {
		s.t.Helper()
		m := s.phone.Sync(list, token, "").Multistatus()
		token = m.Token
		return changes(m)
	}
}

func TestDeletionsMovesAndLostAccessReachAClient(t *testing.T) {
	s := newTeam(t)
	settings := domain.ListSettings{Name: "Other", MembersOnly: true, Members: []int64{s.member.ID}}
	otherID, other := s.saveList(s.owner, 0, settings)
	next := s.follow(teamList)
	a, b, c := s.create(teamList+"a", davtest.Todo("a", "SUMMARY:A")), s.create(teamList+"b", davtest.Todo("b", "SUMMARY:B")), s.create(teamList+"c", davtest.Todo("c", "SUMMARY:C"))
	equal(t, "new ones", next(), "+a +b +c")

	tag := func() string { return s.phone.Find(teamList, "0", "s:getctag")[0].Get("getctag") }
	before := tag()
	s.AddTask(s.owner, "Elsewhere", fields{"list": fmt.Sprint(otherID)})
	s.put(teamList+"a", s.get(teamList+"a"))
	equal(t, "the ctag after what is not the list's", tag(), before)
	equal(t, "changes", next(), "")

	s.Apply(s.member, a, domain.Delete)
	s.edit(b, fields{"list": fmt.Sprint(otherID)})
	s.Exec("DELETE FROM tasks WHERE id = $1", c)
	apptest.Check(t, s.Tasks.Purge(t.Context()))
	equal(t, "gone", next(), "-a -b -c")
	s.Apply(s.member, a, domain.Restore)
	s.edit(b, fields{"list": "1"})
	equal(t, "back", next(), "+a +b")

	s.phone.Do("DELETE", teamList+"a", "").Expect(http.StatusNoContent)
	s.create(teamList+"a", davtest.Todo("another", "SUMMARY:Same name"))
	equal(t, "a name that is used again", slices.Contains(strings.Fields(next()), "-a"), false)

	settings.Members = nil
	s.saveList(s.owner, otherID, settings)
	equal(t, "the home and the team's list", len(s.phone.Find(home, "1", "displayname")), 2)
	s.phone.Sync(other, "", "").Expect(http.StatusNotFound)
}

func TestATokenWorksForAsLongAsTheLogHasTheListsChanges(t *testing.T) {
	s := newTeam(t)
	otherID, _ := s.saveList(s.owner, 0, domain.ListSettings{Name: "Other"})
	oldest := s.phone.Sync(teamList, "", "").Multistatus().Token
	s.create(teamList+"a", davtest.Todo("a", "SUMMARY:A"))
	next := s.follow(teamList)
	s.AddTask(s.owner, "Elsewhere", fields{"list": fmt.Sprint(otherID)})
	apptest.Check(t, s.Store.PurgeEvents(t.Context(), 0))
	s.create(teamList+"b", davtest.Todo("b", "SUMMARY:B"))
	equal(t, "after a long quiet", next(), "+b")
	latest := s.phone.Sync(teamList, "", "").Multistatus().Token
	s.Exec("TRUNCATE tasks CASCADE")
	for _, token := range []string{oldest, latest, "nonsense", "urn:todolist:sync:999999:5:0:0:0"} {
		s.phone.Sync(teamList, token, "").Expect(http.StatusForbidden, "valid-sync-token")
	}
}

func TestALongListIsStreamedWholeOrInTheClientsOwnPieces(t *testing.T) {
	s := newTeam(t)
	s.Exec("INSERT INTO tasks (title) SELECT 'Task ' || n FROM generate_series(1, 750) n")
	whole := s.phone.Sync(teamList, "", "")
	equal(t, "its length is told ahead", whole.Header.Get("Content-Length"), "")
	equal(t, "tasks", len(whole.Multistatus().Responses), 750)

	held, token, answers := map[string]bool{}, "", 0
	for more := true; more; answers++ {
		m := s.phone.Sync(teamList, token, "<limit><nresults>300</nresults></limit>").Multistatus()
		token, more = m.Token, len(m.Responses) > 0
		for _, r := range m.Responses {
			if held[r.Href] = true; r.Status != "" {
				delete(held, r.Href)
			}
		}
		if answers == 0 {
			s.Exec("DELETE FROM tasks WHERE id IN (1, 700)")
		}
	}
	equal(t, "tasks and answers", fmt.Sprint(len(held), answers), "748 5")
}

func TestEachWayOfMovingKeepsTheTaskWithItsCommentsAndSubtasks(t *testing.T) {
	type step func(s *team, from, to, name, text string)
	put := func(s *team, _, to, name, text string) {
		s.phone.Do("PUT", to+"new-"+name, text, "If-None-Match", "*").Expect(http.StatusCreated)
	}
	remove := func(s *team, from, _, name, _ string) {
		if status := s.phone.Do("DELETE", from+name, "").Status; status != http.StatusNoContent && status != http.StatusNotFound {
			s.t.Fatalf("deleting %s: %d", name, status)
		}
	}
	move := func(s *team, from, to, name, _ string) {
		s.phone.Do("MOVE", from+name, "", "Destination", s.phone.Origin+to+"new-"+name).Expect(http.StatusCreated)
	}
	for way, steps := range map[string][]step{"MOVE": {move}, "PUT first": {put, remove}, "DELETE first": {remove, put}} {
		for _, names := range [][]string{{"p", "c"}, {"c", "p"}} {
			t.Run(fmt.Sprint(way, names), func(t *testing.T) {
				s := newTeam(t)
				otherID, other := s.saveList(s.owner, 0, domain.ListSettings{Name: "Other"})
				parent, child := s.create(teamList+"p", davtest.Todo("p", "SUMMARY:Parent")), s.create(teamList+"c", davtest.Todo("c", "SUMMARY:Child", "RELATED-TO:p"))
				apptest.Must(s.Tasks.AddComment(t.Context(), tasks.Caller{User: s.owner}, parent, "Seen"))(t)
				texts, left := map[string]string{"p": s.get(teamList + "p"), "c": s.get(teamList + "c")}, s.follow(teamList)
				for _, name := range names {
					for _, step := range steps {
						step(s, teamList, other, name, texts[name])
					}
				}
				s.expectFields(parent, fields{"list": fmt.Sprint(otherID), "deleted": ""})
				s.expectFields(child, fields{"list": fmt.Sprint(otherID), "deleted": "", "parent": fmt.Sprint(parent)})
				equal(t, "tasks and comments", fmt.Sprint(s.count("tasks"), s.Task(parent).Comments), "2 1")
				gone := left()
				equal(t, gone, strings.Contains(gone, "-p") && strings.Contains(gone, "-c") && !strings.Contains(gone, "+"), true)
				equal(t, "the new list", changes(s.phone.Sync(other, "", "").Multistatus()), "+new-p +new-c")
			})
		}
	}
}

func TestAStalePutNeitherMovesATaskBackNorCopiesIt(t *testing.T) {
	s := newTeam(t)
	otherID, other := s.saveList(s.owner, 0, domain.ListSettings{Name: "Other"})
	id := s.AddTask(s.member, "A")
	path, text, etag := s.copyOf(teamList, "A")
	s.edit(id, fields{"list": fmt.Sprint(otherID)})
	s.phone.Do("PUT", path, text, "If-Match", etag).Expect(http.StatusPreconditionFailed)
	s.put(path, davtest.Edit(text, "PRIORITY:1"))
	s.expectFields(id, fields{"list": fmt.Sprint(otherID), "priority": "high"})

	path, text, _ = s.copyOf(other, "A")
	s.Apply(s.admin, id, domain.Delete)
	s.phone.Do("PUT", path, davtest.Edit(text, "STATUS:COMPLETED")).Expect(http.StatusNotFound)
	s.phone.Do("PUT", path, davtest.Edit(text, "DESCRIPTION:An hour's writing")).Expect(http.StatusCreated)
	s.expectFields(id, fields{"deleted": "", "content": "An hour's writing"})

	text = s.get(path)
	s.phone.Do("DELETE", path, "").Expect(http.StatusNoContent)
	s.phone.Do("PUT", path, text).Expect(http.StatusCreated) // The phone undoes its own deletion.
	s.create(teamList+"b", davtest.Todo("b", "SUMMARY:B"))
	s.phone.Do("MOVE", path, "", "Destination", teamList+"b").Expect(http.StatusPreconditionFailed)
	equal(t, "tasks", s.count("tasks WHERE deleted_at IS NULL"), 2)
}
