package service

import (
	"cmp"
	"context"
	"slices"

	"todolist/domain"
	"todolist/internal/memo"
)

type labelsKey domain.Scope

// Labels reads the labels of the tasks that the user can see, by name.
func (r *Reading) Labels(ctx context.Context) ([]*domain.Label, error) {
	return memo.Do(r.Recent, labelsKey(r.scope), func() ([]*domain.Label, error) {
		labels, err := r.store.Labels(ctx, r.scope)
		for _, label := range labels {
			label.Color = r.Team.Color(label.Name)
		}
		slices.SortFunc(labels, func(a, b *domain.Label) int { return domain.CompareNames(a.Name, b.Name) })
		return labels, err
	})
}

// Label returns the one of [Reading.Labels] with that name, whatever its letter case.
func (r *Reading) Label(ctx context.Context, name string) (*domain.Label, error) {
	labels, err := r.Labels(ctx)
	i := slices.IndexFunc(labels, func(label *domain.Label) bool { return domain.CompareNames(label.Name, name) == 0 })
	if err != nil || i < 0 {
		return nil, cmp.Or(err, domain.ErrNotFound)
	}
	return labels[i], nil
}

// SetLabelColor gives a label its colour, for everyone.
func (s *Service) SetLabelColor(ctx context.Context, by Caller, name string, color domain.Color) error {
	reading, err := s.Read(ctx, by, nil)
	if err != nil {
		return err
	}
	label, err := reading.Label(ctx, name)
	switch {
	case err != nil:
		return err
	case !domain.Can(by.User, domain.LabelEdit, label):
		return domain.ErrForbidden
	case !slices.Contains(domain.Colors, color):
		return domain.Invalid{domain.FieldColor: {Code: domain.NotAChoice}}
	}
	return s.store.SetLabelColor(ctx, label.Name, color)
}
