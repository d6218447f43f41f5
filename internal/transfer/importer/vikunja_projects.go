package importer

import (
	"cmp"
	"slices"
	"strconv"

	"todolist/domain"
)

// NoteNestedList quotes the name of a project that was within another.
const NoteNestedList domain.NoteCode = "nested_list"

// vikunjaExport is all that tasks refer to.
type vikunjaExport struct {
	*board
	// projects are in the order in which they start in the file.
	projects []*vikunjaProject
	// projectOf and parents are by task. A parent is in its subtask's project.
	projectOf map[loose]*vikunjaProject
	parents   map[loose]loose
}

// vikunjaProject is a project or, before version 0.21, a list or a namespace.
type vikunjaProject struct {
	id, parentID, title, description, color, archived, background loose

	within    *vikunjaProject
	views     []vikunjaView
	buckets   []vikunjaPlace
	tasks     []vikunjaPlace
	inBuckets []vikunjaPlace
	positions []vikunjaPlace
	// families are pairs of a subtask and its parent.
	families [][2]loose

	list     domain.RecordList
	bucketOf map[loose]string
}

type vikunjaView struct {
	ID, Title, Position loose
	Kind                loose `json:"view_kind"`
	BucketMode          loose `json:"bucket_configuration_mode"`
}

// vikunjaPlace has the members that place a bucket or a task. Before version 0.24 there are no views,
// and a task holds its own bucket and positions.
type vikunjaPlace struct {
	ID, Title, Position, Limit loose
	Task                       loose `json:"task_id"`
	View                       loose `json:"project_view_id"`
	Bucket                     loose `json:"bucket_id"`
	KanbanPosition             loose `json:"kanban_position"`
}

// walkVikunjaProjects calls each for the members of every project, apart from those that hold other projects.
// A project's index counts those that start before it, and outer is that of the one which holds it, or -1.
func walkVikunjaProjects(s *jsonStream, each func(index, outer int, member string) error) error {
	count := 0
	var walk func(outer, depth int) error
	walk = func(outer, depth int) error {
		if depth > maxNesting {
			return refuse(s.line, RefusedTooDeep, "")
		}
		return s.objects(func() error {
			index := count
			count++
			return s.members(func(member string) error {
				if member == "child_projects" || member == "lists" || member == "projects" {
					return walk(index, depth+1)
				}
				return each(index, outer, member)
			})
		})
	}
	if err := walk(-1, 0); err != nil {
		return err
	}
	return s.expectEnd()
}

func readVikunjaProjects(j *job) (*vikunjaExport, error) {
	e := &vikunjaExport{board: newBoard(), projectOf: map[loose]*vikunjaProject{}, parents: map[loose]loose{}}
	s := j.jsonStream()
	err := walkVikunjaProjects(s, func(index, outer int, member string) error {
		for len(e.projects) <= index {
			if e.projects = append(e.projects, &vikunjaProject{}); len(e.projects) > maxEntryParts {
				return refuse(0, domain.RefusedTooManyLists, strconv.Itoa(domain.MaxLists))
			}
		}
		if outer >= 0 {
			e.projects[index].within = e.projects[outer]
		}
		return e.readMember(s, e.projects[index], member)
	})
	if err != nil {
		return nil, err
	}
	e.nameLists(j)
	for index, p := range e.projects {
		e.arrange(j, strconv.Itoa(index), p)
	}
	sections := e.sections()
	for index, p := range e.projects {
		p.list.Sections = sections[strconv.Itoa(index)]
	}
	return e, nil
}

func (e *vikunjaExport) readMember(s *jsonStream, p *vikunjaProject, member string) error {
	if field := map[string]*loose{
		"id": &p.id, "parent_project_id": &p.parentID, "title": &p.title, "description": &p.description,
		"hex_color": &p.color, "is_archived": &p.archived, "background_file_id": &p.background,
	}[member]; field != nil {
		return s.decode(field)
	}
	if places := map[string]*[]vikunjaPlace{"buckets": &p.buckets, "task_buckets": &p.inBuckets, "positions": &p.positions}[member]; places != nil {
		return eachHeld(s, &e.held, func(_ int, place vikunjaPlace) { *places = append(*places, place) })
	}
	switch member {
	case "views":
		return eachHeld(s, &e.held, func(_ int, view vikunjaView) { p.views = append(p.views, view) })
	case "tasks":
		return eachHeld(s, &e.held, func(_ int, t struct {
			vikunjaPlace
			Related vikunjaRelations `json:"related_tasks"`
		},
		) {
			t.Title = ""
			p.tasks, e.projectOf[t.ID] = append(p.tasks, t.vikunjaPlace), cmp.Or(e.projectOf[t.ID], p)
			for _, parent := range t.Related["parenttask"] {
				p.families = append(p.families, [2]loose{t.ID, parent.ID})
			}
			for _, subtask := range t.Related["subtask"] {
				p.families = append(p.families, [2]loose{subtask.ID, t.ID})
			}
		})
	}
	return s.skipAnySize()
}

