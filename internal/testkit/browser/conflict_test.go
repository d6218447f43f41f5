package browser

import (
	"net/http"
	"testing"

	"todolist/domain"
)

func TestTwoPeopleEditingOneTaskLoseNothing(t *testing.T) {
	withAndWithoutScript(t, func(t *testing.T, options ...Option) {
		site := NewSite(t)
		tab := site.Open(site.Member, "/tasks", options...)
		tab.Provokes(http.StatusConflict)
		rename := func(id int64) { site.edit(id, domain.FieldTitle, "Theirs") }
		for _, c := range []struct {
			name      string
			meanwhile func(id int64)
			// notice is empty when there is no conflict.
			notice, theirs string
			clicks         []string
			title, content string
		}{
			{"another field", func(id int64) { site.edit(id, domain.FieldContent, "Theirs") }, "", "", nil, "Mine", "Theirs"},
			{"keep mine", rename, "Someone changed", "Theirs", []string{Submit}, "Mine", ""},
			{"keep theirs", rename, "Someone changed", "Theirs", []string{".clash [value=theirs]", Submit}, "Theirs", ""},
			{"completed", site.complete, "Someone completed", "First", []string{Submit}, "Mine", ""},
			{"deleted", func(id int64) { site.Apply(site.Admin, id, domain.Delete) }, "Someone deleted", "First", []string{Submit}, "Mine", ""},
		} {
			t.Log(c.name)
			id := site.AddTask(site.Member, "First")
			tab.Go(editPath(id))
			tab.Fill(TitleField, "Mine")
			c.meanwhile(id)
			tab.Click(Submit)
			if c.notice != "" {
				tab.ExpectText("#conflict", c.notice)
				tab.ExpectFocus("#conflict")
				tab.ExpectTexts(".theirs", c.theirs)
				tab.ExpectValue(TitleField, "Mine")
			}
			for _, selector := range c.clicks {
				tab.Click(selector)
			}
			tab.ExpectTexts(PaneTitle, c.title)
			tab.ExpectTexts(Title(id), c.title)
			site.expectStored(id, c.title, c.content)
		}
	})
}

func TestAnEditInPlaceMeetsTheSameConflicts(t *testing.T) {
	for notice, meanwhile := range map[string]func(*Site, int64){
		"Someone changed":   func(site *Site, id int64) { site.edit(id, domain.FieldTitle, "Theirs") },
		"Someone completed": (*Site).complete,
		"Someone deleted":   func(site *Site, id int64) { site.Apply(site.Admin, id, domain.Delete) },
	} {
		t.Run(notice, func(t *testing.T) {
			site, tab, ids := board(t, "A", "B")
			tab.Provokes(http.StatusConflict)
			tab.Type("je mine")
			meanwhile(site, ids[0])
			site.AddTask(site.Admin, "New")
			tab.ExpectText(".task", "New")
			tab.Press("Enter")
			tab.ExpectText("#conflict", notice)
			tab.ExpectValue(TitleField, "A mine")
			tab.Press("Control+Enter")
			tab.ExpectTitles("New", "A mine", "B")
			tab.ExpectTexts(PaneTitle, "A mine")
		})
	}
}
