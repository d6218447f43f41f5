package store

import (
	"context"
	"slices"

	"github.com/uptrace/bun"

	"todolist/domain"
)

type savedViewRow struct {
	bun.BaseModel `bun:"table:saved_views"`

	ID      int64 `bun:",pk,autoincrement"`
	UserID  int64
	Name    string
	Address string
	Pinned  bool
}

func (s *Store) savedViews(ctx context.Context) (map[int64][]*domain.SavedView, error) {
	var rows []savedViewRow
	err := s.db.NewSelect().Model(&rows).Order("id").Scan(ctx)
	slices.SortStableFunc(rows, func(a, b savedViewRow) int { return domain.CompareNames(a.Name, b.Name) })
	byUser := map[int64][]*domain.SavedView{}
	for _, r := range rows {
		byUser[r.UserID] = append(byUser[r.UserID], &domain.SavedView{ID: r.ID, UserID: r.UserID, Name: r.Name, Address: r.Address, Pinned: r.Pinned})
	}
	return byUser, wrapReadError("the saved views", err)
}

// SaveView stores a saved view. A new one gets its ID.
func (s *Store) SaveView(ctx context.Context, view *domain.SavedView) error {
	row := &savedViewRow{ID: view.ID, UserID: view.UserID, Name: view.Name, Address: view.Address, Pinned: view.Pinned}
	if view.ID != 0 {
		return errorOf(s.db.NewUpdate().Model(row).Column("name", "address", "pinned").WherePK().Exec(ctx))
	}
	return s.db.NewInsert().Model(row).Returning("id").Scan(ctx, &view.ID)
}

// DeleteView removes a saved view.
func (s *Store) DeleteView(ctx context.Context, id int64) error {
	return errorOf(s.db.NewDelete().Table("saved_views").Where("id = ?", id).Exec(ctx))
}
