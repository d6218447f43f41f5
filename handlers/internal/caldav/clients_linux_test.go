package caldav_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

// debianPython is the one that has Debian's packages.
const debianPython = "/usr/bin/python3"

// runner runs programs in an empty home folder. Where one is not installed, it skips the test, or fails it under CI.
func runner(t *testing.T, probes ...[]string) (home string, run func(args ...string) string) {
	t.Helper()
	if testing.Short() {
		t.Skip("-short starts no client")
	}
	for _, probe := range probes {
		if err := exec.CommandContext(t.Context(), probe[0], probe[1:]...).Run(); err != nil && os.Getenv("CI") != "" {
			t.Fatalf("%v: %v", probe, err)
		} else if err != nil {
			t.Skipf("install Debian's vdirsyncer, todoman and python3-caldav to run this test: %v: %v", probe, err)
		}
	}
	home = t.TempDir()
	return home, func(args ...string) string {
		t.Helper()
		command := exec.CommandContext(t.Context(), args[0], args[1:]...)
		command.Env = []string{"HOME=" + home, "PATH=" + os.Getenv("PATH"), "TZ=Europe/Paris", "LC_ALL=C.UTF-8"}
		command.Stdin = strings.NewReader(strings.Repeat("y\n", 10))
		output, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("%.100s: %v\n%s", fmt.Sprint(args), err, output)
		}
		return string(output)
	}
}

func (s *team) idOf(title string) int64 {
	return apptest.Query[int64](s.Server, "SELECT min(id) FROM tasks WHERE title = $1", title)
}

func TestTodomanWorksThroughVdirsyncer(t *testing.T) {
	s := newTeam(t)
	folder, run := runner(t, []string{"vdirsyncer", "--version"}, []string{"todoman", "--version"})
	for name, text := range map[string]string{
		".config/vdirsyncer/config": fmt.Sprintf(`[general]
status_path = "~/status"
[pair tasks]
a = "here"
b = "there"
collections = ["from b"]
metadata = ["displayname", "color"]
[storage here]
type = "filesystem"
path = "~/lists"
fileext = ".ics"
[storage there]
type = "caldav"
url = %q
username = "member"
password = %q`, s.phone.Origin, s.phone.Token),
		".config/todoman/config.py": "path = '~/lists/*'\ndate_format = '%Y-%m-%d'\ntime_format = '%H:%M'\ndefault_list = 'Team'\ndefault_due = 0",
	} {
		apptest.Check(t, os.MkdirAll(filepath.Dir(filepath.Join(folder, name)), 0o700))
		apptest.Check(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	number := func(title string) string {
		return regexp.MustCompile(`"id": (\d+)`).FindStringSubmatch(run("todoman", "--porcelain", "list", "--grep", title))[1]
	}
	hall, _ := s.saveList(s.owner, 0, domain.ListSettings{Name: "Hall"})
	paint := s.AddTask(s.member, "Paint the café", fields{"due": "2031-04-15", "checklist": "Sand"})
	s.AddTask(s.owner, "Water", fields{"due": "2031-04-15T08:00:00Z", "repeat": "FREQ=WEEKLY"})
	old := s.AddTask(s.member, "Old")
	run("vdirsyncer", "discover")
	run("vdirsyncer", "metasync")
	run("vdirsyncer", "sync")

	run("todoman", "new", "--due", "2031-05-01 09:30", "--priority", "high", "--location", "Yard", "Sweep")
	run("todoman", "done", number("Water"))
	run("todoman", "delete", "--yes", number("Old"))
	run("todoman", "move", "--list", "Hall", number("Paint"))
	run("vdirsyncer", "sync")
	s.expectFields(s.idOf("Sweep"), fields{"due": "2031-05-01T07:30:00Z", "priority": "high"})
	s.expectFields(paint, fields{"list": fmt.Sprint(hall), "deleted": ""})
	equal(t, "the deleted one, and the moved one's checklist", fmt.Sprint(s.Task(old).Trashed(), len(s.Task(paint).Checklist)), "true 1")
	equal(t, "the repeat", fmt.Sprint(s.count("tasks WHERE title = 'Water' AND done"), s.count("tasks WHERE title = 'Water' AND NOT done AND due_at = '2031-04-22 08:00Z'"), s.count("tasks")), "1 1 5")

	s.edit(s.idOf("Sweep"), fields{"title": "Sweep well"})
	run("vdirsyncer", "sync")
	listed := run("todoman", "list")
	equal(t, listed, strings.Contains(listed, "Sweep well") && strings.Contains(listed, "Paint the café") && strings.Count(listed, "Water") == 1, true)
	lacks(t, run("vdirsyncer", "sync"), "Copying", "Deleting")
}

const pythonClient = `
import caldav, sys
from caldav.elements import dav
principal = caldav.DAVClient(sys.argv[1], username="member", password=sys.argv[2]).principal()
team = principal.calendars()[0]
print(team.name, [t.vobject_instance.vtodo.summary.value for t in team.todos()])
state = team.objects(load_objects=True)
team.todos()[0].complete()
team.save_todo("BEGIN:VCALENDAR\nVERSION:2.0\nPRODID:x\nBEGIN:VTODO\nUID:made@python\nDTSTAMP:20270101T000000Z\nSUMMARY:Made here\nEND:VTODO\nEND:VCALENDAR")
print(len(list(state.sync()[0])), team.todo_by_uid("made@python").vobject_instance.vtodo.summary.value)
team.todo_by_uid("made@python").delete()
print(len(list(state.sync()[1])), len(team.todos()), len(team.todos(include_completed=True)))
made = principal.make_calendar(name="Trip", supported_calendar_component_set=["VTODO"])
made.set_properties([dav.DisplayName("Voyage")])
print([c.name for c in principal.calendars()])
made.delete()
print(len(principal.calendars()))
`

func TestPythonsCalDAVLibraryWorks(t *testing.T) {
	s := newTeam(t)
	_, run := runner(t, []string{debianPython, "-c", "import caldav"})
	id := s.AddTask(s.owner, "Café, then; go")
	equal(t, "what it prints", run(debianPython, "-W", "ignore", "-c", pythonClient, s.phone.Origin+"/dav/", s.phone.Token),
		"Team ['Café, then; go']\n2 Made here\n1 0 1\n['Team', 'Voyage']\n1\n")
	equal(t, "done", s.Task(id).Done, true)
}
