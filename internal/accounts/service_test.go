package accounts_test

import (
	"errors"
	"os"
	"testing"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/pgtest"
)

func TestMain(m *testing.M) {
	os.Exit(pgtest.Main(m))
}

// The firewall refuses these first, but another interface or a race could get past it.
func TestAccountUseCasesCheckTheirActorAsItIsNow(t *testing.T) {
	t.Parallel()
	s, ctx := apptest.New(t), t.Context()
	subject := s.AddUser("admin", domain.RoleAdmin)
	s.AddUser("second admin", domain.RoleAdmin)
	actors := []*domain.User{s.AddUser("member", domain.RoleUser), s.AddUser("demoted", domain.RoleAdmin), s.AddUser("deleted", domain.RoleAdmin)}
	s.Exec("UPDATE users SET role = 'ROLE_USER' WHERE username = 'demoted'; DELETE FROM users WHERE username = 'deleted'")
	actors = append(actors, s.AddUser("disabled", domain.RoleAdmin))
	s.Exec("UPDATE users SET disabled = true WHERE username = 'disabled'")
	profile := domain.Profile{Username: "new", Email: "new@example.org", Role: domain.RoleAdmin}
	for _, actor := range actors {
		_, invite := s.Accounts.InviteUser(ctx, actor, profile, "en")
		_, send := s.Accounts.SendReset(ctx, actor, subject.ID, "en")
		for name, err := range map[string]error{
			"disable": s.Accounts.SetDisabled(ctx, actor, subject.ID, true), "end sessions": s.Accounts.EndSessions(ctx, actor, subject.ID, 0),
			"invite": invite, "send a link": send,
			"edit": s.Accounts.EditUser(ctx, actor, subject.ID, profile), "delete": s.Accounts.DeleteUser(ctx, actor, subject.ID),
		} {
			if !errors.Is(err, domain.ErrForbidden) {
				t.Errorf("%s, asked to %s: %v", actor.Username, name, err)
			}
		}
	}
}

func TestASignInUnderWayDoesNotOutliveAChangeOfPassword(t *testing.T) {
	t.Parallel()
	s, ctx := apptest.New(t), t.Context()
	checked := s.AddUser("member", domain.RoleUser)
	apptest.Check(t, s.Accounts.SetPassword(ctx, "member", "a new password"))

	// These are the writes of a sign-in that read the account before the change.
	apptest.Check(t, s.Store.Rehash(ctx, checked, checked.PasswordHash))
	apptest.Check(t, s.Store.InsertSession(ctx, "token", &domain.Session{User: checked, CreatedAt: s.Clock.Now(), LastSeenAt: s.Clock.Now()}))
	if _, err := s.Accounts.Session(ctx, "token"); !errors.Is(err, domain.ErrNotFound) {
		t.Errorf("its session: %v", err)
	}
	if to := s.Client().Login("member", "a new password").Location(); to != "/" {
		t.Errorf("the new password leads to %s", to)
	}
}

func TestALinkOnItsWayToAFormerAddressOpensNothing(t *testing.T) {
	t.Parallel()
	s, ctx := apptest.New(t), t.Context()
	admin, addressed := s.AddUser("admin", domain.RoleAdmin), s.AddUser("member", domain.RoleUser)
	moved := addressed.Profile
	moved.Email = "moved@example.org"
	apptest.Check(t, s.Accounts.EditUser(ctx, admin, addressed.ID, moved))
	apptest.Check(t, s.Store.InsertLink(ctx, "token", addressed, s.Clock.Now().Add(domain.LinkLifetime)))
	if _, err := s.Accounts.LinkUser(ctx, "token"); !errors.Is(err, domain.ErrDeadLink) {
		t.Errorf("the link: %v", err)
	}
}
