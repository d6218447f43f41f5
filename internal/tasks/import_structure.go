package tasks

import (
	"cmp"
	"slices"
	"strconv"

	"todolist/domain"
)

// section gives the record's list the sections that it lacks, and returns the id of the record's own, or 0.
func (r *importRun) section(record *domain.Record, original *domain.List) (int64, error) {
	if record.Section == "" && len(record.List.Sections) == 0 {
		return 0, nil
	}
	if r.sectioned == nil {
		r.sectioned = map[*domain.List]*domain.List{}
	}
	list, wanted := r.sectioned[original], []domain.RecordSection{{Name: record.Section}}
	if list == nil {
		// The team's own list is shared, and must not change.
		list = &domain.List{ID: original.ID, Sections: slices.Clone(original.Sections)}
		r.sectioned[original], wanted = list, slices.Concat(record.List.Sections, wanted)
	}
	var last *domain.Section
	for _, s := range wanted {
		whole := domain.CleanLine(domain.MakeStorable(s.Name))
		name := domain.CleanLine(domain.FirstRunes(whole, domain.MaxSectionName))
		if name != whole {
			r.noteOnce(record.Line, domain.NoteSectionCut, whole)
		}
		if last = list.SectionNamed(name); last != nil || name == "" {
			continue
		}
		section := &domain.Section{ListID: list.ID, Name: name, Limit: min(max(s.Limit, 0), domain.MaxTaskLimit)}
		if section.Validate(list) != nil {
			r.note(domain.ImportNote{Line: record.Line, Code: domain.NoteSectionLost, Value: name})
			continue
		}
		if last, list.Sections = section, append(list.Sections, section); r.DryRun {
			continue
		}
		if err := r.tx.SaveSection(r.ctx, section); err != nil {
			return 0, err
		}
	}
	return cmp.Or(last, &domain.Section{}).ID, nil
}

// importedSubtask is a new task that names a parent.
type importedSubtask struct {
	id                   int64
	line                 int
	parentUID, parentRef string
}

// noteRelatives remembers, of a new task, what [importRun.linkParents] will need.
func (r *importRun) noteRelatives(record *domain.Record, id int64) {
	if r.DryRun {
		return
	}
	if record.Ref != "" {
		r.refs[record.Ref] = id
	}
	if record.ParentUID != "" || record.ParentRef != "" {
		r.subtasks = append(r.subtasks, importedSubtask{id, record.Line, domain.MakeStorable(record.ParentUID), record.ParentRef})
	}
}

// linkParents puts the new subtasks beneath their parents, where those are new too and the limits allow.
// No one else can see those tasks yet, so nothing needs locking.
func (r *importRun) linkParents() error {
	parents := map[int64]int64{}
	for some := range slices.Chunk(r.subtasks, batchTasks) {
		found, err := r.tx.FindUIDs(r.ctx, mapped(some, func(s importedSubtask) string { return s.parentUID }))
		if err != nil {
			return err
		}
		for _, subtask := range some {
			if id := cmp.Or(r.refs[subtask.parentRef], found[subtask.parentUID]); id >= r.firstID {
				parents[subtask.id] = id
			}
		}
	}
	sizes, paths := map[int64]int{}, ancestry{parents: parents, found: map[int64]ancestors{}}
	for some := range slices.Chunk(r.subtasks, batchTasks) {
		var ids, parentIDs []int64
		for _, subtask := range some {
			above := paths.of(subtask.id)
			if above.parent == 0 || sizes[above.top] >= domain.MaxSubtasks {
				continue
			}
			ids, parentIDs, sizes[above.top] = append(ids, subtask.id), append(parentIDs, above.parent), sizes[above.top]+1
			if above.parent != parents[subtask.id] {
				r.note(domain.ImportNote{Line: subtask.line, Code: domain.NoteSubtaskRaised, Value: strconv.Itoa(domain.MaxLevels)})
			}
		}
		linked, err := r.tx.LinkParents(r.ctx, ids, parentIDs)
		if err != nil {
			return err
		}
		for _, subtask := range some {
			if !slices.Contains(linked, subtask.id) {
				r.note(domain.ImportNote{Line: subtask.line, Code: domain.NoteParentLost})
			}
		}
	}
	return nil
}

// ancestry places tasks beneath the parents that their file gives them, walking each link once.
type ancestry struct {
	parents map[int64]int64
	found   map[int64]ancestors
}

// ancestors is where a task goes. A top-level task is its own top, at level 1, and has no parent.
type ancestors struct {
	parent, top int64
	level       int
}

// of puts a task that is too deep beneath its deepest ancestor that can have subtasks. One task of a cycle is top-level.
func (a ancestry) of(id int64) ancestors {
	var path []int64
	for next := id; next != 0 && a.found[next].level == 0; next = a.parents[next] {
		a.found[next], path = ancestors{top: next, level: 1}, append(path, next)
	}
	if len(path) > 0 && slices.Contains(path, a.parents[path[len(path)-1]]) {
		path = path[:len(path)-1]
	}
	for _, task := range slices.Backward(path) {
		switch above := a.found[a.parents[task]]; above.level {
		case 0:
		case domain.MaxLevels:
			a.found[task] = above
		default:
			a.found[task] = ancestors{a.parents[task], above.top, above.level + 1}
		}
	}
	return a.found[id]
}
