package handlers_test

import (
	"fmt"
	"net/url"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

func TestSearchCoversCommentsChecklistsLabelsAndDoneTasks(t *testing.T) {
	s := newTeam(t)
	s.postComment(s.member, s.AddTask(s.owner, "Commented"), "The **needle** is [here](https://example.org)")
	s.AddTask(s.owner, "Listed", fields{"checklist": "Find the needle"})
	s.AddTask(s.owner, "Labelled", fields{"labels": "needlework"})
	s.Apply(s.owner, s.AddTask(s.owner, "Done", fields{"content": "## A `needle`"}), domain.Complete)
	s.postComment(s.owner, s.AddTask(s.owner, "Hidden", inList(s.shareList(0, "Private"))), "needle")
	check := func() {
		r := s.SignIn("member").Get("/tasks?q=needle")
		lists(t, r, "Labelled", "Listed", "Commented", "Done")
		shows(t, "the excerpts", r.Texts(".excerpt"), "Find the needle", "The needle is here", "A needle")
	}
	check()

	// As an upgrade leaves them.
	s.Exec(`UPDATE comments SET search = NULL; UPDATE tasks SET search = '' WHERE NOT done; INSERT INTO settings VALUES ('reindex_from', '1')`)
	apptest.Check(t, s.Tasks.RunSchedule(t.Context()))
	s.AddTask(s.owner, "Another")
	check()
}

func TestDoneShowsTheLastCompletedFirstByDay(t *testing.T) {
	s := newTeam(t)
	first, second := s.AddTask(s.owner, "Older"), s.AddTask(s.owner, "Newer")
	s.Apply(s.owner, second, domain.Complete)
	s.Clock.Advance(24 * time.Hour)
	s.Apply(s.owner, first, domain.Complete)
	shows(t, "the page", s.SignIn("owner").Get("/tasks/done").Texts("h2.group, #list .title"), "Today", "Older", "Yesterday", "Newer")
}

func TestAViewRemembersItsOrderForItsUser(t *testing.T) {
	s := newTeam(t)
	s.addMany(2, "")
	c := s.SignIn("owner")
	c.Get("/tasks?sort=oldest")
	lists(t, c.Get("/tasks"), "task 2", "task 1")
	c.Get("/tasks?sort=oldest&remember=1")
	lists(t, s.SignIn("owner").Get("/tasks"), "task 1", "task 2")
	lists(t, c.Get("/tasks/mine"), "task 2", "task 1")
	lists(t, s.SignIn("member").Get("/tasks"), "task 2", "task 1")
	c.Get(c.Get("/tasks").Find("#filters a").AttrOr("href", ""))
	lists(t, c.Get("/tasks"), "task 2", "task 1")
}

func TestAllOverdueTasksAreRescheduledAtOnce(t *testing.T) {
	s := newTeam(t)
	s.addMany(domain.PageSize+5, "")
	s.Exec("UPDATE tasks SET due_day = '2027-03-01'")
	today, c := s.AddTask(s.owner, "Today", fields{"due": "2027-03-10"}), s.SignIn("owner")
	r := c.Post(c.Get("/tasks/today").Find("#reschedule").AttrOr("href", ""), "choose", "2027-03-11").Follow()
	contains(t, "the message", r.Flash(), "35 tasks")
	equal(t, "the task of today", s.Task(today).Due.String(), "2027-03-10")
	equal(t, "rescheduled", s.count("tasks WHERE due_day = '2027-03-11'"), domain.PageSize+5)
}

func TestANewTaskTakesTheViewsAssigneeOrTheMessageSaysWhereItIs(t *testing.T) {
	s := newTeam(t)
	list, c := s.shareList(0, "Website"), s.SignIn("owner")
	add := func(path, line string) *apptest.Response {
		return c.HTMX(path).Post(c.Get(path).Find("#quick").AttrOr("action", ""), "text", line)
	}
	r := add("/tasks?assignee=member", "Theirs")
	lists(t, r, "Theirs")
	equal(t, "a link", r.Find(".toast .open").Length(), 0)

	r = add("/tasks/today", "Later friday +Website")
	equal(t, "the message", r.Flash(), "Task created in Website.")
	equal(t, "its link", r.Find(".toast .open").AttrOr("href", ""), taskPath(2, fmt.Sprint("?list=", list)))
}

func TestQuickAddSuggestsAndSaysWhatMatchedNothing(t *testing.T) {
	s := newTeam(t)
	s.AddTask(s.owner, "Subject", fields{"labels": "second quarter, sales"})
	s.AddTask(s.owner, marker, inList(s.shareList(0, marker)), fields{"labels": marker})
	formAt(s.SignIn("owner"), "/account").Set("account[display_name]", "Marie Dupont").Submit()
	c := s.SignIn("member")
	preview := func(word string) *apptest.Response {
		return c.Get("/tasks/preview?" + url.Values{"text": {"Call " + word}, "word": {word}}.Encode())
	}
	for word, want := range map[string]string{"@dup": "@owner", "#sec": `#"second quarter"`, "+t": "+Team", "#zanz": "", "+zanz": ""} {
		equal(t, word, preview(word).Find("#suggestions button").AttrOr("value", ""), want)
	}
	shows(t, "a person", preview("@nobody").Texts(".unmatched"), "No one is called “nobody”, so it stays in the title.")
	shows(t, "a list", preview("+zanz").Texts(".unmatched"), "No list is called “zanz”, so it stays in the title.")
}
