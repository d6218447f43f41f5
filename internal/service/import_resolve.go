package service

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
	task.ListID, task.Assignees = list.ID, r.assignees(record, list)
	task.Owner, _ = r.author(record.Line, record.Owner, record.Anonymous)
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
		comment := &domain.Comment{Body: c.Body, CreatedAt: cmp.Or(c.CreatedAt, created), EditedAt: c.EditedAt}
		author, asNamed := r.author(record.Line, c.Author, c.Anonymous)
		if author != nil {
			comment.AuthorID = author.ID
		}
		if !asNamed && c.Author != "" {
			comment.Body = domain.CleanSearch(c.Author) + ":\n" + comment.Body
		}
		imported.Comments = append(imported.Comments, comment)
	}
	return imported, nil
}

// noteOnce reports something about a person at the first line that shows it.
func (r *importRun) noteOnce(line int, code domain.NoteCode, name string) {
	if key := (domain.ImportNote{Code: code, Value: name}); !r.noted[key] {
		r.noted[key] = true
		r.note(domain.ImportNote{Line: line, Code: code, Value: name})
	}
}

// author is the person that the file names, where that is possible and allowed, and otherwise the import's owner.
func (r *importRun) author(line int, name string, anonymous bool) (person *domain.Person, asNamed bool) {
	user := r.team.UserNamed(name)
	switch {
	case anonymous && r.Trusted:
		return nil, true
	case name == "":
		return r.Owner.Person(), true
	case user == nil:
		r.noteOnce(line, domain.NoteUnknownPerson, name)
	case user.ID == r.Owner.ID || r.Trusted:
		return user.Person(), true
	default:
		r.noteOnce(line, domain.NoteNotYourself, name)
	}
	return r.Owner.Person(), false
}

func (r *importRun) assignees(record domain.Record, list *domain.List) (ids []int64) {
	for _, name := range record.Assignees {
		if user := r.team.UserNamed(name); domain.Can(user, domain.ListView, list) && len(ids) < domain.MaxAssignees {
			ids = append(ids, user.ID)
		} else {
			r.note(domain.ImportNote{Line: record.Line, Code: domain.NoteNotAssigned, Value: name})
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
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
	creator, _ := r.author(record.Line, wanted.Creator, false)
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
	for _, name := range wanted.Members {
		if member := r.team.UserNamed(name); member != nil {
			list.Members = append(list.Members, member.ID)
		} else {
			r.noteOnce(record.Line, domain.NoteUnknownPerson, name)
		}
	}
	r.lists[key], r.report.NewLists = list, append(r.report.NewLists, list.Name)
	if r.DryRun {
		return list, nil
	}
	return list, r.tx.SaveList(r.ctx, list)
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
			color := record.Colors[name]
			if !slices.Contains(domain.Colors, color) || color == domain.DefaultColor(name) {
				color = ""
			}
			spelled, err := r.tx.AdoptLabel(r.ctx, name, color)
			if err != nil {
				return nil, err
			}
			r.labels[key] = spelled
		}
		labels = append(labels, r.labels[key])
	}
	return labels, nil
}
