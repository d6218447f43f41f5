package importer_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"todolist/domain"
	"todolist/internal/transfer/importer"
)

func TestSectionsAndTasksKeepTheirOrder(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ text, sections, tasks string }{
		"Todoist, whose tasks are in the file's order": {todoistHeader + "section,Empty\nsection,Full\ntask,a,,4,1", "[{Empty 0} {Full 0}]", ""},
		"TickTick": {
			"List Name,Title,Order,Column Name,Column Order,taskId,parentId\nL,a,0,Late,9\nL,b,-1099511627776,Early,-3\nL,c,-5,Not Sectioned,0",
			"[{Early 0} {Late 0}]", "b, c, a",
		},
		"Trello": {
			`{"cards":[{"id":"1","name":"a","idList":"x","pos":65535},{"id":"2","name":"b","idList":"x","pos":0.5}],` +
				`"lists":[{"id":"x","name":"Late","pos":9,"softLimit":3},{"id":"y","name":"Gone","closed":true},{"id":"z","name":"Early","pos":2}]}`,
			"[{Early 0} {Late 3}]", "b, a",
		},
		"iCalendar":        {calendarOf("SUMMARY:a|X-APPLE-SORT-ORDER:700", "SUMMARY:b|X-APPLE-SORT-ORDER:90"), "[]", "b, a"},
		"rows in sections": {"Title,Section,Created\na,One,2020-01-01\nb,One,2021-01-01", "[]", "a, b"},
		"Kanboard":         {"Task Id,Swimlane,Column,Position,Title\n1,,Ready,10,a\n2,,Ready,9,b", "[]", "b, a"},
		"Jira":             {"Summary,Issue key,Custom field (Rank)\na,A-1,0|i0001z:\nb,A-2,0|i0001b:", "[]", "b, a"},
	} {
		records := readTableFile(t, tableFile(c.text), importer.Options{}).records
		if sections, tasks := fmt.Sprint(records[0].List.Sections), manualOrder(records); sections != c.sections || tasks != c.tasks {
			t.Errorf("%s: got the sections %s and the tasks %q", name, sections, tasks)
		}
	}
}

func TestTickTickStartsAndReminders(t *testing.T) {
	const header = "List Name,Title,Start Date,Due Date,Reminder,Is All Day,Column Name,taskId,parentId\n"
	const timed, allDay = ",a,2031-07-08T08:00:00+0000,2031-07-08T08:00:00+0000,", ",a,2031-07-07T22:00:00+0000,2031-07-07T22:00:00+0000,"
	runTableCases(t, map[string]tableCase{
		"on time and ahead": {text: header + timed + "\"PT0S\n-PT30M\"", want: []string{"a | due=2031-07-08T08:00:00Z | reminder=30"}},
		"on the day":        {text: header + allDay + "TRIGGER:P0DT9H0M0S,true", want: []string{"a | due=2031-07-08 | reminder=0"}},
		"the day before":    {text: header + allDay + "-P0DT15H0M0S,true", want: []string{"a | due=2031-07-08 | reminder=1440"}},
		"too late": {text: header + allDay + "P0DT18H0M0S,true", want: []string{
			"note 2 reminder_kept P0DT18H0M0S", "a | content=Reminder: P0DT18H0M0S | due=2031-07-08",
		}},
		"a span": {text: header + ",a,2031-07-07T22:00:00+0000,2031-07-10T22:00:00+0000,P0DT9H0M0S,true", want: []string{
			"a | due=2031-07-10 | start=2031-07-08 | reminder=2880",
		}},
		"a subtask in its parent's list and section": {text: header + "L,a,,,,,Doing,1\nM,b,,,,,,2,1", want: []string{
			"a | list=L | section=Doing", "note 3 kept_field List Name: M", "b | content=List Name: M | list=L | section=Doing | parent=a",
		}},
	})
}

func TestAnyLinksBetweenTasksGiveEachOnceAndNoCycle(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(rt *rapid.T) {
		parents := rapid.SliceOfN(rapid.IntRange(0, 9), 1, 8).Draw(rt, "parents")
		tick, sheet, todos := "List Name,Title,taskId,parentId\n", "Title,Parent task\n", []string{}
		for i, parent := range parents {
			tick += fmt.Sprintf(",t%d,%[1]d,%d\n", i, parent)
			sheet += fmt.Sprintf("t%d,t%d\n", i, parent)
			todos = append(todos, fmt.Sprintf("UID:%d|SUMMARY:t%[1]d|RELATED-TO:%d", i, parent))
		}
		for _, text := range []string{tick, sheet, calendarOf(todos...)} {
			records := readTableFile(t, tableFile(text), importer.Options{}).records
			above, given := map[string]string{}, []string{}
			for _, r := range records {
				if r.FormerItem != nil && !slices.Contains(given, r.FormerItem.Ref) {
					rt.Fatalf("%s comes before its top-level task in\n%s", r.Title, text)
				}
				if above[r.Title], given = "", append(given, r.Ref); r.ParentRef != "" {
					above[r.Title] = parentTitle(records, r)
				}
			}
			if len(records) != len(parents) || len(above) != len(parents) {
				rt.Fatalf("got %v from\n%s", above, text)
			}
			for i, parent := range parents {
				title := fmt.Sprint("t", i)
				if !slices.Contains([]string{"", fmt.Sprint("t", parent)}, above[title]) || above[title] == "" && parent < len(parents) && !inCycle(parents, i) {
					rt.Fatalf("got %v from\n%s", above, text)
				}
				for range parents {
					title = above[title]
				}
				if title != "" {
					rt.Fatalf("%v has a cycle, from\n%s", above, text)
				}
			}
		}
	})
}

func inCycle(parents []int, task int) bool {
	at := task
	for range parents {
		if at = parents[at]; at == task || at >= len(parents) {
			break
		}
	}
	return at == task
}

func TestASubtaskNamesTheItemThatItOnceWas(t *testing.T) {
	t.Parallel()
	records := readTableFile(t, tableFile(todoistHeader+"task,a,,4,1\ntask,b,,4,2\ntask,**c** @d,,4,3"), importer.Options{}).records
	if got, want := *records[2].FormerItem, (domain.FormerItem{Ref: records[0].Ref, Text: "**c** @d"}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
	if then := records[0].Former[0]; !strings.Contains(then.Key, "**c** @d\tb") {
		t.Errorf("the former key is %q", then.Key)
	}
}
