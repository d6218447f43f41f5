package route

import (
	"strings"
	"testing"

	"todolist/domain"
)

func FuzzParsePlace(f *testing.F) {
	for _, seed := range []string{
		"", "/", "//example.org", "/tasks?q=a+b&page=2&sort=due&priority=high", "/lists/3?label=%00%ff&list=4", "/tasks/7/edit?view=done&owner=me",
		"/tasks/7/history?" + panePageParam + "=3", "/tasks/7/comments?due=today;assignee=a", "/tasks/create?" + afterParam + "=6697a1c2b3400.2a",
		"/tasks/99999999999999999999?page=99999999999999999999", "/tasks/today?q=e%CC%81%20%E2%80%8B%20",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, address string) {
		place, _ := ParsePlace(address)
		path := place.Path()
		if !strings.HasPrefix(path, "/") || strings.HasPrefix(path, "//") || strings.ContainsFunc(path, func(r rune) bool { return r <= ' ' || r > '~' || r == '\\' }) {
			t.Fatalf("%q gives %q, which is not a path on this site", address, path)
		}
		if q := place.Query; q.Page < 1 || !domain.Storable(q.Search) || !domain.Storable(q.Label) || !domain.Storable(q.Owner) || !domain.Storable(q.Assignee) {
			t.Fatalf("%q gives a query that the database would refuse: %+v", address, q)
		}
		if again, ok := ParsePlace(path); !ok || again != place {
			t.Fatalf("%q gives %+v, whose address %q gives %+v", address, place, path, again)
		}
	})
}
