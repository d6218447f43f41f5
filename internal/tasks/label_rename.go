package tasks

import (
	"context"
	"strings"

	"todolist/domain"
)

// RenameLabel gives a label another name on each task that the caller may edit. If a label has that name already, the
// two become one. It returns the name as the tasks now spell it.
func (s *Service) RenameLabel(ctx context.Context, by Caller, name, newName string) (spelled string, outcome Outcome, err error) {
	names, problem := domain.ParseLabels(newName)
	switch {
	case strings.Contains(newName, ","):
		problem = domain.Naming(domain.LabelComma, newName)
	case problem == nil && len(names) == 0:
		problem = &domain.Problem{Code: domain.Blank}
	}
	if problem != nil {
		return "", outcome, domain.Invalid{domain.FieldName: *problem}
	}
	outcome, err = s.changeLabel(ctx, by, name, func(a *action, old *domain.Label) (_ []string, err error) {
		// A name that differs only by its letter case is a new spelling, not the old one typed loosely.
		if domain.CompareNames(names[0], old.Name) != 0 {
			if names, err = a.tx.SpellLabels(ctx, a.team.Scope(a.User), names); err != nil {
				return nil, err
			}
		}
		return names, a.tx.InsertLabels(ctx, names, map[string]domain.Color{names[0]: old.Color})
	})
	if err != nil {
		return "", outcome, err
	}
	return names[0], outcome, nil
}

// DeleteLabel takes a label off each task that the caller may edit.
func (s *Service) DeleteLabel(ctx context.Context, by Caller, name string) (Outcome, error) {
	return s.changeLabel(ctx, by, name, func(*action, *domain.Label) ([]string, error) { return nil, nil })
}

// changeLabel puts other labels in the place of one. It is forbidden if the caller may edit none of its tasks.
func (s *Service) changeLabel(ctx context.Context, by Caller, name string, replacement func(*action, *domain.Label) ([]string, error)) (Outcome, error) {
	return s.act(ctx, by, func(a *action) error {
		reader, err := s.In(a.tx).Read(ctx, Caller{User: a.User}, nil)
		if err != nil {
			return err
		}
		label, err := reader.Label(ctx, name)
		if err != nil {
			return err
		}
		if err := require(a.User, domain.LabelEdit, label); err != nil {
			return err
		}
		filter, err := reader.filter(ctx, domain.TaskQuery{View: domain.ViewAll, TaskFilters: domain.TaskFilters{Label: name}})
		if err != nil {
			return err
		}
		instead, err := replacement(a, label)
		if err != nil {
			return err
		}
		err = a.changeListed(ctx, filter, domain.TaskEdit, func(task *domain.Task) error {
			// It may have lost the label since the ids were read.
			if left := domain.WithoutLabel(task.Labels, name); len(left) < len(task.Labels) {
				task.Labels = left
				domain.SetLabels(instead, true).Apply(&task.TaskState, a.now)
			}
			return nil
		})
		if err == nil && len(a.changes) == 0 && a.skipped > 0 {
			return domain.ErrForbidden
		}
		return err
	})
}
