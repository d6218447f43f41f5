package importer

import (
	"math"
	"strconv"
	"time"
)

// loose is a value as text, for those whose type differs between a program's versions or its databases.
// Null is empty.
type loose string

func (v *loose) UnmarshalJSON(data []byte) error {
	*v = loose(jsonText(data))
	return nil
}

func (v loose) String() string { return string(v) }

// is compares it with a keyword.
func (v loose) is(word string) bool {
	return keyword(string(v)) == word
}

// number is 0 for anything else.
func (v loose) number() float64 {
	n, err := strconv.ParseFloat(string(v), 64)
	if err != nil || math.IsNaN(n) || math.Abs(n) > 1e18 {
		return 0
	}
	return n
}

func (v loose) isTrue() bool {
	return v.is("true") || v.number() != 0
}

// filled is empty for a value that only says that there is none.
func (v loose) filled() string {
	if n, err := strconv.ParseFloat(string(v), 64); err == nil && n == 0 || v == "false" || v == "[]" || v == "{}" {
		return ""
	}
	return string(v)
}

// stamp reads a time in ISO 8601. It is zero for anything else.
func (v loose) stamp() time.Time {
	t, _, _ := parseStamp(string(v), time.UTC)
	return t
}

// unix reads a number of seconds. It is zero for 0 and for anything else.
func (v loose) unix() time.Time {
	if seconds := v.number(); seconds > 0 {
		return time.Unix(int64(min(seconds, 1e12)), 0).UTC()
	}
	return time.Time{}
}
