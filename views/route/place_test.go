package route

import (
	"flag"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"todolist/domain"
)

// TestMain makes every run check the same cases, unless -rapid.seed asks for others.
func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	os.Exit(m.Run())
}

func TestAPlaceIsReadBackFromItsAddress(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		place := ViewPlace(rapid.SampledFrom(slices.Sorted(maps.Keys(viewRoutes))).Draw(t, "view")).Page(rapid.IntMin(1).Draw(t, "page"))
		place.Query.Search = domain.CleanSearch(rapid.String().Draw(t, "search"))
		place.Pane = rapid.SampledFrom(append([]Pattern{""}, paneRoutes...)).Draw(t, "pane")
		if strings.Contains(string(place.Pane), ":id") {
			place.TaskID = rapid.Int64Min(1).Draw(t, "id")
		}
		if got, ok := ParsePlace(place.Path()); !ok || got != place {
			t.Fatalf("%s gives %+v, %v; want %+v", place.Path(), got, ok, place)
		}
	})
}

func TestAnyAddressGivesAPlaceWhoseOwnAddressIsStable(t *testing.T) {
	pieces := rapid.SampledFrom([]string{"/tasks", "/done", "/7", "/07", "/edit", "/", "?", "&", "q=", "page=", "view=", "trash", "-3", "%00", "%", "é"})
	rapid.Check(t, func(t *rapid.T) {
		place, _ := ParsePlace("/tasks" + strings.Join(rapid.SliceOf(pieces).Draw(t, "pieces"), ""))
		if again, ok := ParsePlace(place.Path()); !ok || again != place || place.Query.Page < 1 || !domain.Storable(place.Query.Search) {
			t.Fatalf("%+v gives %+v, %v", place, again, ok)
		}
	})
}

func TestAnIDHasOneSpelling(t *testing.T) {
	for text, want := range map[string]bool{
		"1": true, "9223372036854775807": true,
		"9223372036854775808": false, "0": false, "-1": false, "+1": false, "01": false, "1 ": false, "1_0": false, "": false,
	} {
		if _, ok := ParseID(text); ok != want {
			t.Errorf("%q: accepted is %v", text, ok)
		}
	}
}
