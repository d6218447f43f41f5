package importer

import (
	"cmp"
	"encoding/json"
	"io"
	"maps"
	"path"
	"slices"
	"strings"
	"time"

	"todolist/domain"
)

// FormatGoogleTasks is Google Takeout's Tasks.json, in its zip or not.
const FormatGoogleTasks Format = "google_tasks"

const googleTasksKind = "tasks#taskLists"

type googleTask struct {
	ID, Title, Notes, Status, Parent string
	Due, Completed, Created, Updated loose
	Position, Deleted, Starred       loose
	Series                           string          `json:"task_recurrence_id"`
	Scheduled                        json.RawMessage `json:"scheduled_time"`
	Links                            []struct{ Description, Desc, Link string }
}

// googleLists is what the first pass finds.
type googleLists struct {
	// names are in the file's order.
	names   []string
	order   cardOrder
	parents map[string]bool
	series  map[string]*googleSeries
	held    heldCount
}

// takeoutEntry finds the tasks. Takeout translates its names, so the files near the top are also told by their start.
func takeoutEntry(a *archive) string {
	const mostTried, mostDepth = 200, 2
	tried := 0
	for _, name := range slices.Sorted(maps.Keys(a.entries)) {
		if path.Ext(name) != ".json" || strings.Count(name, "/") > mostDepth {
			continue
		}
		if path.Base(name) == "Tasks.json" {
			return name
		}
		if tried++; tried <= mostTried {
			start, _ := io.ReadAll(io.LimitReader(unpack(a.entries[name]), 100)) // A damaged entry is not chosen.
			if strings.Contains(string(start), `"`+googleTasksKind+`"`) {
				return name
			}
		}
	}
	return ""
}

func isTakeout(a *archive) bool {
	return takeoutEntry(a) != ""
}

func readTakeout(j *job, a *archive) error {
	if err := j.enter(a, takeoutEntry(a), MaxSize); err != nil {
		return err
	}
	if f := j.findMarkedFormat(); f == nil || f.Format != FormatGoogleTasks {
		// Reading it all tells a damaged archive from another program's file.
		_, err := io.Copy(io.Discard, j.raw())
		return cmp.Or(err, refuse(0, RefusedUnknownJSON, ""))
	}
	return readGoogleTasks(j)
}

// walkGoogleLists calls each for the members of every list, with that list's index.
func walkGoogleLists(s *jsonStream, each func(index int, member string) error) error {
	index := -1
	return s.document(func(member string) error {
		if member != "items" {
			return s.skipAnySize()
		}
		return s.objects(func() error {
			index++
			return s.members(func(member string) error { return each(index, member) })
		})
	})
}

func readGoogleTasks(j *job) error {
	lists, err := readGoogleLists(j)
	if err != nil {
		return err
	}
	s := j.jsonStream()
	err = walkGoogleLists(s, func(index int, member string) error {
		if member != "items" {
			return s.skipAnySize()
		}
		return eachDecoded(s, func(line int, t googleTask) error {
			switch {
			case t.Deleted.isTrue():
				j.note(line, NoteSkippedDeleted, t.Title)
				return nil
			case strings.TrimSpace(t.Title+t.Notes) == "" && len(t.Links) == 0 && !lists.parents[t.ID]:
				// Google Tasks stores a row as soon as it is clicked.
				j.note(line, NoteSkippedRow, t.ID)
				return nil
			}
			d := j.draftAt(line)
			d.List.Name = lists.names[index]
			d.googleFields(lists, t)
			return d.send()
		})
	})
	if err == nil {
		lists.noteUnusedSeries(j)
	}
	return err
}

func readGoogleLists(j *job) (*googleLists, error) {
	l := &googleLists{parents: map[string]bool{}, series: map[string]*googleSeries{}}
	s, filled := j.jsonStream(), map[int]bool{}
	err := walkGoogleLists(s, func(index int, member string) error {
		for len(l.names) <= index {
			l.names = append(l.names, "")
			if err := l.held.add(s.line, 1); err != nil {
				return err
			}
		}
		switch member {
		case "title":
			return s.decode(&l.names[index])
		case "recurrences":
			return eachHeld(s, &l.held, l.addSeries)
		case "items":
			return eachHeld(s, &l.held, func(_ int, t googleTask) {
				filled[index], l.parents[t.Parent] = true, true
				l.order.add(t.ID, 0, t.Position.number())
				l.addOccurrence(t)
			})
		}
		return s.skipAnySize()
	})
	names := listNames{}
	for index, name := range l.names {
		if filled[index] {
			l.names[index] = names.distinct(excerpt(name))
		} else if err == nil {
			j.note(0, NoteEmptyList, name)
		}
	}
	return l, err
}

func (d *recordDraft) googleFields(l *googleLists, t googleTask) {
	d.Key, d.Ref, d.ParentRef = "google "+cmp.Or(t.ID, t.Title), t.ID, t.Parent
	d.Title, d.Content, d.Plain, d.Position = t.Title, t.Notes, true, l.order.position(d.job.Now, t.ID)
	d.CreatedAt, d.UpdatedAt = t.Created.stamp(), t.Updated.stamp()
	if d.Done = keyword(t.Status) == "completed"; d.Done {
		d.DoneAt = d.instant("completed", t.Completed.String())
	}
	if t.Starred.isTrue() {
		d.Priority = domain.PriorityHigh
	}
	for _, link := range t.Links {
		d.keep("link", joinFilled(" ", cmp.Or(link.Description, link.Desc), link.Link))
	}
	series := cmp.Or(l.series[t.Series], &googleSeries{})
	d.googleDates(t, series.zone)
	if series.latest == t.ID && t.Series != "" {
		d.googleRepeat(series)
	}
}

// googleDates reads the due, which is a day written as its midnight in UTC, and the time for which the task is planned.
func (d *recordDraft) googleDates(t googleTask, seriesZone *time.Location) {
	zone := d.job.Now.Location()
	d.Due = dueAtOrOn(d.instantIn("due", t.Due.String(), time.UTC), time.UTC)
	at, ok := t.scheduled()
	switch planned := dueAtOrOn(at, seriesZone, zone, time.UTC); {
	case !ok:
		d.unread(NoteUnreadDate, "scheduled_time", jsonText(t.Scheduled))
	case planned.IsZero():
	case d.Due.IsZero(), planned.DayIn(zone) == d.Due.DayIn(zone):
		d.Due = planned
	case planned.DayIn(zone).Compare(d.Due.DayIn(zone)) < 0:
		d.Start = planned.DayIn(zone)
	default:
		d.keepTime("scheduled", at)
	}
}

// scheduled is the current one of the times for which the task has been planned, or zero.
func (t googleTask) scheduled() (at time.Time, ok bool) {
	var times []struct{ Current, Start loose }
	if len(t.Scheduled) > 0 && json.Unmarshal(t.Scheduled, &times) != nil {
		at = loose(jsonText(t.Scheduled)).stamp()
		return at, !at.IsZero()
	}
	ok = true
	for _, planned := range times {
		if planned.Current.isTrue() || len(times) == 1 && planned.Current == "" {
			at = planned.Start.stamp()
			ok = !at.IsZero() || planned.Start == ""
		}
	}
	return at, ok
}
