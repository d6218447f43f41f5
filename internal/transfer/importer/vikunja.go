package importer

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"todolist/domain"
)

// FormatVikunja is the zip of a user's data, or the data.json within it.
const FormatVikunja Format = "vikunja"

type vikunjaTask struct {
	ID, Created, Updated, Priority loose
	Title, Description             string
	Done                           bool
	DoneAt                         loose       `json:"done_at"`
	DeletedAt                      loose       `json:"deleted_at"`
	DueDate                        loose       `json:"due_date"`
	StartDate                      loose       `json:"start_date"`
	EndDate                        loose       `json:"end_date"`
	PercentDone                    loose       `json:"percent_done"`
	HexColor                       loose       `json:"hex_color"`
	IsFavorite                     loose       `json:"is_favorite"`
	RepeatAfter                    loose       `json:"repeat_after"`
	RepeatMode                     loose       `json:"repeat_mode"`
	RepeatRule                     string      `json:"repeats_rrule"`
	RepeatsFromCompletion          bool        `json:"repeats_from_current_date"`
	CreatedBy                      vikunjaUser `json:"created_by"`
	Assignees                      []vikunjaUser
	Labels                         []struct {
		Title    string
		HexColor string `json:"hex_color"`
	}
	ReminderDates []loose `json:"reminder_dates"`
	Reminders     []struct {
		Reminder loose
		Period   loose  `json:"relative_period"`
		To       string `json:"relative_to"`
	}
	Related  vikunjaRelations `json:"related_tasks"`
	Comments []struct {
		Comment          string
		Author           vikunjaUser
		Created, Updated loose
	}
	Attachments []struct {
		CreatedBy vikunjaUser `json:"created_by"`
		Created   loose
		File      struct{ ID, Name loose }
	}
}

type vikunjaUser struct{ Username, Email string }

// vikunjaRelations holds the related tasks by the kind of relation.
type vikunjaRelations map[string][]struct{ ID, Title loose }

func isVikunjaArchive(a *archive) bool {
	return a.has("data.json") && (a.has("VERSION") || a.has("filters.json"))
}

func isVikunjaData(m jsonMarks) bool {
	return m.has("hex_color") && m.has("is_archived") && (m.has("tasks") || m.has("lists") || m.has("child_projects"))
}

func readVikunjaArchive(j *job, a *archive) error {
	if err := j.enter(a, "data.json", MaxSize); err != nil {
		return err
	}
	if err := readVikunjaData(j, a); err != nil || a.size("filters.json") == 0 {
		return err
	}
	if err := j.enter(a, "filters.json", MaxSize); err != nil {
		return err
	}
	return eachDecoded(j.jsonStream(), func(_ int, filter struct{ Title string }) error {
		j.noteLeftOut(0, "saved filter", filter.Title)
		return nil
	})
}

// readVikunjaData makes a list of each project and a section of each bucket.
// Vikunja writes one line, so no line is reported.
func readVikunjaData(j *job, files *archive) error {
	export, err := readVikunjaProjects(j)
	if err != nil {
		return err
	}
	s, sent := j.jsonStream(), map[loose]bool{}
	return walkVikunjaProjects(s, func(index, _ int, member string) error {
		if member != "tasks" {
			return s.skipAnySize()
		}
		return eachDecoded(s, func(_ int, t vikunjaTask) error {
			if sent[t.ID] && t.ID != "" {
				return nil
			}
			if sent[t.ID] = true; !t.DeletedAt.stamp().IsZero() {
				j.note(0, NoteSkippedDeleted, t.Title)
				return nil
			}
			d, project := j.draftAt(0), export.projects[index]
			// Each installation numbers its tasks from 1.
			d.Key = fmt.Sprintf("vikunja %s %d", cmp.Or(t.ID.String(), t.Title), t.Created.stamp().Unix())
			d.List = project.list
			d.placeCard(export.board, t.ID.String(), project.bucketOf[t.ID])
			d.vikunjaFields(t)
			d.vikunjaDates(t)
			d.vikunjaRepeat(t)
			d.vikunjaRelations(export, t)
			d.vikunjaParts(files, t)
			return d.send()
		})
	})
}

func (d *recordDraft) vikunjaFields(t vikunjaTask) {
	d.Title, d.Done, d.Owner = t.Title, t.Done, d.vikunjaPerson(t.CreatedBy)
	d.Content = d.markdownOf(t.Description)
	// Above high there are "urgent" and "do now".
	d.Priority = domain.Priority(min(max(t.Priority.number(), 0), float64(domain.PriorityHigh)))
	for _, user := range t.Assignees {
		d.Assignees = append(d.Assignees, d.vikunjaPerson(user))
	}
	for _, label := range t.Labels {
		d.addColoredLabel(boardLabel{label.Title, nearestColor(label.HexColor)})
	}
	if share := t.PercentDone.number(); share > 0 {
		d.keep("progress", fmt.Sprintf("%.0f%%", 100*share))
	}
	d.keep("color", t.HexColor.String())
	d.keep("favorite", t.IsFavorite.filled())
}

