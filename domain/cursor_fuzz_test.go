package domain_test

import (
	"testing"

	"todolist/domain"
)

func FuzzParseCursor(f *testing.F) {
	for _, seed := range []string{"", "0.0", "6697a1c2b3400.2a", "-1.-1", "+1.01", "7fffffffffffffff.1", "1.8000000000000000", "1.2.3", " 1.2\n"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		cursor, ok := domain.ParseCursor(text)
		if !ok {
			if !cursor.IsZero() {
				t.Errorf("%q is refused, yet gives %v", text, cursor)
			}
			return
		}
		// PostgreSQL is sent the time in RFC 3339, which has four digits for the year.
		if year := cursor.CreatedAt().Year(); cursor.String() != text || year < 1 || year > 9999 {
			t.Errorf("%q gives %v, in the year %d", text, cursor, year)
		}
	})
}
