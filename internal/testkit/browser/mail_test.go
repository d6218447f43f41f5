package browser

import (
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/mailtest"
)

// refuseMail has the mail server refuse a password link for each of two users, and then accept mail again.
func (s *Site) refuseMail() {
	s.Mail.AnswerWith(func(stage mailtest.Stage, address string) error {
		if stage == mailtest.AtRecipient {
			return mailtest.Reply(550, "5.1.1 <"+address+">: no such mailbox, see https://example.org/"+strings.Repeat("help", 15))
		}
		return nil
	})
	for _, user := range []*domain.User{s.Admin, s.Member} {
		apptest.Must(s.Accounts.SendReset(s.t.Context(), s.Admin, user.ID, "en"))(s.t)
	}
	apptest.Eventually(s.t, "both are refused", func() bool {
		return apptest.Query[int](s.Server, "SELECT count(*) FROM outbox WHERE given_up <> ''") == 2
	})
	s.Mail.AnswerWith(nil)
}

func TestRefusedMailShowsByItselfAndIsSentAgainByKeyboard(t *testing.T) {
	t.Parallel()
	site := NewSite(t)
	tab := site.Open(site.Admin, "/users")
	site.refuseMail()
	tab.ExpectTexts("#mail-given-up a", "admin", "member")
	tab.audit("refused mail")

	Eval[any](tab, `document.querySelector("#user-2-retry").focus()`)
	tab.Press("Enter")
	tab.ExpectFlash("1 message will be sent again.")
	tab.ExpectTexts("#mail-given-up a", "admin")
	tab.Expect(`document.activeElement.closest("main") !== null`, true)
	if to := site.Mail.Wait(t, 1)[0].To; to != site.Member.Email {
		t.Errorf("the message went to %s", to)
	}
}

func TestOnAPhoneRefusedMailIsDiscardedOrAllSentAgain(t *testing.T) {
	withAndWithoutScript(t, func(t *testing.T, options ...Option) {
		site := NewSite(t)
		site.refuseMail()
		tab := site.Open(site.Admin, "/users", append(options, phone, Language("fr"))...)
		tab.auditPhone("refused mail in French")
		tab.Click("#user-1-discard")
		tab.ExpectTexts("#mail-given-up a", "member")
		tab.Click("#retry-all-mail")
		tab.ExpectGone(".mail-failure")
		if to := site.Mail.Wait(t, 1)[0].To; to != site.Member.Email {
			t.Errorf("the message went to %s", to)
		}
	})
}

func TestASignedOutReaderUnsubscribesByKeyboard(t *testing.T) {
	t.Parallel()
	site := NewSite(t)
	site.AddTask(site.Admin, "A", domain.TaskInput{domain.FieldAssignees: domain.JoinIDs([]int64{site.Member.ID})})
	tab := site.Open(nil, strings.Trim(site.Mail.Wait(t, 1)[0].Unsubscribe, "<>"))
	tab.ExpectTexts(Heading, "Stop notifications by mail?")
	tab.audit("unsubscribe")
	tab.Set(Language("fr"))
	tab.Loads(func() { tab.Press("Tab", "Enter") })
	tab.ExpectTexts(Heading, "Désabonnement effectué")
	tab.audit("unsubscribed")
}
