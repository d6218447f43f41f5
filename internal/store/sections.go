package store

import (
	"context"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"

	"todolist/domain"
)

type sectionRow struct {
	bun.BaseModel `bun:"table:sections"`

	ID        int64 `bun:",pk,autoincrement"`
	ListID    int64
	Name      string
	Place     int
	TaskLimit int
}

// addSections gives the lists theirs.
func (s *Store) addSections(ctx context.Context, lists []*domain.List) error {
	var rows []sectionRow
	err := s.db.NewSelect().Model(&rows).Order("place", "id").Scan(ctx)
	byList := map[int64][]*domain.Section{}
	for _, r := range rows {
		byList[r.ListID] = append(byList[r.ListID], &domain.Section{ID: r.ID, ListID: r.ListID, Name: r.Name, Limit: r.TaskLimit})
	}
	for _, list := range lists {
		list.Sections = byList[list.ID]
	}
	return wrapReadError("the sections", err)
}

// SaveSection stores a section. A new one gets its ID, and comes last.
func (s *Store) SaveSection(ctx context.Context, section *domain.Section) error {
	row := &sectionRow{ID: section.ID, ListID: section.ListID, Name: section.Name, TaskLimit: section.Limit}
	if section.ID != 0 {
		return errorOf(s.db.NewUpdate().Model(row).Column("name", "task_limit").WherePK().Exec(ctx))
	}
	return s.db.NewInsert().Model(row).Value("place", "(SELECT coalesce(max(place), 0) + 1 FROM sections WHERE list_id = ?)", section.ListID).
		Returning("id").Scan(ctx, &section.ID)
}

// OrderSections puts a list's sections in the order of the ids.
func (s *Store) OrderSections(ctx context.Context, ids []int64) error {
	return s.exec(ctx, "UPDATE sections SET place = array_position(?0::bigint[], id) WHERE id = ANY (?0) AND place <> array_position(?0::bigint[], id)",
		pgdialect.Array(ids))
}

// DeleteSection leaves its tasks in no section.
func (s *Store) DeleteSection(ctx context.Context, id int64) error {
	return errorOf(s.db.NewDelete().Table("sections").Where("id = ?", id).Exec(ctx))
}