// nameLists puts its parent's title before that of a project which shares it with another.
func (e *vikunjaExport) nameLists(j *job) {
	byID, titles, names := map[loose]*vikunjaProject{}, map[string]int{}, listNames{}
	for _, p := range e.projects {
		if byID[p.id] = p; len(p.tasks) > 0 {
			titles[keyword(p.title.String())]++
		}
	}
	for _, p := range e.projects {
		name := excerpt(p.title.String())
		j.noteLeftOut(0, name, j.draftAt(0).markdownOf(p.description.String()))
		if p.background.isTrue() {
			j.noteLeftOut(0, name, "background")
		}
		if len(p.tasks) == 0 {
			j.note(0, NoteEmptyList, name)
			continue
		}
		if p.within == nil && p.parentID.isTrue() {
			p.within = byID[p.parentID]
		}
		if p.within != nil {
			if titles[keyword(p.title.String())] > 1 {
				name = excerpt(p.within.title.String()) + " / " + name
			}
			j.note(0, NoteNestedList, name)
		}
		p.list = domain.RecordList{
			Name: names.distinct(name), Color: nearestColor(p.color.String()),
			Archived: p.archived.isTrue() || p.within != nil && p.within.archived.isTrue(),
		}
	}
}

// chooseViews gives the first board whose buckets are filled by hand, and the first list.
func (p *vikunjaProject) chooseViews(j *job) (board, list loose) {
	slices.SortStableFunc(p.views, func(a, b vikunjaView) int { return cmp.Compare(a.Position.number(), b.Position.number()) })
	for _, view := range p.views {
		switch isBoard := view.Kind.is("kanban") || view.Kind == "3"; {
		case view.Kind.is("list") || view.Kind == "0":
			list = cmp.Or(list, view.ID)
		case isBoard && board == "" && !view.BucketMode.is("filter") && view.BucketMode != "2":
			board = view.ID
		case isBoard:
			j.noteLeftOut(0, p.list.Name, "view "+view.Title.String())
		}
	}
	return board, list
}

// arrange finds the buckets, the order and the parents of a project's tasks.
func (e *vikunjaExport) arrange(j *job, key string, p *vikunjaProject) {
	board, list := p.chooseViews(j)
	onBoard := func(place vikunjaPlace) bool { return len(p.views) == 0 || !place.View.isTrue() || place.View == board }
	for _, bucket := range p.buckets {
		if onBoard(bucket) {
			e.addColumn(bucket.ID.String(), boardColumn{
				project: key, name: bucket.Title.String(), position: bucket.Position.number(), limit: int(bucket.Limit.number()),
			})
		}
	}
	p.bucketOf = map[loose]string{}
	for _, place := range p.inBuckets {
		if onBoard(place) {
			p.bucketOf[place.Task] = place.Bucket.String()
		}
	}
	positions := map[[2]loose]float64{}
	for _, place := range p.positions {
		positions[[2]loose{place.Task, place.View}] = place.Position.number()
	}
	for _, t := range p.tasks {
		p.bucketOf[t.ID] = cmp.Or(p.bucketOf[t.ID], t.Bucket.String())
		e.order.add(t.ID.String(), 0,
			cmp.Or(positions[[2]loose{t.ID, board}], positions[[2]loose{t.ID, list}], t.KanbanPosition.number(), t.Position.number()))
	}
	for _, family := range p.families {
		if subtask, parent := family[0], family[1]; e.projectOf[subtask] == p && e.projectOf[parent] == p {
			e.parents[subtask] = cmp.Or(e.parents[subtask], parent)
		}
	}
	p.buckets, p.tasks, p.inBuckets, p.positions, p.families = nil, nil, nil, nil, nil
}
