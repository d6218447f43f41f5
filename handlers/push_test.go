package handlers_test

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/internal/mail"
	"todolist/internal/outbound"
	"todolist/internal/store"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/pushtest"
)

func TestAPushSaysWhatHappenedAndLeadsToTheTask(t *testing.T) {
	s := newPushTeam(t, apptest.Options{BaseURL: "http://localhost/todo"})
	d, owners := s.newDevice(s.member), s.newDevice(s.owner)
	id := s.assign("Buy <b>milk</b> & eggs", s.member)
	s.deliverPushes()
	s.postComment(s.owner, id, "**Two** litres,\n\n@member")
	shows(t, "the pushes", s.pushesTo(d),
		"Buy <b>milk</b> & eggs / owner assigned you", "Buy <b>milk</b> & eggs / owner mentioned you: Two litres, @member")
	shows(t, "those of who did it", s.pushesTo(owners))

	first, second := d.Messages()[0], d.Messages()[1]
	equal(t, "the unread counts", fmt.Sprint(first.Unread, second.Unread), "1 2")
	equal(t, "their tags differ", first.Tag != second.Tag, true)
	equal(t, "their sizes are the same", first.Size, second.Size)
	equal(t, "how long it is kept", first.Header.Get("TTL"), "86400")
	equal(t, "who sends", first.Contact, "mailto:todolist@localhost")
	for _, message := range d.Messages() {
		path, below := strings.CutPrefix(message.Path, "/todo/")
		equal(t, message.Path+" is below the base URL", below, true)
		contains(t, "the page that a tap opens", pane(d.Get("/"+path).Expect(http.StatusOK)), "Buy <b>milk</b> & eggs")
	}
}

func TestTheLongestTextsAreCutToFitAPush(t *testing.T) {
	s := newPushTeam(t)
	d := s.newDevice(s.member)
	id := s.AddTask(s.member, strings.Repeat("🌞", domain.MaxTitle))
	s.postComment(s.owner, id, strings.Repeat("🌙", domain.MaxComment))
	shows(t, "the push", s.pushesTo(d), strings.Repeat("🌞", 99)+"… / owner commented: "+strings.Repeat("🌙", 199)+"…")
}

func TestEachDeviceGetsTheKindsChosenForItWhateverIsMailed(t *testing.T) {
	s := newPushTeam(t, apptest.Options{Configure: func(cfg *app.Config) {
		cfg.Sender, cfg.ShowLinks = apptest.Must(mail.NewFolder(t.TempDir(), "todolist@example.org"))(t), true
	}})
	s.prefer(s.member, domain.Preferences{MailTopics: []domain.Topic{}, Zone: "UTC"})
	usual, chosen, silent := s.newDevice(s.member), s.newDevice(s.member), s.newDevice(s.member)
	equal(t, "saving", chosen.choose(domain.TopicDue, domain.TopicCompleted, domain.TopicDue).Follow().Flash(), english.T("flash.saved"))
	silent.choose().Expect(http.StatusFound)

	s.assign("Call", s.member, fields{"due": "2027-03-10T12:00:00Z", "reminder": "30"})
	s.Apply(s.owner, s.AddTask(s.member, "Sweep"), domain.Complete)
	for _, instant := range []string{"2027-03-10T11:30:00Z", "2027-03-10T12:00:00Z"} {
		s.deliverPushes()
		s.setClock(instant)
	}
	both := s.pushesTo(chosen)
	equal(t, "the chosen kinds", len(both), 3)
	shows(t, "the first and the last", []string{both[0], both[2]}, "Sweep / owner completed it", "Call / Due now")
	contains(t, "the reminder", both[1], "Call / Due ")
	shows(t, "the usual kinds", s.pushesTo(usual), "Call / owner assigned you", both[1], both[2])
	shows(t, "no kind", s.pushesTo(silent))
}

func TestAPushIsQueuedOnlyIfItsCauseCommits(t *testing.T) {
	s := newPushTeam(t)
	d, id, undone := s.newDevice(s.member), s.AddTask(s.member, "Sweep"), errors.New("undone")
	err := s.Store.InTx(t.Context(), func(tx *store.Store) error {
		apptest.Must(s.Tasks.In(tx).AddComment(t.Context(), tasks.Caller{User: s.owner}, id, "Never said"))(t)
		return undone
	})
	equal(t, "the transaction's end", err, undone)
	shows(t, "the pushes", s.pushesTo(d))
}

