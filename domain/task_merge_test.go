package domain_test

import (
	"flag"
	"maps"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"todolist/domain"
)

// checkSeeded makes every run check the same cases, unless -rapid.seed asks for others.
func checkSeeded(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		_ = seed.Set("1")
	}
	rapid.Check(t, property)
}

// taskStates draws from few values, so that two states often agree on a field.
var taskStates = rapid.Custom(func(t *rapid.T) domain.TaskState {
	state := domain.TaskState{
		Title:     rapid.SampledFrom([]string{"a", "b", "c"}).Draw(t, "title"),
		Content:   rapid.SampledFrom([]string{"", "a", "a\nb"}).Draw(t, "content"),
		Plain:     rapid.Bool().Draw(t, "plain"),
		Due:       rapid.SampledFrom([]domain.Due{{}, domain.DueOn(domain.DateOf(someMoment)), domain.DueAt(someMoment)}).Draw(t, "due"),
		Repeat:    rapid.SampledFrom([]domain.Repeat{{}, {Rule: "FREQ=DAILY"}, {Rule: "FREQ=DAILY", AfterCompletion: true}}).Draw(t, "repeat"),
		Priority:  rapid.SampledFrom(domain.Priorities).Draw(t, "priority"),
		Labels:    rapid.SampledFrom([][]string{nil, {"a"}, {"a", "B c"}}).Draw(t, "labels"),
		Checklist: rapid.SampledFrom([]domain.Checklist{nil, {{Text: "[x] a"}}, {{Text: "- a", Done: true}, {Text: "b"}}}).Draw(t, "checklist"),
		ListID:    rapid.Int64Range(1, 3).Draw(t, "list"),
		Assignees: rapid.SampledFrom([][]int64{nil, {2}, {2, 10}}).Draw(t, "assignees"),
	}
	state.SetDone(rapid.Bool().Draw(t, "done"), someMoment.Add(time.Duration(rapid.IntRange(0, 1).Draw(t, "when"))*time.Microsecond))
	if rapid.Bool().Draw(t, "trashed") {
		state.DeletedAt = someMoment
	}
	return state
})

func TestMergeLosesNoOnesChangeWithoutReportingAClash(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		original, typed, theirs := taskStates.Draw(t, "original"), taskStates.Draw(t, "typed"), taskStates.Draw(t, "theirs")
		mine, err := typed.Input().ApplyTo(theirs)
		if err != nil {
			t.Fatal(err)
		}
		merged, clashes := domain.Merge(original.Base(), mine, theirs)
		for field, was := range original.Input() {
			my, their := mine.Input()[field], theirs.Input()[field]
			want := my
			if my == was {
				want = their
			}
			clash := my != was && their != was && my != their
			if got := merged.Input()[field]; got != want || slices.Contains(clashes, field) != clash {
				t.Fatalf("%s was %q, mine is %q, theirs %q: got %q and the clashes %v", field, was, my, their, got, clashes)
			}
		}
		if merged.Done != theirs.Done || merged.Trashed() != theirs.Trashed() {
			t.Fatal("an edit has undone an operation")
		}
		for name, base := range map[string]domain.Base{"their version as its base": theirs.Base(), "no base": nil} {
			if again, clashes := domain.Merge(base, mine, theirs); len(clashes) > 0 || !maps.Equal(again.Input(), mine.Input()) {
				t.Fatalf("with %s, the edit gives %+v and the clashes %v", name, again, clashes)
			}
		}
	})
}

func TestUndoRestoresExactlyWhatAChangeDid(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		before, after := taskStates.Draw(t, "before"), taskStates.Draw(t, "after")
		if before.Trashed() && after.Trashed() {
			after = before // Nothing changes a task while it stays in the trash.
		}
		change := domain.Diff(1, &before, &after)
		undone, ok := change.Undo(adminUser, &domain.Task{ID: 1, List: teamList, TaskState: after}, someMoment)
		if !ok || !maps.Equal(undone.Input(), before.Input()) || !undone.DoneAt.Equal(before.DoneAt) ||
			undone.Done != before.Done || undone.Trashed() != before.Trashed() {
			t.Fatalf("got %+v, %v", undone, ok)
		}
	})
}

func TestUndoNeverTouchesALaterChange(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		before, after, later := taskStates.Draw(t, "before"), taskStates.Draw(t, "after"), taskStates.Draw(t, "later")
		change := domain.Diff(1, &before, &after)
		undone, ok := change.Undo(adminUser, &domain.Task{ID: 1, List: teamList, TaskState: later}, someMoment)
		for _, field := range domain.Diff(1, &after, &later).Fields {
			if ok && slices.Contains(domain.Diff(1, &later, &undone).Fields, field) {
				t.Fatalf("the later %s is lost: %+v", field, undone)
			}
		}
	})
}
