package importer

import (
	"cmp"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"time"

	"todolist/domain"
	"todolist/internal/transfer/taskfile"
)

// NoteRestrictedComment quotes the title of a task with a comment that only some of its readers could see.
const NoteRestrictedComment domain.NoteCode = "restricted_comment"

// kanboard is all that its tasks refer to. The ids of categories and swimlanes are among those of the labels,
// after "category " and "swimlane ".
type kanboard struct {
	*board
	source       *tableSource
	zone         *time.Location
	defaultColor loose
	projects     map[loose]*kanboardProject
	// groups holds the ids of each group's users, lanes each swimlane's position, and links each kind of link's name.
	groups map[loose][]string
	lanes  map[loose]float64
	links  map[loose]string
	// These are by the id of a task.
	tasks      map[loose]kanboardTask
	parents    map[loose]loose
	subtasks   map[string][]kanboardSubtask
	restricted map[string]bool
}

type kanboardProject struct {
	list domain.RecordList
	// members are ids of users, and groups those of groups.
	members []string
	groups  []loose
	// lowest and highest are the ends of its scale of priorities.
	lowest, highest float64
	lanes, tasks    int
}

type kanboardTask struct {
	title   string
	project loose
}

// kanboardTables are read in this order, each after those that it refers to.
var kanboardTables = []struct {
	name, columns string
	add           func(*kanboard, dbRow)
}{
	{"settings", "option value", (*kanboard).addSetting},
	{"users", "id username email", func(k *kanboard, r dbRow) { k.addPerson(r.text("id"), r.text("username"), r.text("email")) }},
	{"projects", "id name description is_active is_private is_everybody_allowed owner_id priority_start priority_end", (*kanboard).addProject},
	{"group_has_users", "group_id user_id", func(k *kanboard, r dbRow) {
		k.groups[r["group_id"]] = append(k.groups[r["group_id"]], r.text("user_id"))
	}},
	{"project_has_users", "project_id user_id", func(k *kanboard, r dbRow) {
		p := k.project(r["project_id"])
		p.members = append(p.members, r.text("user_id"))
	}},
	{"project_has_groups", "project_id group_id", func(k *kanboard, r dbRow) {
		p := k.project(r["project_id"])
		p.groups = append(p.groups, r["group_id"])
	}},
	{"project_has_files", "project_id name", func(k *kanboard, r dbRow) {
		k.source.noteLeftOut(0, k.project(r["project_id"]).list.Name, r.text("name"))
	}},
	{"columns", "id title position project_id task_limit", func(k *kanboard, r dbRow) {
		k.addColumn(r.text("id"), boardColumn{
			project: r.text("project_id"), name: r.text("title"), position: r["position"].number(), limit: int(r["task_limit"].number()),
		})
	}},
	{"swimlanes", "id name position project_id", func(k *kanboard, r dbRow) {
		k.addLabel("swimlane "+r.text("id"), r.text("name"), "")
		k.lanes[r["id"]] = r["position"].number()
		k.project(r["project_id"]).lanes++
	}},
	{"project_has_categories", "id name color_id", func(k *kanboard, r dbRow) {
		k.addLabel("category "+r.text("id"), r.text("name"), r.text("color_id"))
	}},
	{"tags", "id name color_id", func(k *kanboard, r dbRow) { k.addLabel(r.text("id"), r.text("name"), r.text("color_id")) }},
	{"tasks", "id title project_id swimlane_id position", func(k *kanboard, r dbRow) {
		k.tasks[r["id"]] = kanboardTask{excerpt(r.text("title")), r["project_id"]}
		k.order.add(r.text("id"), k.lanes[r["swimlane_id"]], r["position"].number())
		k.project(r["project_id"]).tasks++
	}},
	{"subtasks", "id task_id title status user_id position time_estimated time_spent", func(k *kanboard, r dbRow) {
		if _, known := k.tasks[r["task_id"]]; !known {
			k.source.note(0, NoteWithoutCard, r.text("title"))
		}
		k.subtasks[r.text("task_id")] = append(k.subtasks[r.text("task_id")],
			kanboardSubtask{r["id"], r["title"], r["status"], r["user_id"], r["position"], r["time_estimated"], r["time_spent"]})
	}},
	{"task_has_tags", "task_id tag_id", func(k *kanboard, r dbRow) {
		parts := k.partsOfRow(r)
		parts.labels = append(parts.labels, r.text("tag_id"))
	}},
	{"comments", "task_id user_id comment date_creation date_modification visibility", (*kanboard).addComment},
	{"task_has_files", "task_id name path user_id date", (*kanboard).addFile},
	{"links", "id label", func(k *kanboard, r dbRow) { k.links[r["id"]] = excerpt(r.text("label")) }},
	{"task_has_links", "task_id link_id opposite_task_id", (*kanboard).addLink},
	{"task_has_external_links", "task_id title url", func(k *kanboard, r dbRow) {
		k.partsOfRow(r).addField("link", strings.Join(slices.Compact([]string{r.text("title"), r.text("url")}), " "))
	}},
	{"task_has_metadata", "task_id name value", func(k *kanboard, r dbRow) { k.partsOfRow(r).addField(r.text("name"), r.text("value")) }},
}

