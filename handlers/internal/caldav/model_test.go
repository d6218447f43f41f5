package caldav_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"slices"
	"testing"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/davtest"
)

// replica is a device with its copies of the team's list, by address. It never sends If-Match.
type replica struct {
	*davtest.Client
	// byToken makes it sync as Thunderbird does, and not as Tasks.org.
	byToken      bool
	token        string
	texts, etags map[string]string
}

func (r *replica) pull() {
	listed := map[string]string{}
	if r.byToken {
		m := r.Sync(teamList, r.token, "").Multistatus()
		r.token, listed = m.Token, maps.Clone(r.etags)
		for _, response := range m.Responses {
			if listed[response.Href] = response.Get("getetag"); response.Status != "" {
				delete(listed, response.Href)
			}
		}
	} else if tag := r.Find(teamList, "0", "s:getctag")[0].Get("getctag"); tag == r.token {
		return
	} else {
		r.token = tag
		for _, response := range r.Query(teamList, "").Multistatus().Responses {
			listed[response.Href] = response.Get("getetag")
		}
	}
	maps.DeleteFunc(r.texts, func(path, _ string) bool { return listed[path] == "" })
	for path, etag := range listed {
		if r.etags[path] != etag {
			r.texts[path] = r.Multiget(teamList, path).Multistatus().Responses[0].Get("calendar-data")
		}
	}
	r.etags = listed
}

// Every value that is written is new, so the model is simple: each field has the last one written, by whatever means.
func TestTwoClientsAndThePagesConvergeAndLoseNoChange(t *testing.T) {
	for seed := range uint64(4) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			s, random := newTeam(t), rand.New(rand.NewPCG(seed, 1)) //nolint:gosec // Every run tries the same cases.
			otherID, _ := s.saveList(s.owner, 0, domain.ListSettings{Name: "Other"})
			var replicas []*replica
			for _, byToken := range []bool{true, false} {
				replicas = append(replicas, &replica{Client: s.device(s.admin), byToken: byToken, texts: map[string]string{}, etags: map[string]string{}})
			}
			model := map[int64]fields{}
			idOf := func(text string) int64 {
				return apptest.Query[int64](s.Server, "SELECT t.id FROM tasks t LEFT JOIN caldav_tasks c ON c.task_id = t.id WHERE c.uid = $1 OR $1 LIKE '%-' || t.id", davtest.Value(text, "UID"))
			}
			for step := range 150 {
				day := domain.DateOf(apptest.Start).AddDays(step)
				change := []struct {
					field      domain.Field
					text, line string
				}{
					{"title", fmt.Sprint("T", step), fmt.Sprint("SUMMARY:T", step)}, {"content", fmt.Sprint("N", step), fmt.Sprint("DESCRIPTION:N", step)},
					{"due", day.String(), "DUE;VALUE=DATE:" + day.UTC().Format("20060102")},
				}[random.IntN(3)]
				r, id := replicas[random.IntN(2)], random.Int64N(int64(len(model))+1)
				paths := slices.SortedFunc(maps.Keys(r.texts), func(a, b string) int { return int(idOf(r.texts[a]) - idOf(r.texts[b])) })
				switch action := random.IntN(12); {
				case action < 2:
					r.pull()
				case action == 2:
					path := fmt.Sprint(teamList, step, ".ics")
					r.texts[path], r.etags[path] = davtest.Todo(fmt.Sprint("uid", step), "SUMMARY:New"), "unknown"
					r.Do("PUT", path, r.texts[path]).Expect(http.StatusCreated)
					model[idOf(r.texts[path])] = fields{"title": "New", "content": "", "due": ""}
				case id == 0:
					model[s.AddTask(s.owner, "New")] = fields{"title": "New", "content": "", "due": ""}
				case action < 8 && len(paths) > 0:
					path := paths[random.IntN(len(paths))]
					if id = idOf(r.texts[path]); action == 3 {
						r.Do("DELETE", path, "")
						continue
					}
					r.texts[path], r.etags[path] = davtest.Edit(r.texts[path], change.line), "unknown"
					if answer := r.Do("PUT", path, r.texts[path]); answer.Status < http.StatusBadRequest {
						model[id][change.field] = change.text
					} else if answer.Expect(http.StatusNotFound); !s.Task(id).Trashed() {
						t.Fatalf("step %d: task %d is not in the trash", step, id)
					} else {
						delete(r.texts, path)
						delete(r.etags, path)
					}
				case s.Task(id).Trashed():
					s.Apply(s.admin, id, domain.Restore)
				case action == 8:
					s.Apply(s.admin, id, domain.MoveTo(1+otherID-s.Task(id).ListID))
				case action == 9:
					s.Apply(s.admin, id, domain.Delete)
				default:
					s.edit(id, fields{change.field: change.text})
					model[id][change.field] = change.text
				}
			}
			equal(t, "tasks", s.count("tasks"), len(model))
			for id, want := range model {
				s.expectFields(id, want)
			}
			fresh := &replica{Client: s.device(s.admin), texts: map[string]string{}}
			fresh.pull()
			equal(t, "tasks in the list", len(fresh.texts), s.count("tasks WHERE list_id = 1 AND deleted_at IS NULL"))
			for _, r := range replicas {
				r.pull()
				equal(t, "a device's copies", fmt.Sprint(r.texts), fmt.Sprint(fresh.texts))
			}
		})
	}
}
