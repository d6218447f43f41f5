package tasks

import (
	"cmp"
	"context"
	"slices"

	"todolist/domain"
	"todolist/internal/live/memo"
	"todolist/internal/store"
)

type labelsKey domain.Scope

// Labels reads the labels of the tasks that the user can see, by name. Spellings of one label count as one.
func (r *Reader) Labels(ctx context.Context) ([]*domain.Label, error) {
	return memo.Do(r.Recent, labelsKey(r.scope()), func() ([]*domain.Label, error) {
		spellings, err := r.store.Labels(ctx, r.scope())
		slices.SortFunc(spellings, func(a, b *domain.Label) int {
			return cmp.Or(domain.CompareNames(a.Name, b.Name), cmp.Compare(a.Name, b.Name))
		})
		var labels []*domain.Label
		for _, label := range spellings {
			if last := len(labels) - 1; last >= 0 && domain.CompareNames(labels[last].Name, label.Name) == 0 {
				labels[last].Open += label.Open
			} else {
				label.Color, labels = r.Team.Color(label.Name), append(labels, label)
			}
		}
		return labels, err
	})
}

// Label returns the one of [Reader.Labels] with that name, whatever its letter case.
func (r *Reader) Label(ctx context.Context, name string) (*domain.Label, error) {
	labels, err := r.Labels(ctx)
	i := slices.IndexFunc(labels, func(label *domain.Label) bool { return domain.CompareNames(label.Name, name) == 0 })
	if err != nil || i < 0 {
		return nil, cmp.Or(err, domain.ErrNotFound)
	}
	return labels[i], nil
}

// SetLabelColor gives a label its colour, for everyone, in each spelling that the user can see.
func (s *Service) SetLabelColor(ctx context.Context, by Caller, name string, color domain.Color) error {
	reader, err := s.Read(ctx, by, nil)
	if err != nil {
		return err
	}
	label, err := reader.Label(ctx, name)
	switch {
	case err != nil:
		return err
	case !domain.Can(by.User, domain.LabelEdit, label):
		return domain.ErrForbidden
	case !slices.Contains(domain.Colors, color):
		return domain.Invalid{domain.FieldColor: {Code: domain.NotAChoice}}
	}
	spellings, err := s.store.Labels(ctx, reader.scope())
	for _, spelling := range spellings {
		if err == nil && domain.CompareNames(spelling.Name, name) == 0 {
			err = s.store.SetLabelColor(ctx, spelling.Name, color)
		}
	}
	return err
}

// recordLabels stores the spellings that are new. One that is given no colour gets the least used in the user's sight.
func recordLabels(ctx context.Context, tx *store.Store, team *domain.Team, user *domain.User, names []string, colors map[string]domain.Color) error {
	if !slices.ContainsFunc(names, func(name string) bool { return !team.HasColor(name) }) {
		return nil
	}
	seen, err := tx.Labels(ctx, team.Scope(user))
	if err != nil {
		return err
	}
	used := map[domain.Color]int{}
	for _, label := range seen {
		used[team.Color(label.Name)]++
	}
	for _, name := range names {
		if colors[name] == "" && !team.HasColor(name) {
			colors[name] = domain.FreshColor(name, used)
		}
		used[colors[name]]++
	}
	return tx.InsertLabels(ctx, names, colors)
}
