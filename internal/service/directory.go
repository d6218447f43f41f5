package service

import (
	"context"
	"slices"

	"todolist/domain"
	"todolist/internal/live/memo"
)

type failedMailKey struct{}

// Accounts returns, to an administrator, the accounts whose name or address matches the search.
func (r *Reader) Accounts(search string) ([]*domain.User, error) {
	if err := require(r.user.Has(domain.RoleAdmin)); err != nil {
		return nil, err
	}
	return slices.DeleteFunc(slices.Clone(r.Team.Users), func(u *domain.User) bool {
		return !domain.Matches(u.Username+" "+u.Email, search)
	}), nil
}

// Directory reads a page of [Reader.Accounts].
func (r *Reader) Directory(ctx context.Context, search string, page int) (domain.Directory, error) {
	users, err := r.Accounts(search)
	if err != nil {
		return domain.Directory{}, err
	}
	directory := domain.Directory{Paging: domain.Paginate(page, len(users)), Search: search, FailedMail: map[int64]*domain.Mail{}}
	directory.Users = users[directory.Offset():min(directory.Offset()+domain.PageSize, len(users))]
	failed, err := memo.Do(r.memo, failedMailKey{}, func() ([]*domain.Mail, error) { return r.store.FailedMail(ctx) })
	for _, mail := range failed {
		directory.FailedMail[mail.To.ID] = mail
	}
	return directory, err
}
