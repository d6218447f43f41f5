package tasks

import (
	"cmp"
	"slices"
	"strconv"
	"time"

	"todolist/domain"
	"todolist/internal/store"
)

// resolve turns a record's names into this installation's people, list and labels.
func (r *importRun) resolve(record domain.Record) (store.Imported, error) {
	list, err := r.list(record)
	if err != nil {
		return store.Imported{}, err
	}
	// Lists show the newest first, so each task is made a little older than the one above it in the file.
	created := cmp.Or(record.CreatedAt, r.now.Add(-time.Duration(r.read)*time.Microsecond))
	task := &domain.Task{TaskState: record.TaskState, CreatedAt: created, UpdatedAt: cmp.Or(record.UpdatedAt, created)}
	task.ListID = list.ID
	if task.SectionID, err = r.section(&record, list); err != nil {
		return store.Imported{}, err
	}
	r.showList(list)
	r.assign(task, &record, list)
	task.Owner, _ = r.author(&record, record.Owner, record.Anonymous)
	if !task.Repeat.IsZero() && task.Due.IsZero() {
		task.Due = domain.DueOn(task.Repeat.First(r.now))
	}
	if !task.Repeat.IsZero() && task.Repeat.Zone() == nil {
		task.Repeat = task.Repeat.Anchored(task.Due, r.now.Location())
	}
	if task.Labels, err = r.spell(record); err != nil {
		return store.Imported{}, err
	}
	imported := store.Imported{Task: task, UID: record.UID}
	for _, c := range record.Comments {
		comment := r.comment(&record, c)
		comment.CreatedAt = cmp.Or(c.CreatedAt, created)
		imported.Comments = append(imported.Comments, comment)
	}
	return imported, nil
}

type listKey struct {
	name, creator string
	membersOnly   bool
}

// list finds the record's list by name among those that the owner can see, or creates it.
// Tasks that were members-only never land in a list that is open to the team.
// An archived list takes back its tasks only from someone who could have reopened it.
func (r *importRun) list(record domain.Record) (*domain.List, error) {
	wanted := record.List
	if wanted.Name == "" {
		return r.team.List(r.Settings.ListID), nil
	}
	key := listKey{domain.FoldCase(wanted.Name), wanted.Creator, wanted.MembersOnly}
	if list := r.lists[key]; list != nil {
		return list, nil
	}
	private := wanted.MembersOnly || r.Settings.Private
	creator, _ := r.author(&record, wanted.Creator, false)
	for _, list := range r.team.ListsFor(r.Owner, domain.ListView) {
		discreet := !private || (list.MembersOnly && list.CreatorID == creator.ID)
		open := !list.Archived || (wanted.Archived && (r.Trusted || domain.Can(r.Owner, domain.ListManage, list)))
		if discreet && open && list.Called(wanted.Name) {
			r.lists[key] = list
			return list, nil
		}
	}
	if len(r.team.Lists)+len(r.report.NewLists) >= domain.MaxLists {
		return nil, &domain.ImportRefusal{Line: record.Line, Code: domain.RefusedTooManyLists, Value: strconv.Itoa(domain.MaxLists)}
	}
	list := &domain.List{CreatorID: creator.ID, ListSettings: domain.ListSettings{Name: wanted.Name, MembersOnly: private, Archived: wanted.Archived}}
	list.Members = r.members(&record)
	if slices.Contains(domain.Colors, wanted.Color) {
		list.Color = wanted.Color
	}
	r.lists[key], r.report.NewLists = list, append(r.report.NewLists, list.Name)
	if r.DryRun {
		return list, nil
	}
	err := r.tx.SaveList(r.ctx, list)
	r.made.Lists = append(r.made.Lists, list.ID)
	return list, err
}

// showList counts a new task under its list in the report, with the list's sections.
func (r *importRun) showList(list *domain.List) {
	if _, shown := r.shownLists[list]; !shown && len(r.report.Lists) < domain.MaxReportLists {
		r.shownLists[list] = len(r.report.Lists)
		r.report.Lists = append(r.report.Lists, domain.ImportList{Name: list.Name, New: r.team.List(list.ID) == nil})
	}
	if i, shown := r.shownLists[list]; shown {
		r.report.Lists[i].Tasks++
		if sectioned := r.sectioned[list]; sectioned != nil && len(sectioned.Sections) != len(r.report.Lists[i].Sections) {
			r.report.Lists[i].Sections = mapped(sectioned.Sections, func(s *domain.Section) string { return s.Name })
		}
	}
}

// spell returns the record's labels as this installation spells them. A new label takes the file's colour.
func (r *importRun) spell(record domain.Record) ([]string, error) {
	if r.DryRun {
		return record.Labels, nil
	}
	var labels []string
	for _, name := range record.Labels {
		key := domain.FoldCase(name)
		if r.labels[key] == "" {
			spelled, err := r.tx.SpellLabels(r.ctx, r.team.Scope(r.Owner), []string{name})
			if err != nil {
				return nil, err
			}
			r.labels[key] = spelled[0]
			if color := record.Colors[name]; slices.Contains(domain.Colors, color) {
				r.colors[name] = color
			}
		}
		labels = append(labels, r.labels[key])
	}
	return labels, nil
}
