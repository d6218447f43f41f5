package store

import (
	"context"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"

	"todolist/domain"
)

type listRow struct {
	bun.BaseModel `bun:"table:lists,alias:l"`

	ID          int64 `bun:",pk,autoincrement"`
	Name        string
	CreatorID   int64 `bun:",nullzero"`
	MembersOnly bool
	Archived    bool
	Color       domain.Color
	Deleted     bool
	Members     []int64 `bun:",array,scanonly"`
}

func (r *listRow) list() *domain.List {
	return &domain.List{ID: r.ID, CreatorID: r.CreatorID, Deleted: r.Deleted, ListSettings: domain.ListSettings{
		Name: r.Name, MembersOnly: r.MembersOnly, Members: nilIfEmpty(r.Members), Archived: r.Archived, Color: r.Color,
	}}
}

func (s *Store) lists(ctx context.Context) ([]*domain.List, error) {
	var rows []listRow
	err := s.db.NewSelect().Model(&rows).ColumnExpr("l.*").
		ColumnExpr("ARRAY(SELECT user_id FROM list_members WHERE list_id = l.id ORDER BY user_id) AS members").
		OrderExpr("l.id").Scan(ctx)
	return convert(rows, (*listRow).list), wrapReadError("the lists", err)
}

// SaveList stores a list with its members, within a transaction. A new one gets its ID.
func (s *Store) SaveList(ctx context.Context, list *domain.List) (err error) {
	row := &listRow{ID: list.ID, Name: list.Name, CreatorID: list.CreatorID, MembersOnly: list.MembersOnly, Archived: list.Archived, Color: list.Color}
	if list.ID == 0 {
		_, err = s.db.NewInsert().Model(row).Returning("id").Exec(ctx)
	} else {
		_, err = s.db.NewUpdate().Model(row).Column("name", "members_only", "archived", "color").WherePK().Exec(ctx)
	}
	if err != nil {
		return err
	}
	list.ID = row.ID
	return s.exec(ctx, `WITH removed AS (DELETE FROM list_members WHERE list_id = ?0 AND NOT user_id = ANY (?1))
		INSERT INTO list_members SELECT ?0, unnest(?1::bigint[]) ON CONFLICT DO NOTHING`,
		list.ID, pgdialect.Array(notNil(list.Members)))
}

// SetListDeleted deletes a list, or brings it back.
func (s *Store) SetListDeleted(ctx context.Context, id int64, deleted bool) error {
	return errorOf(s.db.NewUpdate().Table("lists").Set("deleted = ?", deleted).Where("id = ?", id).Exec(ctx))
}

// PurgeLists removes for good the deleted lists that have no task left. It looks first, since even a statement that
// changes no list makes every server read the team again.
func (s *Store) PurgeLists(ctx context.Context) error {
	const unused = "deleted AND NOT EXISTS (SELECT FROM tasks WHERE list_id = lists.id)"
	if some, err := s.db.NewSelect().Table("lists").Where(unused).Exists(ctx); !some {
		return err
	}
	return errorOf(s.db.NewDelete().Table("lists").Where(unused).Exec(ctx))
}
