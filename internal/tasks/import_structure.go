package tasks

import (
	"cmp"
	"slices"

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
		name := domain.CleanLine(domain.FirstRunes(domain.CleanLine(domain.MakeStorable(s.Name)), domain.MaxSectionName))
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
	sizes := map[int64]int{}
	for some := range slices.Chunk(r.subtasks, batchTasks) {
		var ids []int64
		for _, subtask := range some {
			root, level := subtask.id, 1
			for ; parents[root] != 0 && level <= domain.MaxLevels; level++ {
				root = parents[root]
			}
			if level > 1 && level <= domain.MaxLevels && sizes[root] < domain.MaxSubtasks {
				ids, sizes[root] = append(ids, subtask.id), sizes[root]+1
			}
		}
		linked, err := r.tx.LinkParents(r.ctx, ids, mapped(ids, func(id int64) int64 { return parents[id] }))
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
