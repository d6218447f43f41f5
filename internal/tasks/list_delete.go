package tasks

import (
	"context"

	"todolist/domain"
	"todolist/internal/store"
)

// Fate is what becomes of the tasks of a list that is deleted. Its zero value suits only an empty list.
type Fate struct {
	Trash bool
	// MoveTo is another list's id. Widen allows it to be one that more people see.
	MoveTo int64
	Widen  bool
}

// DeleteList deletes a list with all its tasks moved or in the trash, or changes nothing: the voters are asked for each.
// Its tasks in the trash stay as private as they were, and restoring one brings the list back.
func (s *Service) DeleteList(ctx context.Context, by Caller, id int64, fate Fate) (Outcome, error) {
	refuse := func(code domain.ProblemCode, count int) error {
		return domain.Invalid{domain.FieldTasks: {Code: code, Limit: count}}
	}
	return s.act(ctx, by, func(a *action) (err error) {
		if err := a.tx.LockTeam(ctx); err != nil {
			return err
		}
		if a.team, err = a.tx.Team(ctx); err != nil {
			return err
		}
		list, err := findList(a.team, a.User, id, domain.ListManage)
		if err != nil {
			return err
		}
		operation := domain.Delete
		switch target := a.team.List(fate.MoveTo); {
		case fate.MoveTo == 0:
		case fate.MoveTo == id || fate.Trash || !domain.Can(a.User, domain.ListAdd, target):
			return refuse(domain.ListClosed, 0)
		case a.team.Widens(list, target) && !fate.Widen:
			return refuse(domain.WiderList, 0)
		default:
			operation = domain.MoveTo(fate.MoveTo)
		}
		err = a.changeListed(ctx, store.TaskFilter{Scope: domain.Scope(domain.JoinIDs([]int64{id}))}, operation.Needs, func(task *domain.Task) (err error) {
			if fate.MoveTo == 0 && !fate.Trash {
				return refuse(domain.Blank, 0)
			}
			if next := task.TaskState; task.ListID == id {
				operation.Apply(&next, a.now)
				task.TaskState, err = a.team.ApplyRules(a.User, a.now, task.TaskState, next)
			}
			return err
		})
		if err != nil {
			return err
		}
		if a.skipped > 0 {
			return refuse(domain.NotYourTasks, a.skipped)
		}
		return a.tx.SetListDeleted(ctx, id, true)
	})
}

func (a *action) reviveList(ctx context.Context, id int64) (err error) {
	if a.team.List(id).Deleted {
		if err = a.tx.SetListDeleted(ctx, id, false); err == nil {
			a.team, err = a.tx.Team(ctx)
		}
	}
	return err
}

// LeaveList takes the user out of a list's members, and off its tasks if they can then no longer see them.
func (s *Service) LeaveList(ctx context.Context, user *domain.User, id int64) error {
	return s.store.WithTeamLock(ctx, func(tx *store.Store) error {
		team, err := tx.Team(ctx)
		if err != nil {
			return err
		}
		list, err := findList(team, team.User(user.ID), id, domain.ListLeave)
		if err != nil {
			return err
		}
		left := *list
		left.Members = without(list.Members, []int64{user.ID})
		if err := tx.SaveList(ctx, &left); err != nil {
			return err
		}
		return tx.UnassignFromHidden(ctx, user.ID)
	})
}
