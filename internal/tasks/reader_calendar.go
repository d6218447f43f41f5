package tasks

import (
	"context"
	"slices"

	"todolist/domain"
	"todolist/internal/live/memo"
	"todolist/internal/store"
)

// maxSeries is how many repeating tasks a calendar shows the coming dates of.
const maxSeries = 200

type calendarKey struct {
	filter       store.TaskFilter
	first, today domain.Date
	zone         string
	days, limit  int
}

// calendar reads the first tasks due on each day of a month or a week, and the days on which repeats will come again.
func (r *Reader) calendar(ctx context.Context, filter store.TaskFilter, query domain.TaskQuery) (domain.TaskPage, error) {
	today, zone := domain.DateOf(r.Now), r.Now.Location()
	days, limit := query.Days(today), domain.MonthDayTasks
	if query.Layout == domain.LayoutWeek {
		limit = (1 + min(query.Extra, domain.MaxDayPages)) * domain.PageSize
	} else if query.Extra > 0 {
		limit = domain.PageSize
	}
	return memo.Do(r.Recent, calendarKey{filter, days[0], today, zone.String(), len(days), limit}, func() (page domain.TaskPage, err error) {
		tasks, err := r.store.ListByDay(ctx, filter, days, zone, limit+1)
		if err != nil {
			return page, err
		}
		page.Days = mapped(days, func(day domain.Date) domain.Day { return domain.Day{Date: day} })
		for _, task := range r.attach(tasks) {
			if i := slices.Index(days, task.Due.DayIn(zone)); i >= 0 && len(page.Days[i].Tasks) < limit {
				page.Days[i].Tasks, page.Tasks = append(page.Days[i].Tasks, task), append(page.Tasks, task)
			} else if i >= 0 {
				page.Days[i].More, page.More = true, true
			}
		}
		page.Page, page.Pages, page.Total = 1, 1, len(page.Tasks)
		if filter.View == domain.ViewDone || days[len(days)-1].Compare(today) < 0 {
			return page, nil
		}
		return page, r.addRepeats(ctx, page.Days, filter, limit)
	})
}

func (r *Reader) addRepeats(ctx context.Context, days []domain.Day, filter store.TaskFilter, limit int) error {
	// A series counts whenever it is due now. Its dates count if they are within the view's.
	from, to := days[0].Date, days[len(days)-1].Date
	if filter.Due.FromDay.Compare(from) > 0 {
		from = filter.Due.FromDay
	}
	if last := filter.Due.ToDay.AddDays(-1); !filter.Due.ToDay.IsZero() && last.Compare(to) < 0 {
		to = last
	}
	filter.View, filter.Order, filter.LaterThan, filter.Repeating = domain.ViewOpen, domain.SortNewest, domain.Date{}, true
	filter.Due = store.DueRange{Undated: filter.Due.Undated}
	series, err := r.store.ListTasks(ctx, filter, store.Window{Limit: maxSeries})
	for _, task := range r.attach(series) {
		for _, date := range task.ComingDays(from, to, r.Now) {
			day := &days[slices.IndexFunc(days, func(d domain.Day) bool { return d.Date == date })]
			if len(day.Tasks)+len(day.Repeats) < limit {
				day.Repeats = append(day.Repeats, task)
			} else {
				day.More = true
			}
		}
	}
	return err
}