func TestAPushIsComposedWhenItIsSent(t *testing.T) {
	s := newPushTeam(t)
	d := s.newDevice(s.member)
	release := s.holdPushes(d)
	renamed, read, trashed, withdrawn := s.assign("Old", s.member), s.assign("Read", s.member), s.assign("Trashed", s.member), s.assign("Withdrawn", s.member)
	done := s.AddTask(s.member, "Done", fields{"due": "2027-03-10T09:00:30Z"})
	s.postComment(s.owner, s.AddTask(s.member, "Commented"), "No longer wanted")
	s.Clock.Advance(30 * time.Second)
	s.deliverPushes()
	equal(t, "the pushes that wait", s.waitingPushes(), 6)

	d.choose(domain.TopicAssigned, domain.TopicDue)
	s.Exec("UPDATE tasks SET title = 'Nouveau' WHERE id = $1", renamed)
	apptest.Check(t, s.Tasks.MarkRead(t.Context(), s.member, 1000, read))
	s.Apply(s.owner, trashed, domain.Delete)
	s.Apply(s.owner, withdrawn, domain.SetAssignee(s.member.ID, false))
	s.Apply(s.member, done, domain.Complete)
	s.prefer(s.member, domain.Preferences{Language: "fr"})
	release()
	shows(t, "the pushes", s.pushesTo(d), "Nouveau / owner vous a attribué")
	equal(t, "its language", d.Messages()[0].Language, "fr")
	equal(t, "what is left of its day", d.Messages()[0].Header.Get("TTL"), "86310")
	equal(t, "the pushes that wait", s.waitingPushes(), 0)
}

func TestNoPushShowsAnOutsiderTheMarker(t *testing.T) {
	service := pushtest.Start(t)
	var p *pushTeam
	var outsider, member *device
	s := newSecret(t, func(s *team) {
		p = &pushTeam{s, service}
		outsider, member = p.turnOn(s.SignIn("outsider")), p.newDevice(s.member)
		outsider.choose(domain.PushTopics...)
		p.holdPushes(outsider)
	}, reaching(service))
	s.Apply(s.owner, s.task, domain.SetAssignee(s.member.ID, true))
	equal(t, "pushes are waiting", s.count("outbox WHERE device_id = "+outsider.id) >= 3, true)
	s.removeOutsider()
	s.postComment(s.owner, s.ownTask, "@outsider "+marker)
	p.assign("Open to all", s.outsider)
	s.Clock.Advance(4 * time.Hour) // Past the pause and the reminders.

	shows(t, "the outsider's pushes", p.pushesTo(outsider), assigned("Open to all")...)
	lacks(t, "all that they hold", fmt.Sprint(outsider.Messages()), marker)
	equal(t, "the unread count", outsider.Messages()[0].Unread, 1)
	contains(t, "the member's pushes", fmt.Sprint(p.pushesTo(member)), marker+" again / Due now")
}

func TestAFinalAnswerDropsThePushOrTheDevice(t *testing.T) {
	s := newPushTeam(t)
	for status, kept := range map[int]bool{404: false, 410: false, 400: true, 403: true, 413: true, 307: true} {
		d, what := s.newDevice(s.member), fmt.Sprint("after ", status, ", ")
		d.Refuse(status, "")
		s.assign("Refused", s.member)
		s.deliverPushes()
		equal(t, what+"the attempts and the pushes left", fmt.Sprint(d.Attempts(), s.waitingPushes()), "1 0")
		page := d.Get(devicePath)
		equal(t, what+"it is still on", page.Find("#push-off").Length() == 1, kept)
		equal(t, what+"its page", page.Find("#push-failure").Text(), either(kept, english.T("push_failure.refused"), ""))

		d.Answer(nil)
		s.assign("Next", s.member)
		equal(t, what+"the next one comes", len(s.pushesTo(d)) == 1, kept)
		equal(t, what+"the failure stays", d.Get(devicePath).Find("#push-failure").Length(), 0)
		d.Get("/logout")
	}
}

