package handlers_test

import (
	"cmp"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"todolist/domain"
)

func TestChecklistItemsAreRewordedAndMovedByTheirText(t *testing.T) {
	s := newTeam(t)
	id, c := s.AddTask(s.owner, "Subject", fields{"checklist": "[x] One\nTwo\nThree"}), s.SignIn("member")
	for _, step := range [][5]string{
		{"0", "One", "reword", "[ ] First", "[x] [ ] First\n[ ] Two\n[ ] Three"},
		{"0", "Three", "move", "up", "[x] [ ] First\n[ ] Three\n[ ] Two"},
		{"2", "Two", "move", "down", "[x] [ ] First\n[ ] Three\n[ ] Two"},
		{"0", "One", "reword", "Kept", "[x] [ ] First\n[ ] Three\n[ ] Two\n[ ] Kept"},
		{"1", "Three", "reword", " ", "[x] [ ] First\n[ ] Two\n[ ] Kept"},
	} {
		c.Post(taskPath(id, "/checklist"), "index", step[0], "item", step[1], step[2], step[3]).Expect(http.StatusFound)
		equal(t, fmt.Sprint(step[:4]), s.Task(id).Checklist.String(), step[4])
	}
}

func TestABoxInNotesIsTickedThoughTheLinesAroundItHaveChanged(t *testing.T) {
	s := newTeam(t)
	id, c := s.AddTask(s.owner, "Subject", fields{"content": "- [ ] One\n- [ ] Two\n\n`- [ ] Code`"}), s.SignIn("member")
	boxes := c.Get(taskPath(id, "")).Find("#pane-content button.check")
	equal(t, "boxes", boxes.Length(), 2)
	c.Post(taskPath(id, "/edit"), contentField, "- [ ] New\n- [ ] One\n- [ ] Two")
	for range 2 {
		c.Post(taskPath(id, "/checklist"), "box", boxes.Last().AttrOr("value", "")).Expect(http.StatusFound)
	}
	equal(t, "the notes", s.Task(id).Content, "- [ ] New\n- [ ] One\n- [x] Two")
	markDone(c, id, true)
	equal(t, "what can be edited once it is done", c.Get(taskPath(id, "")).Find("#pane [data-edit], #pane-content button").Length(), 0)
}

func TestTheDatePickerSetsADayATimeAndARepeat(t *testing.T) {
	s := newTeam(t)
	id, c := s.AddTask(s.owner, "Subject"), s.signInFrom(s.owner, "Europe/Paris")
	path := chooserPath("due", id)
	for language, want := range map[string]string{"en-US": "Su", "en-GB": "Mo", "fr": "Lu", "fr-CA": "Di"} {
		equal(t, "the first weekday in "+language, c.With("Accept-Language", language).Get(path).Texts(".calendar th")[0], want)
	}
	equal(t, "days in February 2028", c.Get(path+"&month=2028-02-10").Find(".calendar td button").Length(), 29)
	c.Post(path, "choose", "2027-03-29", "time", "14:30", "repeating", "FREQ=WEEKLY")
	equal(t, "set", s.Task(id).Due.String()+" "+s.Task(id).Repeat.Rule, "2027-03-29T12:30:00Z FREQ=WEEKLY")
	c.Post(path, "choose", "2027-03-30", "time", "", "drawn_time", "14:30", "repeating", "never")
	equal(t, "cleared", s.Task(id).Due.String()+" "+s.Task(id).Repeat.Rule, "2027-03-30 ")

	s.setClock("2027-03-14T09:00:00Z")
	shows(t, "the days offered on a Sunday", s.SignIn("owner").Get(path).Texts(".options bdi"), "Today", "Tomorrow", "No date")
}

func TestACopyIsOpenUntickedAndItsMakers(t *testing.T) {
	s := newTeam(t)
	id := s.AddTask(s.owner, "Subject", fields{"checklist": "[x] One", "labels": "a", "content": "Notes"}, assignedTo(s.admin))
	s.postComment(s.owner, id, "Text")
	s.Apply(s.owner, id, domain.Complete)
	equal(t, "it opens", s.SignIn("member").Post(taskPath(id, "/duplicate")).Location(), taskPath(id+1, ""))
	c := s.Task(id + 1)
	equal(t, "the copy", fmt.Sprint(c.Title, c.Content, c.Labels, c.Assignees, c.Checklist, c.Done, c.Comments, c.Owner.ID), "SubjectNotes[a] [1] [ ] One false 0 3")
}

func TestHistoryShowsWhatChangedWithinALongText(t *testing.T) {
	s := newTeam(t)
	long := strings.Repeat("Some words. ", 500)
	id, c := s.AddTask(s.owner, "Subject", fields{"content": long + "Pay 400 <b>now</b>. " + long}), s.SignIn("owner")
	c.Post(taskPath(id, "/edit"), contentField, long+"Pay 450 <b>now</b>. "+long)
	r := c.Get(taskPath(id, "/history"))
	shows(t, "the change", r.Texts(".difference del, .difference ins"), "400", "450")
	contains(t, "around it", r.Find(".difference").Text(), "<b>now</b>")
	equal(t, "it is short", len(r.Find(".difference").Text()) < 200, true)
}

func TestPeopleAreShownByDisplayNameAndInitials(t *testing.T) {
	s := newTeam(t)
	s.AddTask(s.owner, "See www.example.org/a.", assignedTo(s.member))
	c := s.SignIn("member")
	formAt(c, "/account").Set("account[display_name]", strings.Repeat("x", domain.MaxDisplayName+1)).Submit().Expect(http.StatusUnprocessableEntity)
	for name, want := range map[string]string{"Marie Dupont-Lefèvre": "MD", "jean-luc": "JL", "élodie": "É", "<b> O'Neil": "BO", "": "M"} {
		formAt(c, "/account").Set("account[display_name]", name).Submit().Expect(http.StatusFound)
		r := c.Get("/tasks")
		equal(t, "initials of "+name, r.Find(".avatar").AttrOr("data-initials", ""), want)
		shows(t, "the name", r.Texts(".avatar"), cmp.Or(name, "member"))
	}
	equal(t, "the title's link", c.Get("/tasks/1").Find("#pane-title a").AttrOr("href", ""), "https://www.example.org/a")
}
