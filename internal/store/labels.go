package store

import (
	"context"
	"strings"

	"github.com/uptrace/bun/dialect/pgdialect"

	"todolist/domain"
)

// SpellLabels returns each name as tasks in the scope spell it, or else unchanged.
// A spelling that is used only outside the scope is never given, since that would reveal it.
func (s *Store) SpellLabels(ctx context.Context, scope domain.Scope, names []string) (spelled []string, err error) {
	keys := convert(names, func(name *string) string { return domain.FoldCase(*name) })
	err = s.db.NewRaw(`SELECT coalesce((
			SELECT l.name FROM labels l JOIN tallies t ON t.tag = '#' || l.name AND t.list_id = ANY (?) WHERE l.key = asked.key
			GROUP BY l.name HAVING sum(t.open + t.done) > 0 ORDER BY l.name <> asked.name, l.name COLLATE "C" LIMIT 1), asked.name)
		FROM unnest(?::text[], ?::text[]) WITH ORDINALITY asked (key, name, n) ORDER BY n`,
		scopeArray(scope), pgdialect.Array(keys), pgdialect.Array(names)).Scan(ctx, &spelled)
	return spelled, wrapReadError("labels", err)
}

// InsertLabels records the spellings that are new, each with its colour if it is given one.
// Whoever records the same one then waits for this transaction.
func (s *Store) InsertLabels(ctx context.Context, names []string, colors map[string]domain.Color) error {
	keys := convert(names, func(name *string) string { return domain.FoldCase(*name) })
	return s.exec(ctx, "INSERT INTO labels (key, name, color) SELECT * FROM unnest(?::text[], ?::text[], ?::text[]) ON CONFLICT DO NOTHING",
		pgdialect.Array(keys), pgdialect.Array(notNil(names)), pgdialect.Array(convert(names, func(name *string) domain.Color { return colors[*name] })))
}

// LabelSpellings is the spellings of one label, a line each, so that it can be compared.
type LabelSpellings string

func (l LabelSpellings) names() []string {
	return strings.Split(string(l), "\n")
}

// LabelSpellings returns every spelling that tasks have carried of each name, or the name itself if there is none.
func (s *Store) LabelSpellings(ctx context.Context, names ...string) (all LabelSpellings, err error) {
	keys := convert(names, func(name *string) string { return domain.FoldCase(*name) })
	err = s.db.NewRaw(`SELECT string_agg(coalesce(l.name, asked.name), E'\n' ORDER BY l.name)
		FROM unnest(?::text[], ?::text[]) asked (key, name) LEFT JOIN labels l USING (key)`, pgdialect.Array(keys), pgdialect.Array(names)).Scan(ctx, &all)
	return all, wrapReadError("a label", err)
}

// Labels reads each spelling that tasks in the scope carry, without their colours.
func (s *Store) Labels(ctx context.Context, scope domain.Scope) (labels []*domain.Label, err error) {
	// "$" is the character after "#", so the range is every label's tag.
	err = s.db.NewRaw(`SELECT substr(tag, 2) AS name, sum(open) AS open FROM tallies
		WHERE tag > '#' AND tag < '$' AND list_id = ANY (?) GROUP BY tag HAVING sum(open + done) > 0`, scopeArray(scope)).Scan(ctx, &labels)
	return labels, wrapReadError("the labels", err)
}

// SetLabelColor stores the colour of one spelling of a label.
func (s *Store) SetLabelColor(ctx context.Context, name string, color domain.Color) error {
	return errorOf(s.db.NewUpdate().Table("labels").Set("color = ?", color).
		Where("key = ? AND name = ?", domain.FoldCase(name), name).Exec(ctx))
}

func (s *Store) labelColors(ctx context.Context) (map[string]domain.Color, error) {
	var labels []domain.Label
	err := s.db.NewSelect().Table("labels").Column("name", "color").Where("color <> ''").Scan(ctx, &labels)
	colors := map[string]domain.Color{}
	for _, label := range labels {
		colors[label.Name] = label.Color
	}
	return colors, wrapReadError("the labels", err)
}

// LockLabel holds a label, if there is one of that name, until the transaction ends.
func (s *Store) LockLabel(ctx context.Context, name string) error {
	return s.exec(ctx, "SELECT FROM labels WHERE key = ? FOR NO KEY UPDATE", domain.FoldCase(domain.MakeStorable(name)))
}
