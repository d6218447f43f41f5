package handlers_test

import (
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/PuerkitoBio/goquery"

	"todolist/domain"
)

func labelPath(name string) string { return "/labels/edit?label=" + url.QueryEscape(name) }

func (s *team) labelsOf(ids ...int64) (all []string) {
	for _, id := range ids {
		all = append(all, strings.Join(s.Task(id).Labels, ","))
	}
	return all
}

func TestALabelChangesOnlyOnTheTasksThatTheUserMayEdit(t *testing.T) {
	s := newTeam(t)
	open, both, done := s.AddTask(s.owner, "Open", fields{"labels": "old"}), s.AddTask(s.owner, "Both", fields{"labels": "old, New"}), s.AddTask(s.owner, "Done", fields{"labels": "old"})
	hidden := s.AddTask(s.owner, "Hidden", fields{"labels": "old"}, inList(s.shareList(0, "Private")))
	s.Apply(s.owner, done, domain.Complete)
	c := s.SignIn("member")

	merged := c.Post(labelPath("old"), "name", "new").Follow()
	shows(t, "merged", s.labelsOf(open, both, done, hidden), "New", "New", "old", "old")
	contains(t, "the message counts only what is in sight", merged.Flash(), "1 task skipped")
	lists(t, c.Get("/tasks?q=new&sort=oldest"), "Open", "Both")
	merged.Form("/tasks/undo").Submit()
	shows(t, "undone", s.labelsOf(open, both), "old", "New,old")

	c.Post(labelPath("New"), "name", "NEW").Expect(http.StatusFound)
	c.Post(labelPath("old"), "clear", "1").Expect(http.StatusFound)
	shows(t, "respelled and deleted", s.labelsOf(open, both, done, hidden), "", "NEW", "old", "old")
	c.Post(labelPath("old"), "clear", "1").Expect(http.StatusForbidden)
}

func TestARenamedLabelKeepsItsColourAndABadNameIsRefused(t *testing.T) {
	s := newTeam(t)
	id, c := s.AddTask(s.owner, "Subject", fields{"labels": "old"}), s.SignIn("member")
	c.Post("/labels", "label", "old", "color", "pink")
	for _, name := range []string{"", " ", "a, b", strings.Repeat("x", domain.MaxLabel+1)} {
		equal(t, "a problem with "+name, problemOf(c.Post(labelPath("old"), "name", name).Expect(http.StatusUnprocessableEntity), "name") != "", true)
	}
	c.Post(labelPath("old"), "name", "<b>&é").Expect(http.StatusFound)
	equal(t, "its colour", c.Get(taskPath(id, "")).Find("#pane .label").AttrOr("data-color", ""), "pink")
	shows(t, "its name", c.Get("/labels").Texts(".label"), "<b>&é")
}

func TestNewLabelsGetDistinctColours(t *testing.T) {
	s := newTeam(t)
	s.AddTask(s.owner, "First", fields{"labels": "a, b, c"})
	s.AddTask(s.owner, "Second", fields{"labels": "d, e, f, g, h"})
	colours := s.SignIn("member").Get("/labels").Find(".label").Map(func(_ int, label *goquery.Selection) string { return label.AttrOr("data-color", "") })
	equal(t, "colours", len(slices.Compact(slices.Sorted(slices.Values(colours)))), len(domain.Colors))
}
