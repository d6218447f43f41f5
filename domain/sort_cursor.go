package domain

// SortCursor is a place in any order of tasks. It stays valid when the task that was there changes or goes.
// Any value is a place, so one that comes from outside needs no check.
type SortCursor struct {
	// Rank is what the order sorts by, lowest first. Its middle number is a time in microseconds.
	Rank [3]int64
	// ZoneOffset keeps all-day tasks in the same place among timed ones for the whole of a scan.
	ZoneOffset int32
}
