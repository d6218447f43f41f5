package domain

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
)

// Layout is how a view shows its tasks.
type Layout string

// The layouts.
const (
	LayoutList  Layout = "list"
	LayoutBoard Layout = "board"
	LayoutMonth Layout = "month"
	LayoutWeek  Layout = "week"
)

// Layouts lists them all.
var Layouts = []Layout{LayoutList, LayoutBoard, LayoutMonth, LayoutWeek}

const (
	// ColumnPage is how many cards a column shows at first, and how many more with each extra page.
	ColumnPage = 20
	// MaxColumnPages is how many extra pages a board shows, over all its columns.
	MaxColumnPages = 50
	// DoneColumn stands for a section's id, for the column of the done tasks.
	DoneColumn int64 = -1
	// MonthDayTasks is how many tasks a day of a month shows. A day of a week shows a page of them.
	MonthDayTasks = 4
	// MaxDayPages is how many extra pages a day of a week can show.
	MaxDayPages = 5
)

// Offers reports whether the view can be shown in that layout.
func (q TaskQuery) Offers(layout Layout) bool {
	if layout == LayoutBoard {
		return q.ListID != 0 && q.View == ViewOpen
	}
	return layout == LayoutList || (slices.Contains(Layouts, layout) && q.View != ViewTrash && q.View != ViewInbox)
}

// Shown is the layout asked for, if the view offers it, and otherwise the list.
func (q TaskQuery) Shown() Layout {
	if q.Offers(q.Layout) {
		return q.Layout
	}
	return LayoutList
}

// Calendar reports whether the layout is one of days.
func (l Layout) Calendar() bool {
	return l == LayoutMonth || l == LayoutWeek
}

// Days are those that a calendar shows: whole weeks, around the query's day or else today.
func (q TaskQuery) Days(today Date) (days []Date) {
	first := cmp.Or(q.Day, today)
	last := first
	if q.Layout == LayoutMonth {
		first.Day = 1
		last = DateOf(first.UTC().AddDate(0, 1, -1))
	}
	day := first.AddDays(-int(first.UTC().Weekday()-q.FirstWeekday+7) % 7)
	for ; day.Compare(last) <= 0 || len(days)%7 != 0; day = day.AddDays(1) {
		days = append(days, day)
	}
	return days
}

// ColumnPages holds the extra pages of a board's columns, as "section:pages" between commas, so that it can be compared.
type ColumnPages string

// Pages reads them, by section, up to [MaxColumnPages] in all. It skips what makes no sense.
func (c ColumnPages) Pages() map[int64]int {
	all, left := map[int64]int{}, MaxColumnPages
	for part := range strings.SplitSeq(string(c), ",") {
		var section int64
		var pages int
		if _, err := fmt.Sscanf(part, "%d:%d", &section, &pages); err == nil && pages > 0 && left > 0 && all[section] == 0 {
			all[section] = min(pages, left)
			left -= all[section]
		}
	}
	return all
}

// With gives one column more pages. It reports false if the board has as many as it can.
func (c ColumnPages) With(section int64) (more ColumnPages, ok bool) {
	all, total := c.Pages(), 0
	for _, pages := range all {
		total += pages
	}
	all[section] += min(all[section]+1, 4, MaxColumnPages-total)
	var parts []string
	for _, id := range slices.Sorted(maps.Keys(all)) {
		parts = append(parts, fmt.Sprint(id, ":", all[id]))
	}
	return ColumnPages(strings.Join(parts, ",")), total < MaxColumnPages
}

// Column is one column of a board.
type Column struct {
	// SectionID is 0 for the tasks of no section, or [DoneColumn].
	SectionID int64
	Tasks     []*Task
	More      bool
}

// Day is one day of a calendar.
type Day struct {
	Date  Date
	Tasks []*Task
	More  bool
	// Repeats are tasks that will come again on this day.
	Repeats []*Task
}

// Nesting places a row among its parent's subtasks.
type Nesting struct {
	// Level is 0 for a row that is beneath no other.
	Level int
	// SectionID is that of the row at level 0.
	SectionID int64
	// Parent is set if it has open subtasks, and Folded if the viewer has hidden them.
	Parent, Folded bool
}

// ComingDays are the days, between two included, on which a repeating task will be due again if it is always done in time.
func (s *TaskState) ComingDays(from, to Date, now time.Time) (days []Date) {
	zone, due, repeat := now.Location(), s.Due, s.Repeat
	// A repeat that counts from completion cannot skip ahead, so it is followed for only so many steps.
	for range 400 {
		done := later(now, due.DayIn(zone).At(12*time.Hour, zone))
		if !repeat.AfterCompletion {
			done = later(now, from.AddDays(-1).At(0, zone))
		}
		var ok bool
		if due, repeat, ok = repeat.Next(due, done); !ok || due.DayIn(zone).Compare(to) > 0 {
			break
		}
		if day := due.DayIn(zone); day.Compare(from) >= 0 {
			days = append(days, day)
		}
	}
	return days
}

func later(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}
