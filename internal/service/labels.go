package service

import (
	"context"
	"slices"

	"todolist/domain"
	"todolist/internal/memo"
)

type labelsKey domain.Scope

// Labels reads the labels of the tasks that the user can see, by name.
func (r *Reading) Labels(ctx context.Context) ([]*domain.Label, error) {
	return memo.Do(r.memo, labelsKey(r.scope), func() ([]*domain.Label, error) {
		labels, err := r.store.Labels(ctx, r.scope)
		for _, label := range labels {
			label.Color = r.Team.Color(label.Name)
		}
		slices.SortFunc(labels, func(a, b *domain.Label) int { return domain.CompareNames(a.Name, b.Name) })
		return labels, err
	})
}

// SetLabelColor gives a label its colour, for everyone.
func (s *Service) SetLabelColor(ctx context.Context, by Caller, name string, color domain.Color) error {
	reading, err := s.Read(ctx, by, nil)
	if err != nil {
		return err
	}
	labels, err := reading.Labels(ctx)
	if err != nil {
		return err
	}
	i := slices.IndexFunc(labels, func(label *domain.Label) bool { return domain.CompareNames(label.Name, name) == 0 })
	switch {
	case i < 0:
		return domain.ErrNotFound
	case !domain.Can(by.User, domain.LabelEdit, labels[i]):
		return domain.ErrForbidden
	case !slices.Contains(domain.Colors, color):
		return domain.Invalid{domain.FieldColor: {Code: domain.NotAChoice}}
	}
	return s.store.SetLabelColor(ctx, labels[i].Name, color)
}