func TestADeviceWaitsAsLongAsItsServiceAsksWhileOthersGoOn(t *testing.T) {
	for name, test := range map[string]struct {
		status     int
		retryAfter string
		wait       time.Duration
	}{
		"seconds":     {429, "120", 2 * time.Minute},
		"a date":      {429, apptest.Start.Add(time.Hour).Format(http.TimeFormat), time.Hour},
		"nothing":     {429, "", time.Minute},
		"nonsense":    {429, "-5", time.Minute},
		"a fault":     {500, "", 2 * time.Second},
		"maintenance": {503, "600", 10 * time.Minute},
	} {
		t.Run(name, func(t *testing.T) {
			s := newPushTeam(t)
			d, other := s.newDevice(s.member), s.newDevice(s.member)
			d.Refuse(test.status, test.retryAfter)
			s.assign("First", s.member)
			s.deliverPushes()
			d.Answer(nil)
			s.Clock.Advance(test.wait - time.Second)
			s.assign("Second", s.member)
			shows(t, "the other device's pushes", s.pushesTo(other), assigned("First", "Second")...)
			if test.status == http.StatusTooManyRequests {
				equal(t, "a test", d.sendTest().Flash(), english.T("push_failure.busy"))
			}
			equal(t, "the attempts during the pause", d.Attempts(), 1)

			s.Restart()
			s.Clock.Advance(time.Second)
			s.deliverPushes()
			equal(t, "the pushes after it", len(d.Messages()), 2)
		})
	}
}

func TestAPushIsTriedLessAndLessOftenAndForADayOnly(t *testing.T) {
	s := newPushTeam(t)
	d := s.newDevice(s.member)
	d.Answer(func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) })
	s.assign("Late", s.member)
	var attempts []int
	for range 8 {
		s.deliverPushes()
		attempts = append(attempts, d.Attempts())
		s.Clock.Advance(2 * time.Second)
	}
	equal(t, "the attempts, every 2 seconds", fmt.Sprint(attempts), "[1 2 2 3 3 3 3 4]")
	contains(t, "the log", s.Log.String(), "push not sent")
	lacks(t, "the log", s.Log.String(), "/push/")

	s.Clock.Advance(domain.PushLifetime)
	s.deliverPushes()
	equal(t, "the attempts and the pushes left", fmt.Sprint(d.Attempts(), s.waitingPushes()), "4 0")
}

func TestThePurgeRemovesOldPushesAndLeavesMail(t *testing.T) {
	s := newPushTeam(t)
	s.newDevice(s.member)
	s.Stop()
	s.assign("Old", s.member)
	s.Clock.Advance(domain.PushLifetime)
	s.assign("New", s.member)
	apptest.Check(t, s.Purge(t.Context()))
	equal(t, "the pushes and the mail left", fmt.Sprint(s.waitingPushes(), s.count("outbox WHERE device_id IS NULL")), "1 2")
}

func TestFailingPushesAndFailingMailLeaveEachOtherAlone(t *testing.T) {
	s := newPushTeam(t)
	d, admin := s.newDevice(s.member), s.SignIn("admin")
	d.Refuse(http.StatusBadGateway, "")
	s.assign("Mailed", s.member)
	s.deliverPushes()
	s.Mail.Wait(t, 1)
	apptest.Eventually(t, "only the push waits", func() bool { return s.count("outbox") == 1 })
	equal(t, "the mail that is failing", len(apptest.Must(s.Store.FailedMail(t.Context()))(t)), 0)
	equal(t, "failures on the Users page", admin.Get("/users").Find(".mail-failure").Length(), 0)
	waiting, failing, err := s.Store.MailBacklog(t.Context())
	equal(t, "the mail in the metrics", fmt.Sprint(waiting, failing, err), "0 0 <nil>")
	waiting, failing, err = s.Store.PushBacklog(t.Context())
	equal(t, "the pushes in the metrics", fmt.Sprint(waiting, failing, err), "1 1 <nil>")

	apptest.Check(t, s.Store.GiveUpDueMail(t.Context(), &domain.Mail{GivenUp: domain.SettingsRefused}, s.Clock.Now()))
	s.Mail.Stop()
	d.Answer(nil)
	s.Clock.Advance(time.Minute)
	s.assign("Not mailed", s.member)
	shows(t, "the pushes", s.pushesTo(d), assigned("Mailed", "Not mailed")...)
}