func readKanboardTables(source *tableSource) (*kanboard, error) {
	k := &kanboard{
		board: newBoard(), source: source, defaultColor: "yellow", projects: map[loose]*kanboardProject{},
		groups: map[loose][]string{}, lanes: map[loose]float64{}, links: map[loose]string{}, tasks: map[loose]kanboardTask{},
		parents: map[loose]loose{}, subtasks: map[string][]kanboardSubtask{}, restricted: map[string]bool{},
	}
	for _, table := range kanboardTables {
		err := source.each(table.name, table.columns, func(row dbRow) error {
			table.add(k, row)
			return k.held.add(0, 1)
		})
		if err != nil {
			return nil, err
		}
	}
	return k, k.finishLists()
}

func (k *kanboard) project(id loose) *kanboardProject {
	if k.projects[id] == nil {
		k.projects[id] = &kanboardProject{}
	}
	return k.projects[id]
}

func (k *kanboard) partsOfRow(r dbRow) *cardParts {
	return k.partsOf(r.text("task_id"), 0)
}

func (k *kanboard) addSetting(r dbRow) {
	switch r["option"] {
	case "application_timezone":
		k.zone = taskfile.ZoneNamed(r.text("value"))
	case "default_color":
		k.defaultColor = cmp.Or(r["value"], k.defaultColor)
	}
}

// addProject leaves a shared project without a creator, so that it is managed by whoever the import is for.
func (k *kanboard) addProject(r dbRow) {
	p := k.project(r["id"])
	p.lowest, p.highest, p.members = r["priority_start"].number(), r["priority_end"].number(), []string{r.text("owner_id")}
	p.list = domain.RecordList{
		Name: excerpt(r.text("name")), Archived: r["is_active"] != "" && !r["is_active"].isTrue(), MembersOnly: !r["is_everybody_allowed"].isTrue(),
	}
	if r["is_private"].isTrue() {
		p.list.Creator = k.people[r.text("owner_id")]
	}
	k.source.noteLeftOut(0, p.list.Name, r.text("description"))
}

func (k *kanboard) finishLists() error {
	sections, names := k.sections(), listNames{}
	for _, id := range slices.SortedFunc(maps.Keys(k.projects), func(a, b loose) int { return cmp.Compare(a.number(), b.number()) }) {
		p := k.projects[id]
		if p.tasks == 0 {
			k.source.note(0, NoteEmptyList, p.list.Name)
			continue
		}
		for _, group := range p.groups {
			p.members = append(p.members, k.groups[group]...)
			if err := k.held.add(0, len(k.groups[group])); err != nil {
				return err
			}
		}
		if p.list.Name, p.list.Sections = names.distinct(p.list.Name), sections[id.String()]; p.list.MembersOnly {
			p.list.Members = k.usernames(p.members)
		}
	}
	return nil
}

func (k *kanboard) addComment(r dbRow) {
	if r["visibility"] != "" && r["visibility"] != "app-user" {
		k.restricted[r.text("task_id")] = true
		return
	}
	parts, created := k.partsOfRow(r), r["date_creation"].unix()
	parts.comments = append(parts.comments, domain.RecordComment{
		Author: r.text("user_id"), Body: r.text("comment"), CreatedAt: created, EditedAt: editedAt(created, r["date_modification"].unix()),
	})
}

func (k *kanboard) addFile(r dbRow) {
	file := domain.RecordAttachment{Name: r.text("name"), Author: r.text("user_id"), CreatedAt: r["date"].unix()}
	folder, path := k.source.file.Folder, strings.ReplaceAll(r.text("path"), `\`, "/")
	if folder != nil && fs.ValidPath(path) {
		if info, err := fs.Stat(folder, path); err == nil && info.Mode().IsRegular() {
			file.Size, file.Open = info.Size(), func() (io.ReadCloser, error) { return folder.Open(path) }
		}
	}
	parts := k.partsOfRow(r)
	parts.files = append(parts.files, file)
}

// addLink makes a subtask of a child in the same project. Kanboard stores each link once from each end.
func (k *kanboard) addLink(r dbRow) {
	child, parent, kind := r["task_id"], r["opposite_task_id"], k.links[r["link_id"]]
	if kind == "is a parent of" {
		child, parent = parent, child
	}
	if (kind == "is a child of" || kind == "is a parent of") && k.tasks[child].project == k.tasks[parent].project {
		if k.parents[child] = cmp.Or(k.parents[child], parent); k.parents[child] == parent {
			return
		}
	}
	k.partsOfRow(r).addField(kind, cmp.Or(k.tasks[r["opposite_task_id"]].title, "#"+r.text("opposite_task_id")))
}
