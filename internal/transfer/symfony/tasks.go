package symfony

import (
	"cmp"
	"database/sql"
	"fmt"
	"strings"
	"time"

	"todolist/domain"
)

type taskRow struct {
	id                                           int64
	title, content, createdAt, updatedAt, doneAt sql.NullString
	// cut is set when content is only the beginning of the column.
	cut, done bool
	owner     sql.NullInt64
}

func (s *Source) fitTask(row taskRow, owners map[int64]*domain.Person) *domain.Task {
	note := s.options.about("task", row.id)
	task := &domain.Task{ID: s.tasks.keepID(row.id, note)}
	task.ListID, task.Plain, task.Done = domain.DefaultListID, true, row.done
	task.Title = fitTitle(row.title.String, task.ID, note)

	content := domain.CleanText(storable("content", row.content.String, note))
	task.Content = domain.CleanText(domain.FirstRunes(content, domain.MaxContent))
	if row.cut || task.Content != content {
		note("the content is cut at %d characters; the rest is only in the Symfony database", domain.MaxContent)
	}
	if row.owner.Valid {
		if task.Owner = owners[row.owner.Int64]; task.Owner == nil {
			note("its owner, user %d, does not exist, so it is anonymous", row.owner.Int64)
		}
	}

	created, updated := s.instant("created_at", row.createdAt, note), s.instant("updated_at", row.updatedAt, note)
	if row.done {
		task.DoneAt = s.instant("done_at", row.doneAt, note)
	} else if row.doneAt.Valid {
		note("it is open, so its done_at, %q, is left out", row.doneAt.String)
	}
	task.CreatedAt = cmp.Or(created, updated, task.DoneAt, s.options.Now)
	task.UpdatedAt = cmp.Or(updated, task.CreatedAt)
	return task
}

func fitTitle(old string, id int64, note noter) string {
	whole := domain.CleanLine(storable("title", old, note))
	title := strings.TrimSpace(domain.FirstRunes(whole, domain.MaxTitle))
	if title != whole {
		note("the title is cut at %d characters, before %q", domain.MaxTitle, whole[len(title):])
	}
	if _, err := (domain.TaskInput{domain.FieldTitle: title}).ApplyTo(domain.TaskState{Title: "-"}); err != nil {
		title = fmt.Sprint("#", id)
		note("the title is blank, so it is now %q", title)
	}
	return title
}

func storable(what, text string, note noter) string {
	if domain.Storable(text) {
		return text
	}
	note("the %s holds NUL or bytes that are not UTF-8, which are replaced by U+FFFD", what)
	return domain.MakeStorable(text)
}

// instant reads a wall-clock time in the source's zone. It is zero for NULL and for what is no date.
func (s *Source) instant(column string, value sql.NullString, note noter) time.Time {
	if !value.Valid {
		return time.Time{}
	}
	wall, err := time.Parse(time.DateTime, value.String)
	if err != nil || !domain.DateOf(wall).Valid() {
		note("%s, %q, is not a date, and counts as missing", column, value.String)
		return time.Time{}
	}
	zone, clock := s.options.Zone, domain.ClockOf(wall)
	at := domain.DateOf(wall).At(clock, zone)
	_, offset := at.Zone()
	_, laterOffset := at.Add(24 * time.Hour).Zone()
	again := at.Add(time.Duration(offset-laterOffset) * time.Second)
	switch {
	case domain.ClockOf(at) != clock:
		note("%s, %s, is a time that %s skipped; it is read as %s", column, value.String, zone, at.Format(time.RFC3339))
	case again.After(at) && domain.ClockOf(again) == clock:
		note("%s, %s, came twice in %s; it is read as the first, %s", column, value.String, zone, at.Format(time.RFC3339))
	}
	return at.Add(time.Duration(wall.Nanosecond()))
}
