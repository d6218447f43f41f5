package store

import (
	"context"

	"github.com/uptrace/bun/dialect/pgdialect"

	"todolist/domain"
)

// SpellLabels returns each name as its label was first spelled, and records the new ones.
func (s *Store) SpellLabels(ctx context.Context, names []string) (spelled []string, err error) {
	if len(names) == 0 {
		return nil, nil
	}
	keys := pgdialect.Array(convert(names, func(name *string) string { return domain.FoldCase(*name) }))
	err = s.exec(ctx, "INSERT INTO labels (key, name) SELECT * FROM unnest(?::text[], ?::text[]) ON CONFLICT DO NOTHING",
		keys, pgdialect.Array(names))
	if err != nil {
		return nil, err
	}
	err = s.db.NewRaw("SELECT name FROM unnest(?::text[]) WITH ORDINALITY asked (key, n) JOIN labels USING (key) ORDER BY n", keys).
		Scan(ctx, &spelled)
	return spelled, found("labels", err)
}

// LabelSpelling returns the name as tasks carry it, or unchanged if none ever has.
func (s *Store) LabelSpelling(ctx context.Context, name string) (spelled string, err error) {
	err = s.db.NewRaw("SELECT coalesce((SELECT name FROM labels WHERE key = ?), ?)", domain.FoldCase(name), name).Scan(ctx, &spelled)
	return spelled, found("a label", err)
}

// Labels reads the labels that tasks in the scope carry, without their colours.
func (s *Store) Labels(ctx context.Context, scope domain.Scope) (labels []*domain.Label, err error) {
	// "$" is the character after "#", so the range is every label's tag.
	err = s.db.NewRaw(`SELECT substr(tag, 2) AS name, sum(open) AS open FROM tallies
		WHERE tag > '#' AND tag < '$' AND list_id = ANY (?) GROUP BY tag HAVING sum(open + done) > 0`, scopeArray(scope)).Scan(ctx, &labels)
	return labels, found("the labels", err)
}

// SetLabelColor stores a label's colour.
func (s *Store) SetLabelColor(ctx context.Context, name string, color domain.Color) error {
	return s.exec(ctx, "UPDATE labels SET color = ? WHERE key = ?", color, domain.FoldCase(name))
}

func (s *Store) labelColors(ctx context.Context) (map[string]domain.Color, error) {
	var labels []domain.Label
	err := s.db.NewRaw("SELECT name, color FROM labels WHERE color <> ''").Scan(ctx, &labels)
	colors := map[string]domain.Color{}
	for _, label := range labels {
		colors[label.Name] = label.Color
	}
	return colors, found("the labels", err)
}

// AdoptLabel is SpellLabels for one name, and gives the label that colour, unless empty, if it is new.
func (s *Store) AdoptLabel(ctx context.Context, name string, color domain.Color) (spelled string, err error) {
	var added []string
	err = s.db.NewRaw("INSERT INTO labels (key, name) VALUES (?, ?) ON CONFLICT DO NOTHING RETURNING name", domain.FoldCase(name), name).Scan(ctx, &added)
	switch {
	case err != nil:
		return "", err
	case len(added) == 0:
		return s.LabelSpelling(ctx, name)
	case color == "":
		return name, nil
	}
	return name, s.SetLabelColor(ctx, name, color)
}

// LockLabel holds a label, if there is one of that name, until the transaction ends.
func (s *Store) LockLabel(ctx context.Context, name string) error {
	return s.exec(ctx, "SELECT FROM labels WHERE key = ? FOR NO KEY UPDATE", domain.FoldCase(domain.MakeStorable(name)))
}
