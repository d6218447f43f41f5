package handlers_test

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
	"todolist/internal/transfer/importer"
)

// added imports a file as the owner, and counts the new tasks.
func (s *team) added(file string, list int64) int {
	s.t.Helper()
	return apptest.Must(s.Tasks.Import(s.t.Context(), tasks.Import{
		File: importer.File{ReaderAt: strings.NewReader(file), Size: int64(len(file))}, Owner: s.owner, Trusted: true,
		Settings: domain.ImportSettings{ListID: list},
	}))(s.t).Added
}

// storeUnderShortKey gives a task the uid that databases hold for the nth row with that short key.
func (s *team) storeUnderShortKey(id int64, key string, n int32) {
	digest := func(parts ...any) [16]byte {
		sum := sha256.Sum256(fmt.Appendf(nil, "%#v", parts))
		return [16]byte(sum[:])
	}
	uid := digest(digest(s.owner.ID, key), n)
	s.Exec(fmt.Sprintf("UPDATE tasks SET uid = '%s' WHERE id = %d", hex.EncodeToString(uid[:]), id))
}

const todoistColumns = "TYPE,CONTENT,INDENT,RESPONSIBLE\n"

// lookalikes are pairs of files whose tasks differ, though they have one short key.
var lookalikes = map[string]struct{ first, second, shortKey string }{
	"extra column": {"Title,Client\na,ACME Ltd", "Title,Client\na,ACME", "a\n\n\n"},
	"empty cell":   {"Title,Client\nb,ACME", "Title,Client\nb,", "b\n\n\n"},
	"assignee":     {"Title,Assignee\nc,owner", "Title,Assignee\nc,member", "c\n\n\n"},
	"owner":        {"Title,Owner\nd,owner", "Title,Owner\nd,member", "d\n\n\n"},
	"checklist":    {"Title,Checklist\ne,one", "Title,Checklist\ne,two", "e\n\n\n"},
	"label":        {"Title,Tags\nf,ACME", "Title,Tags\nf,Globex", "f\n\n\n"},
	"time":         {"Title,Due,Time\ng,2031-03-25,9:00", "Title,Due,Time\ng,2031-03-25,14:00", "g\n\n\n2031-03-25"},
	"repeat":       {"Title,Repeat\nh,weekly", "Title,Repeat\nh,monthly", "h\n\n\n"},
	"creation":     {"Title,Created\ni,2020-01-15", "Title,Created\ni,2020-02-15", "i\n\n\n"},
	"responsible":  {todoistColumns + "task,k,1,owner (1)", todoistColumns + "task,k,1,member (2)", "k\n\n\n"},
	"TickTick":     {"List Name,Title,Content,taskId,parentId\n,l,one,1", "List Name,Title,Content,taskId,parentId\n,l,two,1", "l\n\n"},
	"iCalendar": {
		"BEGIN:VCALENDAR\nBEGIN:VTODO\nSUMMARY:m\nLOCATION:Lyon\nEND:VTODO\nEND:VCALENDAR",
		"BEGIN:VCALENDAR\nBEGIN:VTODO\nSUMMARY:m\nLOCATION:Nice\nEND:VTODO\nEND:VCALENDAR", "m\n\n",
	},
}

func TestAnImportTellsLookalikesApart(t *testing.T) {
	for _, short := range []bool{false, true} {
		t.Run(fmt.Sprint("short keys ", short), func(t *testing.T) {
			s := newTeam(t)
			for name, c := range lookalikes {
				equal(t, name+", the first", s.added(c.first, 0), 1)
				if short {
					s.storeUnderShortKey(s.lastTask(), c.shortKey, 1)
				}
				equal(t, name+", the second", s.added(c.second, 0), 1)
				equal(t, name+", both again", s.added(c.first, 0)+s.added(c.second, 0), 0)
			}
		})
	}
}

