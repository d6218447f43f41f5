package handlers_test

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/pushtest"
)

const (
	devicePath  = "/account/device"
	topicsField = "device[topics]"
)

// pushTeam is a team whose server can reach a push service.
type pushTeam struct {
	*team
	service *pushtest.Service
}

// reaching adds the service to a server's options.
func reaching(service *pushtest.Service, options ...apptest.Options) apptest.Options {
	o := append(options, apptest.Options{})[0]
	configure := o.Configure
	o.Configure = func(cfg *app.Config) {
		if cfg.Outbound = service.Outbound(); configure != nil {
			configure(cfg)
		}
	}
	return o
}

func newPushTeam(t *testing.T, options ...apptest.Options) *pushTeam {
	service := pushtest.Start(t)
	return &pushTeam{newTeam(t, reaching(service, options...)), service}
}

// device is a signed-in browser with push turned on.
type device struct {
	*apptest.Client
	*pushtest.Subscriber
	id string
}

func pushKeyOf(c *apptest.Client) string {
	return c.Get(devicePath).Expect(http.StatusOK).Find("#push").AttrOr("data-key", "")
}

func (s *pushTeam) turnOn(c *apptest.Client) *device {
	s.t.Helper()
	d := &device{Client: c, Subscriber: s.service.Subscribe(pushKeyOf(c))}
	page := c.Post(devicePath+"/push", d.Fields()...).Expect(http.StatusFound).Follow()
	d.id = page.Form(devicePath + "/topics").Values.Get("device_id")
	return d
}

func (s *pushTeam) newDevice(user *domain.User) *device {
	s.t.Helper()
	return s.turnOn(s.SignIn(user.Username))
}

func (d *device) choose(topics ...domain.Topic) *apptest.Response {
	form := d.Get(devicePath).Form(devicePath + "/topics")
	form.Values.Del(topicsField)
	for _, topic := range topics {
		form.Values.Add(topicsField, string(topic))
	}
	return form.Submit()
}

func (d *device) sendTest() *apptest.Response {
	return d.Post(devicePath+"/test", "device_id", d.id).Expect(http.StatusFound).Follow()
}

// deliverPushes returns once every push has gone, or waits behind its device's pause.
func (s *pushTeam) deliverPushes() {
	s.t.Helper()
	apptest.Check(s.t, s.Tasks.RunSchedule(s.t.Context()))
	apptest.Eventually(s.t, "no push is due or being sent", func() bool {
		apptest.Check(s.t, s.Outbox.DeliverPushes(s.t.Context()))
		return apptest.Query[bool](s.Server, `SELECT NOT EXISTS (SELECT FROM outbox m JOIN devices d ON d.id = m.device_id
			WHERE paused_until IS NULL OR paused_until <= $1 OR next_attempt_at > $1)`, s.Clock.Now())
	})
}

// pushesTo delivers what is due, and returns the title and the text of all that the device has been sent.
func (s *pushTeam) pushesTo(d *device) (texts []string) {
	s.t.Helper()
	s.deliverPushes()
	for _, message := range d.Messages() {
		texts = append(texts, message.Title+" / "+message.Body)
	}
	return texts
}

func (s *pushTeam) waitingPushes() int { return s.count("outbox WHERE device_id IS NOT NULL") }

// holdPushes makes the device's service ask for a minute's pause, so that what is queued next waits.
// The function that it returns ends the pause.
func (s *pushTeam) holdPushes(d *device) (release func()) {
	s.t.Helper()
	d.Refuse(http.StatusTooManyRequests, "60")
	equal(s.t, "the test", d.sendTest().Flash(), english.T("push_failure.busy"))
	d.Answer(nil)
	return func() { s.Clock.Advance(time.Minute) }
}

func (s *pushTeam) assign(title string, to *domain.User, more ...domain.TaskInput) int64 {
	return s.AddTask(s.owner, title, append(more, assignedTo(to))...)
}

// assigned is what a push says of the tasks that assign made.
func assigned(titles ...string) (texts []string) {
	for _, title := range titles {
		texts = append(texts, fmt.Sprint(title, " / owner assigned you"))
	}
	return texts
}
