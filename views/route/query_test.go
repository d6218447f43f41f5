package route

import (
	"maps"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"todolist/domain"
)

func TestAPlaceKeepsItsListFiltersAndCursorInItsAddress(t *testing.T) {
	text := rapid.Map(rapid.OneOf(rapid.Just(""), rapid.String()), domain.CleanSearch)
	rapid.Check(t, func(t *rapid.T) {
		place := Place{Query: domain.TaskQuery{
			View: rapid.SampledFrom(slices.Sorted(maps.Keys(viewRoutes))).Draw(t, "view"), ListID: rapid.Int64Min(0).Draw(t, "list"),
			Search: text.Draw(t, "search"), Page: rapid.IntMin(1).Draw(t, "page"),
			TaskFilters: domain.TaskFilters{
				Label: text.Draw(t, "label"), Owner: text.Draw(t, "owner"), Assignee: text.Draw(t, "assignee"),
				Priority: rapid.SampledFrom([]string{"", "none", "low", "medium", "high"}).Draw(t, "priority"),
				Due:      rapid.SampledFrom(append([]domain.DueFilter{""}, domain.DueFilters...)).Draw(t, "due"),
				Sort:     rapid.SampledFrom(append([]domain.Sort{""}, domain.Sorts...)).Draw(t, "sort"),
			},
		}}
		if id := rapid.Int64Min(0).Draw(t, "after"); id != 0 {
			place.Query.After = domain.CursorAt(&domain.Task{ID: id, CreatedAt: time.UnixMicro(rapid.Int64Range(-1e15, 1e16).Draw(t, "created"))})
		}
		switch place.Pane = rapid.SampledFrom(append([]Pattern{""}, paneRoutes...)).Draw(t, "pane"); place.Pane {
		case TaskHistory:
			place.TaskID, place.PanePage = 7, rapid.SampledFrom([]int{0, 2, 99}).Draw(t, "events")
		case Task, TaskEdit:
			place.TaskID = 7
		}
		if got, ok := ParsePlace(place.Path()); !ok || got != place {
			t.Fatalf("%s gives %+v, %v; want %+v", place.Path(), got, ok, place)
		}
	})
}