func (d *recordDraft) vikunjaPerson(user vikunjaUser) string {
	if user.Email != "" {
		if d.Emails == nil {
			d.Emails = map[string]string{}
		}
		d.Emails[user.Username] = user.Email
	}
	return user.Username
}

// vikunjaTime is zero for the first day of the year 1, which stands for none.
func (d *recordDraft) vikunjaTime(name string, text loose) time.Time {
	if strings.HasPrefix(text.String(), "000") {
		return time.Time{}
	}
	return d.instant(name, text.String())
}

func (d *recordDraft) vikunjaDates(t vikunjaTask) {
	d.CreatedAt, d.UpdatedAt = d.vikunjaTime("created", t.Created), d.vikunjaTime("updated", t.Updated)
	d.DoneAt = d.vikunjaTime("done_at", t.DoneAt)
	due, start, end := d.vikunjaTime("due_date", t.DueDate), d.vikunjaTime("start_date", t.StartDate), d.vikunjaTime("end_date", t.EndDate)
	if d.startOnDayOf(start); !cmp.Or(due, end).IsZero() {
		d.Due = domain.DueAt(cmp.Or(due, end))
	}
	if !due.IsZero() && !end.Equal(due) {
		d.keepTime("end", end)
	}
	var reminders []time.Time
	for _, text := range t.ReminderDates {
		reminders = append(reminders, d.vikunjaTime("reminder", text))
	}
	for _, r := range t.Reminders {
		at := d.vikunjaTime("reminder", r.Reminder)
		if from := map[string]time.Time{"due_date": due, "start_date": start, "end_date": end}[r.To]; !from.IsZero() {
			at = from.Add(time.Duration(r.Period.number()) * time.Second)
		} else if at.IsZero() && r.To != "" {
			d.keep("reminder", fmt.Sprintf("%s %+.0f s", r.To, r.Period.number()))
		}
		reminders = append(reminders, at)
	}
	d.remindAtOneOf(reminders)
}

func (d *recordDraft) vikunjaRepeat(t vikunjaTask) {
	const day, monthly, fromCompletion = 24 * 60 * 60, 1, 2
	seconds, mode := int64(t.RepeatAfter.number()), t.RepeatMode.number()
	text, rule := t.RepeatRule, t.RepeatRule
	switch {
	case rule != "":
	case mode == monthly:
		rule = "FREQ=MONTHLY"
	case seconds <= 0:
	case seconds%(7*day) == 0:
		text, rule = fmt.Sprint(seconds/day, " d"), "FREQ=WEEKLY;INTERVAL="+strconv.FormatInt(seconds/(7*day), 10)
	case seconds%day == 0:
		text, rule = fmt.Sprint(seconds/day, " d"), "FREQ=DAILY;INTERVAL="+strconv.FormatInt(seconds/day, 10)
	default:
		text = fmt.Sprintf("%.4g h", float64(seconds)/3600)
	}
	if d.setRepeat("repeat", text, rule); !d.Repeat.IsZero() {
		d.Repeat.AfterCompletion = mode == fromCompletion || t.RepeatsFromCompletion
	}
}

// vikunjaRelations keeps in the content those that are not between a subtask and its parent here.
func (d *recordDraft) vikunjaRelations(e *vikunjaExport, t vikunjaTask) {
	d.ParentRef = e.parents[t.ID].String()
	for _, kind := range slices.Sorted(maps.Keys(t.Related)) {
		for _, other := range t.Related[kind] {
			nested := kind == "parenttask" && e.parents[t.ID] == other.ID || kind == "subtask" && e.parents[other.ID] == t.ID
			if !nested {
				d.keep(excerpt(kind), cmp.Or(other.Title, other.ID).String())
			}
		}
	}
}

func (d *recordDraft) vikunjaParts(files *archive, t vikunjaTask) {
	for _, c := range t.Comments {
		created := c.Created.stamp()
		d.Comments = append(d.Comments, domain.RecordComment{
			Author: d.vikunjaPerson(c.Author), Body: d.markdownOf(c.Comment), CreatedAt: created, EditedAt: editedAt(created, c.Updated.stamp()),
		})
	}
	slices.SortStableFunc(d.Comments, func(a, b domain.RecordComment) int { return a.CreatedAt.Compare(b.CreatedAt) })
	for _, a := range t.Attachments {
		entry := "files/" + a.File.ID.String()
		file := domain.RecordAttachment{Name: cmp.Or(a.File.Name.String(), entry)}
		if files.has(entry) {
			file = files.attachment(entry, file.Name)
		}
		file.Author, file.CreatedAt = d.vikunjaPerson(a.CreatedBy), a.Created.stamp()
		d.attachFile(file)
	}
}