func TestAnImportKnowsSubtasksInAChecklistUnderAShortKey(t *testing.T) {
	s := newTeam(t)
	s.added("Title,Checklist\nj,one", 0)
	s.storeUnderShortKey(s.lastTask(), "j\n\n\n", 1)
	equal(t, "the same subtask", s.added(todoistColumns+"task,j,1\ntask,one,2", 0), 0)
	equal(t, "another subtask", s.added(todoistColumns+"task,j,1\ntask,two,2", 0), 2)
}

func TestAnImportIntoAnotherListBringsTasksKnownByTheirText(t *testing.T) {
	s := newTeam(t)
	other := apptest.Must(s.Tasks.SaveList(t.Context(), s.owner, 0, domain.ListSettings{Name: "Other"}))(t).ID
	for file, want := range map[string]int{
		todoistColumns + "task,Kickoff,1": 1, "Buy milk": 1,
		"Title,List\nNamed,Office": 0, `[{"uuid":"1","description":"With an id"}]`: 0,
	} {
		equal(t, file, s.added(file, 0), 1)
		equal(t, file+", into another list", s.added(file, other), want)
		equal(t, file+", again", s.added(file, 0)+s.added(file, other), 0)
	}
	s.added(todoistColumns+"task,Review,1", 0)
	s.storeUnderShortKey(s.lastTask(), "Review\n\n\n", 1)
	equal(t, "under a short key, into its list", s.added(todoistColumns+"task,Review,1", 0), 0)
	equal(t, "under a short key, into another", s.added(todoistColumns+"task,Review,1", other), 1)
}

func TestAnImportKnowsARowThatWasTickedOrSavedAgain(t *testing.T) {
	s := newTeam(t)
	s.added("Title,Client,Room,Status,Steps\nSend invoice,ACME Ltd,12,Blocked,one", 0)
	equal(t, "new tasks", s.added("Room;Title;Client;Status;Steps\n12;Send\u00a0invoice;ACME\u202fLtd;done;[x] one", 0), 0)
}

func TestAnImportKnowsATaskUnderItsShortKeyWhateverChangedSince(t *testing.T) {
	s := newTeam(t)
	const header, acme, globex = "Title,Client,Status\n", "Invoice,ACME,Blocked\n", "Invoice,Globex,\n"
	s.added(header+acme+globex, 0)
	last := s.lastTask()
	edit := fmt.Sprintf("/tasks/%d/edit", last)
	s.storeUnderShortKey(last-1, "Invoice\n\n\n", 1)
	s.storeUnderShortKey(last, "Invoice\n\n\n", 2)
	for _, content := range []string{"Rewritten", "And again"} {
		s.SignIn("owner").Get(edit).Form(edit).Set("task[content]", content).Submit()
		equal(t, "the notes", s.Task(last).Content, content)
	}
	equal(t, "the same file", s.added(header+acme+globex, 0), 0)
	equal(t, "sorted and ticked", s.added(header+globex+"Invoice,ACME,done\n", 0), 0)
	equal(t, "one row of it", s.added(header+globex, 0), 0)
	equal(t, "a new row above, and a copy", s.added(header+"Invoice,Initech,\n"+acme+globex+globex, 0), 2)
}

func TestAnImportKnowsDatesInWordsOnALaterDay(t *testing.T) {
	s := newTeam(t)
	const file = "Title,Due,Repeat\na,tomorrow,\nb,,every day until friday\nc,every week,"
	equal(t, "new tasks", s.added(file, 0), 3)
	s.setClock("2031-04-03T10:00:00Z")
	equal(t, "new tasks, later", s.added(file, 0), 0)
}

func TestAnImportSaysWhichEncodingItGuessed(t *testing.T) {
	s := newTeam(t)
	contains(t, "the preview", uploadText(s.upload(s.SignIn("member"), "gbk.csv", "Title,Done\n\xca\xe9,no\n")), "read as windows-1252")
}