func TestAServiceThatStallsHoldsUpNoOneElseAndAStopLosesNothing(t *testing.T) {
	s := newPushTeam(t)
	stalled, other := s.newDevice(s.member), s.newDevice(s.admin)
	stalled.Answer(func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	s.assign("First", s.member)
	s.assign("Second", s.member)
	s.assign("Another's", s.admin)
	apptest.Eventually(t, "the other's push has come", func() bool { return len(other.Messages()) == 1 && stalled.Attempts() > 0 })
	equal(t, "the attempts at the stalled device", stalled.Attempts(), 1)

	s.Stop()
	stalled.Answer(nil)
	s.Restart()
	apptest.Eventually(t, "both pushes have come", func() bool { return len(stalled.Messages()) == 2 })
	shows(t, "their order", s.pushesTo(stalled), assigned("First", "Second")...)
}

func TestServersShareOneKeyAndSendEachPushOnce(t *testing.T) {
	s := newPushTeam(t)
	second := apptest.New(t, reaching(s.service, apptest.Options{Beside: s.Server}))
	var asking sync.WaitGroup
	keys, failures := make([]string, 6), make([]error, 6)
	for i := range keys {
		asking.Go(func() { keys[i], failures[i] = []*apptest.Server{s.Server, second}[i%2].Accounts.PushKey(t.Context()) })
	}
	asking.Wait()
	apptest.Check(t, errors.Join(failures...))
	d := s.newDevice(s.member)
	for _, key := range keys {
		equal(t, "the key", key, pushKeyOf(d.Client))
	}
	lacks(t, "the stored pair", apptest.Must(s.Store.PushKey(t.Context()))(t), keys[0])

	release := s.holdPushes(d)
	for i := range 20 {
		s.assign(fmt.Sprint("Task ", i), s.member)
	}
	release()
	asking.Go(func() { failures[0] = second.Outbox.DeliverPushes(t.Context()) })
	s.deliverPushes()
	asking.Wait()
	tags := map[string]bool{}
	for _, message := range d.Messages() {
		tags[message.Tag] = true
	}
	equal(t, "the pushes, and the different ones", fmt.Sprint(len(d.Messages()), len(tags), failures[0]), "20 20 <nil>")
}

func TestUnderAnotherSecretNothingIsPushedUntilDevicesSubscribeAgain(t *testing.T) {
	s := newPushTeam(t)
	old := s.newDevice(s.member)
	oldKey := pushKeyOf(old.Client)
	s.Stop()
	s.Server = apptest.New(t, reaching(s.service, apptest.Options{Beside: s.Server, Configure: func(cfg *app.Config) { cfg.Secret = "another secret" }}))
	s.assign("Lost", s.member)
	shows(t, "the old device's pushes", s.pushesTo(old))

	d := s.newDevice(s.member)
	equal(t, "the key is new", pushKeyOf(d.Client) != oldKey, true)
	equal(t, "the devices", s.count("devices"), 1)
	s.assign("Sent", s.member)
	shows(t, "the new device's pushes", s.pushesTo(d), assigned("Sent")...)
}

func TestAnAddressThatIsNoLongerAllowedIsNotDialled(t *testing.T) {
	s := newPushTeam(t)
	d := s.newDevice(s.member)
	s.Stop()
	s.Server = apptest.New(t, apptest.Options{Beside: s.Server, Configure: func(cfg *app.Config) {
		cfg.Outbound = outbound.Config{Roots: s.service.Outbound().Roots}
	}})
	s.assign("Kept in", s.member)
	s.deliverPushes()
	d.Client = d.On(s.Server)
	equal(t, "its page", d.Get(devicePath).Find("#push-failure").Text(), english.T("push_failure.not_public"))
	equal(t, "a test", d.sendTest().Flash(), english.T("push_failure.not_public"))
	equal(t, "the attempts and the pushes left", fmt.Sprint(d.Attempts(), s.waitingPushes()), "0 0")
}
