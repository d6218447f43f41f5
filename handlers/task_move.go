package handlers

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/views"
	"todolist/views/route"
)

// movedIDs are the tasks that the address names, in its order.
func (r *request) movedIDs() (ids []int64, err error) {
	for text := range strings.SplitSeq(r.c.Query(views.IDsName), ",") {
		id, ok := route.ParseID(text)
		if !ok {
			return nil, domain.ErrNotFound
		}
		ids = append(ids, id)
	}
	return ids, nil
}

func moveForm(r *request) error {
	m := views.Moving{Place: r.place(), Text: domain.CleanSearch(r.c.Query(views.FindName)), Form: r.form}
	ids, err := r.movedIDs()
	if err == nil {
		m.Tasks, err = r.reader.Selection(r.ctx, ids)
	}
	if err != nil || len(m.Tasks) == 0 {
		return cmp.Or(err, domain.ErrNotFound)
	}
	if m.Tasks = slices.DeleteFunc(m.Tasks, func(t *domain.Task) bool { return !r.viewer().Can(domain.TaskEdit, t) }); len(m.Tasks) == 0 {
		return domain.ErrForbidden
	}
	others, _, err := r.reader.TasksAfter(r.ctx, domain.TaskQuery{View: domain.ViewOpen, ListID: m.Tasks[0].ListID, Search: m.Text}, nil, views.MoveChoices)
	if err != nil {
		return err
	}
	m.Others = slices.DeleteFunc(others, func(t *domain.Task) bool { return slices.Contains(ids, t.ID) })
	return r.showPane(views.MovePane(r.viewer(), m))
}

func move(r *request) error {
	ids, err := r.movedIDs()
	if err != nil {
		return err
	}
	if listID, ok := route.ParseID(r.value(route.ListParam)); ok {
		return r.moveToList(ids, listID)
	}
	wanted, err := r.wantedMove()
	if err == nil && wanted.ParentID == nil && r.value(views.ToName) != "" {
		wanted.ParentID, err = r.impliedParent(ids[0], wanted)
	}
	if err != nil {
		return err
	}
	place := r.originPlace()
	if len(ids) == 1 && strings.HasPrefix(r.origin(), route.TasksMove.Path()) {
		place = place.Open(route.Task, ids[0]) // The form's pane gives way to the task's.
	}
	if wanted == (tasks.Move{}) {
		return r.report(place, "", tasks.Outcome{})
	}
	outcome, err := r.Tasks.Move(r.ctx, r.caller(), ids, wanted)
	if err != nil {
		return err
	}
	if len(outcome.Changed) == 0 {
		return r.report(place, "", outcome)
	}
	if err := r.read(); err != nil {
		return err
	}
	// The message says where they are now, for those who cannot see it.
	around, err := r.reader.Selection(r.ctx, []int64{outcome.Changed[0], wanted.AfterID, wanted.BeforeID})
	if err != nil {
		return err
	}
	flash := &views.Flash{Key: "flash.moved", Count: len(outcome.Changed), Skipped: outcome.Skipped, Undo: outcome.Action}
	flash.Name = views.Whereabouts(r.viewer(), around, wanted.AfterID, wanted.Last)
	return r.returnTo(place, flash)
}

// wantedMove reads the script's separate fields, or the form's one choice of a place.
func (r *request) wantedMove() (wanted tasks.Move, err error) {
	section, after := r.value(route.SectionParam), r.value(views.AfterName)
	if to := r.value(views.ToName); to != "" {
		section, after, _ = strings.Cut(to, " ")
	}
	for field, text := range map[**int64]string{&wanted.SectionID: section, &wanted.ParentID: r.value(views.ParentName)} {
		if id, ok := route.ParseID(text); ok {
			*field = &id
		} else if text == "0" {
			*field = new(int64)
		} else if text != "" {
			return wanted, domain.Invalid{domain.FieldPosition: {Code: domain.NotAChoice}}
		}
	}
	// A malformed id is a neighbour that has gone.
	wanted.AfterID, _ = route.ParseID(after)
	wanted.BeforeID, _ = route.ParseID(r.value(views.BeforeName))
	wanted.Last, wanted.Reopen = after == views.LastPlace, r.value(views.ReopenName) != ""
	return wanted, nil
}

// impliedParent is the new parent of a subtask that the form sends away from its own, or nil.
func (r *request) impliedParent(id int64, wanted tasks.Move) (*int64, error) {
	if err := r.read(); err != nil {
		return nil, err
	}
	found, err := r.reader.Selection(r.ctx, []int64{id, wanted.AfterID})
	if err != nil || len(found) == 0 || found[0].ParentID == 0 {
		return nil, err
	}
	switch task := found[0]; {
	case len(found) > 1 && found[1].ID != task.ParentID && found[1].ParentID != task.ParentID:
		return &found[1].ParentID, nil
	case len(found) == 1 && wanted.SectionID != nil && *wanted.SectionID != task.SectionID:
		return new(int64), nil
	}
	return nil, nil
}

// moveToList answers a drop on the menu. A move that would let more people see a task goes to the chooser, which warns.
func (r *request) moveToList(ids []int64, listID int64) error {
	if err := r.read(); err != nil {
		return err
	}
	list, err := r.reader.List(listID, domain.ListAdd)
	if err != nil {
		return err
	}
	moved, err := r.reader.Selection(r.ctx, ids)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(moved, func(t *domain.Task) bool { return r.reader.Team.Widens(t.List, list) }) {
		find := url.Values{views.FindName: {r.viewer().ListName(list)}}
		return r.redirect(views.ChoosePath(r.originPlace(), domain.FieldList, ids...)+"&"+find.Encode(), nil)
	}
	outcome, err := r.Tasks.Bulk(r.ctx, r.caller(), ids, domain.MoveTo(listID))
	if err != nil {
		return err
	}
	if len(outcome.Changed) == 0 {
		return r.report(r.originPlace(), "", outcome)
	}
	name := r.viewer().T("move.to_list", "Name", r.viewer().ListName(list))
	return r.returnTo(r.originPlace(), &views.Flash{Key: "flash.moved", Name: name, Count: len(outcome.Changed), Skipped: outcome.Skipped, Undo: outcome.Action})
}
