package accounts

import (
	"context"
	"time"
	"unicode/utf8"

	"todolist/domain"
)

// NameInstallation sets the name that pages and mail carry. An empty one is the product's own.
func (s *Service) NameInstallation(ctx context.Context, actor *domain.User, name string) error {
	switch name = domain.CleanLine(name); {
	case !domain.Can(actor, domain.PolicyEdit, &domain.Policy{}):
		return domain.ErrForbidden
	case !domain.Storable(name):
		return domain.Invalid{domain.FieldName: {Code: domain.Unreadable}}
	case utf8.RuneCountInString(name) > domain.MaxTeamName:
		return domain.Invalid{domain.FieldName: {Code: domain.TooLong, Limit: domain.MaxTeamName}}
	}
	return s.store.SetTeamName(ctx, name)
}

// SendTestMail mails an administrator at their own address. Refusal is why the message did not go, if it did not.
func (s *Service) SendTestMail(ctx context.Context, actor *domain.User, language string) (refusal string, err error) {
	if err := require(domain.Can(actor, domain.PolicyEdit, &domain.Policy{})); err != nil {
		return "", err
	}
	// It must end well before its request does, which still has to draw the answer.
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	if err := s.outbox.SendTest(ctx, actor, language); err != nil {
		return domain.CleanSearch(err.Error()), nil
	}
	return "", nil
}
