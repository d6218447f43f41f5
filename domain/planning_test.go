package domain_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"todolist/domain"
)

func textOf(pieces ...string) *rapid.Generator[string] {
	return rapid.Map(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 15), func(drawn []string) string { return strings.Join(drawn, "") })
}

func TestAChecklistIsReadBackFromItsText(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		list, problem := domain.ParseChecklist(textOf("a", "é", " ", "\u00a0", "\t", "\n", "\r\n", "-", "* ", "[x]", "[ ]", "[X] ", "[").Draw(t, "text"))
		if again, other := domain.ParseChecklist(list.String()); problem != nil || other != nil || !slices.Equal(again, list) {
			t.Fatalf("%v (%v) gives %v (%v)", list, problem, again, other)
		}
	})
	if list, _ := domain.ParseChecklist("- [X] a\n- \n\n* b\n-5 °C"); list.String() != "[x] a\n[ ] b\n[ ] -5 °C" {
		t.Errorf("got %q", list)
	}
}

func TestLabelsAreReadBackFromTheirTextInOrderAndOnce(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		labels, problem := domain.ParseLabels(textOf("a", "A", "é", "e\u0301", "ß", "SS", " ", "\u00a0", "\n", ",", ", ", "#").Draw(t, "text"))
		if again, other := domain.ParseLabels(strings.Join(labels, ", ")); problem != nil || other != nil || !slices.Equal(again, labels) {
			t.Fatalf("%q (%v) gives %q (%v)", labels, problem, again, other)
		}
		for i := 1; i < len(labels); i++ {
			if domain.CompareNames(labels[i-1], labels[i]) >= 0 {
				t.Fatalf("%q", labels)
			}
		}
	})
}

var searchable = textOf("a", "É", "e\u0301", "œ", "oe", "ß", "1", " ", " ", "\n", "%", "_", "’", "'", "⚠\ufe0f", "\u00ad", "東", "한",
	"Ａ", "１", "％", "ｶ", "ﾞ", "ガ", "½", "㍿", "…", "™", "´", "\u3000", "ﷺ")

func TestHighlightingLosesNothing(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		text, joined := rapid.OneOf(searchable, rapid.String()).Draw(t, "text"), ""
		for _, span := range domain.Highlight(text, searchable.Draw(t, "search")) {
			joined += span.Text
		}
		if joined != text {
			t.Fatalf("%q becomes %q", text, joined)
		}
	})
}

// The index holds pairs of pieces, so it is exact for a word or a symbol, alone or with the one that touches it.
func TestHighlightingMarksExactlyWhatTheIndexMatches(t *testing.T) {
	piece := rapid.SampledFrom([]string{"a", "e", "é", "o", "oe", "ss", "1", "%", "_", "'", "⚠", "東", "한", "ａ", "2", "/", ".", "カ", "ｶﾞ", "社", "t"})
	checkSeeded(t, func(t *rapid.T) {
		text := searchable.Draw(t, "text")
		for _, pieces := range rapid.SliceOfN(rapid.SliceOfN(piece, 1, 2), 20, 20).Draw(t, "searches") {
			search := strings.Join(pieces, "")
			prefix := domain.SearchPrefixes(search)[0]
			indexed := slices.ContainsFunc(domain.SearchKeys(text), func(key string) bool { return strings.HasPrefix(key, prefix) })
			marked := slices.ContainsFunc(domain.Highlight(text, search), func(s domain.Span) bool { return s.Matched })
			if marked != indexed || (domain.Excerpt(text, search) != "") != indexed {
				t.Fatalf("%q in %q: indexed %t, marked %t", search, text, indexed, marked)
			}
		}
	})
}

func TestAChangeToAnyOneFieldSurvivesBeingStored(t *testing.T) {
	for _, after := range []domain.TaskState{
		{Title: "a"}, {Content: "a"}, {Plain: true}, {Due: domain.DueAt(someMoment)}, {Due: domain.DueOn(domain.DateOf(someMoment))},
		{Repeat: domain.Repeat{Rule: "FREQ=DAILY", AfterCompletion: true}}, {Repeat: domain.Repeat{Anchor: "2027-01-31[UTC]"}},
		{Priority: domain.PriorityLow}, {Labels: []string{"a"}}, {Assignees: []int64{1}}, {Checklist: domain.Checklist{{Text: "a", Done: true}}},
		{ListID: 2}, {Done: true, DoneAt: someMoment}, {DeletedAt: someMoment},
	} {
		var read domain.TaskState
		stored, err := json.Marshal(domain.Diff(1, &domain.TaskState{}, &after).After)
		if err != nil || json.Unmarshal(stored, &read) != nil || len(domain.Diff(1, &after, &read).Fields) > 0 {
			t.Errorf("%+v is stored as %s (%v)", after, stored, err)
		}
	}
}

func TestViewingIsAPreconditionOfEveryTaskAttribute(t *testing.T) {
	for _, attribute := range []domain.Attribute{
		domain.TaskView, domain.TaskEdit, domain.TaskToggle, domain.TaskDelete, domain.TaskRestore, domain.TaskComment,
		domain.CommentEdit, domain.CommentDelete,
	} {
		for _, members := range [][]int64{nil, {ownerUser.ID}} {
			list := &domain.List{ID: 2, ListSettings: domain.ListSettings{MembersOnly: true, Members: members}}
			task := &domain.Task{List: list, Owner: ownerUser.Person()}
			if attribute == domain.TaskRestore {
				task.DeletedAt = someMoment
			}
			granted := domain.Can(ownerUser, attribute, task) || domain.Can(ownerUser, attribute, &domain.Comment{Task: task, AuthorID: ownerUser.ID})
			if granted != (members != nil) {
				t.Errorf("%s for the owner, with the members %v: %t", attribute, members, granted)
			}
		}
	}
}
