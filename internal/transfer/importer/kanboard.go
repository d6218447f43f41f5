package importer

import (
	"cmp"
	"slices"
	"strconv"

	"todolist/domain"
	"todolist/internal/transfer/foreigndb"
)

// FormatKanboard is Kanboard's database.
const FormatKanboard Format = "kanboard"

const kanboardTaskColumns = "id title description project_id column_id swimlane_id category_id owner_id creator_id is_active " +
	"date_creation date_modification date_completed date_due date_started priority color_id score reference time_estimated time_spent " +
	"recurrence_status recurrence_trigger recurrence_factor recurrence_timeframe recurrence_basedate"

// readKanboard makes a list of each project, and a section of each column. A database has no lines to report.
func readKanboard(j *job, db foreigndb.Database) error {
	source := &tableSource{job: j, db: db}
	for _, mark := range [][2]string{
		{"tasks", "id title project_id column_id is_active date_creation"}, {"columns", "id title project_id"}, {"projects", "id name"},
	} {
		if has, err := source.hasColumns(mark[0], mark[1]); err != nil || !has {
			return cmp.Or(err, refuse(0, RefusedUnknownDatabase, ""))
		}
	}
	j.summary.Format = FormatKanboard
	k, err := readKanboardTables(source)
	if err != nil {
		return err
	}
	err = source.each("tasks", kanboardTaskColumns, func(t dbRow) error {
		d, id := j.draftAt(0), t.text("id")
		d.kanboardFields(k, t)
		d.kanboardRepeat(t)
		d.kanboardExtras(k, t)
		if d.takeParts(k.board, id); k.restricted[id] {
			j.note(0, NoteRestrictedComment, d.Title)
		}
		if err := d.send(); err != nil {
			return err
		}
		return k.sendSubtasks(d)
	})
	if err == nil {
		j.noteOrphans(k.board)
	}
	return err
}

func (d *recordDraft) kanboardFields(k *kanboard, t dbRow) {
	id, project := t.text("id"), k.project(t["project_id"])
	// Each installation numbers its tasks from 1.
	d.Key = "kanboard " + id + " " + t.text("date_creation")
	d.Title, d.Content, d.List, d.Owner = t.text("title"), t.text("description"), project.list, k.people[t.text("creator_id")]
	d.placeCard(k.board, id, t.text("column_id"))
	d.ParentRef = k.parents[t["id"]].String()
	d.CreatedAt, d.UpdatedAt = t["date_creation"].unix(), t["date_modification"].unix()
	if d.Done = !t["is_active"].isTrue(); d.Done {
		d.DoneAt = t["date_completed"].unix()
	}
	d.Due = dueAtOrOn(t["date_due"].unix(), k.zone, d.job.Now.Location())
	if start := dueAtOrOn(t["date_started"].unix(), k.zone); start.Timed() {
		d.startOnDayOf(start.At)
	} else if start.Day.Valid() {
		d.Start = start.Day
	}
	parts := k.partsOf(id, 0)
	if k.people[t.text("owner_id")] != "" {
		parts.assignees = []string{t.text("owner_id")}
	}
	parts.labels = append(parts.labels, "category "+t.text("category_id"))
	if project.lanes > 1 {
		parts.labels = append(parts.labels, "swimlane "+t.text("swimlane_id"))
	}
	d.kanboardPriority(project, t["priority"])
}

// kanboardPriority divides the project's scale, which is from 0 to 3 unless it was changed, in three.
func (d *recordDraft) kanboardPriority(p *kanboardProject, priority loose) {
	if !priority.isTrue() {
		return
	}
	lowest, highest := p.lowest, p.highest
	if lowest == highest {
		lowest, highest = 0, 3
	}
	switch share := 3 * (priority.number() - lowest) / (highest - lowest); {
	case share <= 1:
		d.Priority = domain.PriorityLow
	case share <= 2:
		d.Priority = domain.PriorityMedium
	default:
		d.Priority = domain.PriorityHigh
	}
	if max(highest-lowest, lowest-highest) > 3 {
		d.keep("priority", priority.String())
	}
}

func (d *recordDraft) kanboardRepeat(t dbRow) {
	// A task whose next one has been made has another status.
	const pending, fromCompletion = "1", "1"
	if t["recurrence_status"] != pending {
		return
	}
	frequency := map[loose]string{"0": "DAILY", "1": "MONTHLY", "2": "YEARLY"}[t["recurrence_timeframe"]]
	rule := "FREQ=" + frequency + ";INTERVAL=" + t.text("recurrence_factor")
	if d.setRepeat("repeat", rule, rule); !d.Repeat.IsZero() {
		d.Repeat.AfterCompletion = t["recurrence_basedate"] == fromCompletion
	}
	d.keep("repeats when moved", map[loose]string{"0": "from the first column", "1": "to the last column"}[t["recurrence_trigger"]])
}

func (d *recordDraft) kanboardExtras(k *kanboard, t dbRow) {
	if t["color_id"] != k.defaultColor {
		d.keep("color", t.text("color_id"))
	}
	d.keep("reference", t.text("reference"))
	d.keep("complexity", t["score"].filled())
	d.keepHours(t["time_estimated"], t["time_spent"])
}

func (d *recordDraft) keepHours(estimated, spent loose) {
	for i, hours := range []loose{estimated, spent} {
		if hours.isTrue() {
			d.keep([]string{"hours estimated", "hours spent"}[i], strconv.FormatFloat(hours.number(), 'f', -1, 32))
		}
	}
}

type kanboardSubtask struct {
	id, title, status, user, position, estimated, spent loose
}

func (k *kanboard) sendSubtasks(parent *recordDraft) error {
	const inProgress, done = "1", "2"
	subtasks := k.subtasks[parent.Ref]
	delete(k.subtasks, parent.Ref)
	slices.SortFunc(subtasks, func(a, b kanboardSubtask) int {
		return cmp.Or(cmp.Compare(a.position.number(), b.position.number()), cmp.Compare(a.id.number(), b.id.number()))
	})
	for rank, s := range subtasks {
		d := parent.job.draftAt(0)
		d.Key, d.ParentRef, d.Position = parent.Key+" "+s.id.String(), parent.Ref, domain.PositionOfRank(d.job.Now, rank)
		d.List, d.Section, d.Owner, d.Emails, d.CreatedAt = parent.List, parent.Section, parent.Owner, parent.Emails, parent.CreatedAt
		d.Title, d.Done, d.Assignees = s.title.String(), s.status == done, k.usernames([]string{s.user.String()})
		if s.status == inProgress {
			d.keep("status", "in progress")
		}
		d.keepHours(s.estimated, s.spent)
		if err := d.send(); err != nil {
			return err
		}
	}
	return nil
}
