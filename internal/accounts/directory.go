package accounts

import (
	"context"
	"slices"

	"todolist/domain"
)

// Users returns, to an administrator, the accounts whose name or address matches the search.
func (s *Service) Users(ctx context.Context, actor *domain.User, search string) ([]*domain.User, error) {
	if err := require(actor.Has(domain.RoleAdmin)); err != nil {
		return nil, err
	}
	users, err := s.store.Users(ctx)
	return slices.DeleteFunc(users, func(u *domain.User) bool { return !domain.Matches(u.Username+" "+u.Email, search) }), err
}

// Directory reads a page of [Service.Users].
func (s *Service) Directory(ctx context.Context, actor *domain.User, search string, page int) (domain.Directory, error) {
	users, err := s.Users(ctx, actor, search)
	if err != nil {
		return domain.Directory{}, err
	}
	directory := domain.Directory{Paging: domain.Paginate(page, len(users)), Search: search, FailedMail: map[int64]*domain.Mail{}}
	directory.Users = users[directory.Offset():min(directory.Offset()+domain.PageSize, len(users))]
	failed, err := s.store.FailedMail(ctx)
	for _, mail := range failed {
		directory.FailedMail[mail.To.ID] = mail
	}
	return directory, err
}
