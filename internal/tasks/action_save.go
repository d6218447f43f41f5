package tasks

import (
	"cmp"
	"context"
	"slices"

	"todolist/domain"
	"todolist/internal/store"
)

// create stores a new task, owned by the caller. Bad input fails before anything is written.
func (a *action) create(ctx context.Context, state domain.TaskState) error {
	if section := a.team.Section(state.SectionID); section != nil && domain.Can(a.User, domain.ListView, a.team.List(section.ListID)) {
		state.ListID = cmp.Or(state.ListID, section.ListID)
	}
	if err := a.joinParent(ctx, 0, domain.TaskState{}, &state); err != nil {
		return err
	}
	state.ListID = cmp.Or(state.ListID, domain.DefaultListID)
	state, err := a.applyRules(ctx, domain.TaskState{}, state)
	if err != nil {
		return err
	}
	task := &domain.Task{Owner: a.User.Person(), TaskState: state, CreatedAt: a.now, UpdatedAt: a.now}
	if err := a.tx.InsertTask(ctx, task); err != nil {
		return err
	}
	a.changes = append(a.changes, domain.Change{TaskID: task.ID, Created: true})
	if state.ParentID != 0 {
		a.rearranged = append(a.rearranged, domain.Change{TaskID: task.ID, Created: true, Fields: []domain.Field{domain.FieldParent}})
	}
	return a.announce(ctx, task, domain.TaskState{})
}

// save gives a locked task its next state, and does all that follows from the change.
// It writes nothing if that is the state it has, or if it fails with a [domain.Invalid].
func (a *action) save(ctx context.Context, task *domain.Task, next domain.TaskState) error {
	if a.Expect != nil {
		if err := a.Expect(task); err != nil {
			return err
		}
	}
	before := task.TaskState
	if task.List.Deleted && !next.Trashed() {
		if err := a.reviveList(ctx, task.ListID); err != nil {
			return err
		}
	}
	next, err := a.applyRules(ctx, before, next)
	if err != nil {
		return err
	}
	if err := a.arrive(ctx, task, &next); err != nil {
		return err
	}
	if change := domain.Diff(task.ID, &before, &next); rearranges(change) {
		a.rearranged = append(a.rearranged, change)
	}
	return a.write(ctx, task, next)
}

// write is save for a state that already obeys the rules.
func (a *action) write(ctx context.Context, task *domain.Task, next domain.TaskState) (err error) {
	before := task.TaskState
	change := domain.Diff(task.ID, &before, &next)
	if len(change.Fields) == 0 {
		return nil
	}
	for _, field := range change.Fields {
		task.CopyField(field, &next)
	}
	if a.changes = append(a.changes, change); !change.OnlyReorders() {
		task.UpdatedAt = a.now
	}
	switch {
	case next.Done && !before.Done:
		if task.Subtasks.Done < task.Subtasks.Total {
			a.unfinished = append(a.unfinished, task.ID)
		}
		err = a.createSuccessor(ctx, task)
	case before.Done && !next.Done:
		err = a.withdrawSuccessor(ctx, task, before)
	}
	if err != nil {
		return err
	}
	if err := a.tx.UpdateTask(ctx, task, before); err != nil {
		return err
	}
	return a.announce(ctx, task, before)
}

func (a *action) applyRules(ctx context.Context, before, next domain.TaskState) (domain.TaskState, error) {
	next, err := a.team.ApplyRules(a.User, a.now, before, next)
	if err != nil || len(next.Labels) == 0 || slices.Equal(next.Labels, before.Labels) {
		return next, err
	}
	if next.Labels, err = a.tx.SpellLabels(ctx, a.team.Scope(a.User), next.Labels); err != nil {
		return next, err
	}
	return next, recordLabels(ctx, a.tx, a.team, a.User, next.Labels, map[string]domain.Color{})
}

// createSuccessor creates the next task of a series. The lock on the task and its NextID make that happen once.
func (a *action) createSuccessor(ctx context.Context, task *domain.Task) error {
	state, repeats := task.Successor()
	if !repeats || task.NextID != 0 {
		return nil
	}
	if copied, err := a.copiedWithAncestor(ctx, task); err != nil || copied {
		return err
	}
	next := &domain.Task{Owner: task.Owner, TaskState: state, CreatedAt: a.now, UpdatedAt: a.now}
	if err := a.tx.InsertTask(ctx, next); err != nil {
		return err
	}
	task.NextID = next.ID
	return a.copyBeneath(ctx, task, next.ID, false, func(subtask *domain.Task) { subtask.Postpone(task.DaysUntil(&state)) })
}

// withdrawSuccessor takes the next task back when this one is reopened, unless someone has worked on it.
// Then it stays, and completing this one again creates no other.
func (a *action) withdrawSuccessor(ctx context.Context, task *domain.Task, completed domain.TaskState) error {
	if task.NextID == 0 {
		return nil
	}
	found, err := a.tx.LockTasks(ctx, []int64{task.NextID})
	if err != nil || len(found) == 0 {
		return err
	}
	asCreated, _ := completed.Successor()
	next := found[0]
	asCreated.Position = next.Position // Renumbering is no one's work.
	changedNow := slices.ContainsFunc(a.changes, func(c domain.Change) bool { return c.TaskID == next.ID })
	if changedNow || next.Comments > 0 || next.NextID != 0 || len(domain.Diff(next.ID, &asCreated, &next.TaskState).Fields) > 0 {
		return nil
	}
	copies, err := a.tx.Subtasks(ctx, []int64{next.ID}, store.LiveSubtasks)
	if err != nil {
		return err
	}
	ids := mapped(copies, func(s store.Subtask) int64 { return s.ID })
	if len(ids) > 0 {
		changedNow = slices.ContainsFunc(a.changes, func(c domain.Change) bool { return slices.Contains(ids, c.TaskID) })
		if _, err := a.tx.LockTasks(ctx, ids); err != nil {
			return err
		}
		if worked, err := a.tx.WorkedOn(ctx, ids); worked || changedNow || err != nil {
			return err
		}
	}
	ids = append(ids, next.ID)
	if attached, err := a.tx.HaveOwnAttachments(ctx, ids); attached || err != nil {
		return err
	}
	task.NextID = 0
	return a.tx.DeleteTasks(ctx, ids)
}
