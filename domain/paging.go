package domain

import (
	"fmt"
	"math"
	"time"
)

// PageSize is the number of rows on a page.
const PageSize = 30

// Paging places one page in a list.
type Paging struct {
	Page, Pages, Total int
	// More is set when counting stopped early: there are more than Total.
	More bool
}

// Paginate returns the page nearest to the wanted one that exists. An empty list has one page.
func Paginate(wanted, total int) Paging {
	pages := max(1, (total+PageSize-1)/PageSize)
	return Paging{Page: min(max(wanted, 1), pages), Pages: pages, Total: total}
}

// PageBytes is how much text a page of comments or of history holds, unless a single one is longer.
const PageBytes = 64 << 10

// PaginateBySize cuts a list, given as the size of each item in bytes, into pages of at most [PageSize] items and
// [PageBytes]. It returns the page nearest to the wanted one, which runs from one index up to another.
func PaginateBySize(wanted int, sizes []int) (paging Paging, from, to int) {
	starts, used := []int{0}, 0
	for i, size := range sizes {
		if count := i - starts[len(starts)-1]; count == PageSize || (count > 0 && used+size > PageBytes) {
			starts, used = append(starts, i), 0
		}
		used += size
	}
	paging = Paging{Page: min(max(wanted, 1), len(starts)), Pages: len(starts), Total: len(sizes)}
	return paging, starts[paging.Page-1], append(starts, len(sizes))[paging.Page]
}

// CountLimit is how far to count a list that has no tally: to the least, or else past the wanted page.
func CountLimit(wanted, least int) int {
	return max(least, min(wanted, math.MaxInt32/PageSize)*PageSize)
}

// PaginateUpTo is Paginate for a count that stopped at one past the limit.
func PaginateUpTo(wanted, counted, limit int) Paging {
	paging := Paginate(wanted, counted)
	if counted > limit {
		paging.Total, paging.More = limit, true
	}
	return paging
}

// Offset is the number of rows before the page.
func (p Paging) Offset() int {
	return (p.Page - 1) * PageSize
}

// Cursor is a place in the order of creation. Its zero value is the start.
type Cursor struct {
	micros, ID int64
}

// CursorAt is the place of a task.
func CursorAt(task *Task) Cursor {
	return Cursor{task.CreatedAt.UnixMicro(), task.ID}
}

// CreatedAt is when the task at the cursor was created.
func (c Cursor) CreatedAt() time.Time {
	return time.UnixMicro(c.micros).UTC()
}

// IsZero reports whether the cursor is the start.
func (c Cursor) IsZero() bool {
	return c == Cursor{}
}

func (c Cursor) String() string {
	if c.IsZero() {
		return ""
	}
	return fmt.Sprintf("%x.%x", c.micros, c.ID)
}

// ParseCursor reads exactly what String writes.
func ParseCursor(text string) (c Cursor, ok bool) {
	if text == "" {
		return c, true
	}
	_, err := fmt.Sscanf(text, "%x.%x", &c.micros, &c.ID)
	if year := c.CreatedAt().Year(); err != nil || c.String() != text || year < 1 || year > 9999 {
		return Cursor{}, false
	}
	return c, true
}
