package store

import (
	"context"
	"strings"
	"time"

	"github.com/uptrace/bun"

	"todolist/domain"
)

// auditCounted is how far the log is counted, unless a later page is asked for.
const auditCounted = 3000

type auditRow struct {
	bun.BaseModel `bun:"table:audit_log,alias:a"`

	ID                          int64 `bun:",pk,autoincrement"`
	At                          time.Time
	Event                       domain.AuditEvent
	Actor, Subject, Was, Detail string
	Via                         domain.Via
	Address                     string
	Words                       string
	Fold                        string `bun:",nullzero"`
	Times                       int
}

func (r *auditRow) entry() *domain.AuditEntry {
	return &domain.AuditEntry{
		ID: r.ID, At: r.At, Event: r.Event, Actor: r.Actor, Subject: r.Subject, Was: r.Was, Detail: r.Detail,
		Via: r.Via, Address: r.Address, Times: r.Times,
	}
}

// InsertAudit adds an entry. If an earlier one has the same fold, which is not empty, that one is counted again instead.
func (s *Store) InsertAudit(ctx context.Context, e domain.AuditEntry, fold string) error {
	row := &auditRow{
		At: e.At, Event: e.Event, Actor: e.Actor, Subject: e.Subject, Was: e.Was, Detail: e.Detail, Via: e.Via, Address: e.Address,
		Words: domain.FoldCase(strings.Join([]string{e.Actor, e.Subject, e.Was, e.Detail, e.Address}, "\n")), Fold: fold, Times: 1,
	}
	return errorOf(s.db.NewInsert().Model(row).On("CONFLICT (fold) DO UPDATE").Set("times = a.times + 1").Returning("NULL").Exec(ctx))
}

// CountFolded counts the entries with a fold made since the given time.
func (s *Store) CountFolded(ctx context.Context, since time.Time) (n int, err error) {
	err = s.db.NewSelect().Table("audit_log").ColumnExpr("count(*)").Where("fold IS NOT NULL AND at >= ?", since).Scan(ctx, &n)
	return n, wrapReadError("the audit log", err)
}

// Audit reads a page of the log, newest first.
func (s *Store) Audit(ctx context.Context, query domain.AuditQuery) (domain.AuditPage, error) {
	matching := func(q *bun.SelectQuery) *bun.SelectQuery {
		if query.Kind != "" {
			q.Where("a.event IN (?)", bun.List(query.Kind.Events()))
		}
		for word := range strings.FieldsSeq(domain.FoldCase(query.Search)) {
			q.Where("strpos(a.words, ?) > 0", word)
		}
		return q
	}
	page, limit, counted := domain.AuditPage{Query: query}, domain.CountLimit(query.Page, auditCounted), 0
	some := s.db.NewSelect().Model((*auditRow)(nil)).Column("a.id").Apply(matching)
	if err := s.db.NewRaw("SELECT count(*) FROM (? LIMIT ?) counted", some, limit+1).Scan(ctx, &counted); err != nil {
		return page, wrapReadError("the audit log", err)
	}
	page.Paging = domain.PaginateUpTo(query.Page, counted, limit)
	var rows []auditRow
	err := s.db.NewSelect().Model(&rows).Apply(matching).OrderExpr("a.id DESC").Offset(int64(page.Offset())).Limit(domain.PageSize).Scan(ctx)
	page.Entries = convert(rows, (*auditRow).entry)
	return page, wrapReadError("the audit log", err)
}

// PurgeAudit removes the entries made up to the given time.
func (s *Store) PurgeAudit(ctx context.Context, before time.Time) error {
	return errorOf(s.db.NewDelete().Table("audit_log").Where("at <= ?", before).Exec(ctx))
}
