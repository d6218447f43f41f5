package browser

import (
	"fmt"
	"net/http"
	"testing"

	"todolist/domain"
)

const pushAdvice = "#push-advice .notice"

func TestAPushIsSignedEncryptedShownAndOpensItsTask(t *testing.T) {
	t.Parallel()
	site := newPushSite(t)
	phone := site.service.Subscribe(site.key())
	tab := site.Open(site.Member, pushBase+"/account", subscribingAs(phone, site.key()))
	tab.Click(`.tabs a[href="` + devicePath + `"]`)
	tab.Click("#push-toggle")
	tab.ExpectFlash("Notifications are on")
	tab.ExpectFocus("#push-toggle")
	tab.ExpectPath(devicePath)
	worker := tab.pushWorker()

	id := site.AddTask(site.Admin, "Buy <b>milk</b>", domain.TaskInput{domain.FieldAssignees: fmt.Sprint(site.Member.ID)})
	worker.deliver(phone, 1)
	path := pushBase + taskPath(id) + "?view=inbox"
	worker.expectShown([3]string{"Buy <b>milk</b>", "admin assigned you", path})
	worker.Expect("self.badge", 1)

	Eval[any](worker.Tab, "tap().then(() => 0)")
	tab.ExpectPath(path)
	tab.ExpectText("#pane-title", "Buy <b>milk</b>")
	worker.Expect("[self.focused, self.opened]", []any{true, nil})
	worker.expectShown()

	tab.Loads(func() { Eval[any](tab, `location.assign("about:blank"); 0`) })
	site.comment(site.Admin, id, "Two litres")
	worker.deliver(phone, 2)
	path = pushBase + taskPath(id) + "?comment=1&view=inbox"
	worker.expectShown([3]string{"Buy <b>milk</b>", "admin commented: Two litres", path})
	Eval[any](worker.Tab, "tap().then(() => 0)")
	worker.Expect("self.opened", path)

	worker.deliver(phone, 2)
	worker.expectShown([3]string{"Buy <b>milk</b>", "admin commented: Two litres", path})
	tab.Go(devicePath)
	tab.Loads(func() { tab.Click("#sign-out") })
	worker.expectShown()
}

func TestPushIsSetUpTestedAndTurnedOffByKeyboard(t *testing.T) {
	t.Parallel()
	site := newPushSite(t)
	phone := site.service.Subscribe(site.key())
	tab := site.Open(site.Member, devicePath, subscribingAs(phone, site.key()))
	defer tab.StaysLoaded()()
	tab.ExpectVisible("#push-toggle")
	Eval[any](tab, `document.querySelector("#push-toggle").focus(); 0`)
	tab.Press("Enter")
	tab.ExpectTexts("#push-here .name", "On for this device")
	tab.ExpectGone(pushAdvice)
	tab.ExpectFocus("#push-toggle")
	tab.Press("Tab")
	tab.ExpectFocus(`[value="assigned"]`)
	tab.Press(" ", "Tab", "Tab", "Tab", "Tab", "Tab")
	tab.ExpectFocus("#push-save")
	tab.Press("Enter")
	tab.ExpectFlash("saved")
	tab.Expect(`[...document.querySelectorAll("#push :checked")].map((box) => box.value)`, []string{"mentioned", "commented", "due"})
	tab.Click("#push-test")
	tab.ExpectFlash("The test is on its way")
	if got := phone.Messages(); len(got) != 1 || got[0].Path != devicePath {
		t.Errorf("the service has %v", got)
	}

	tab.Click(`#push [value="completed"]`) // It is not saved, and must outlast the live updates.
	other := site.addDevice()
	other.Refuse(http.StatusForbidden, "")
	site.AddTask(site.Admin, "Refused", domain.TaskInput{domain.FieldAssignees: fmt.Sprint(site.Member.ID)})
	tab.ExpectText("#devices .problem", "refused the last message")
	tab.Expect(`document.querySelector('#push [value="completed"]').checked`, true)
	tab.audit("this device, with push on")

	tab.Click("#push-toggle")
	tab.ExpectTexts("#push-here .name", "Off on this device")
	tab.ExpectTexts("#push-toggle", "Turn on")
	tab.Expect("localStorage.subscribed", nil)
}

func TestThePageSaysWhyPushCannotBeTurnedOnAndMendsALostSubscription(t *testing.T) {
	t.Parallel()
	site := newPushSite(t)
	tab := site.Open(site.Member, devicePath, subscribingAs(site.service.Subscribe(site.key()), site.key()))
	returnAfter := func(change string) { Eval[any](tab, change+`; dispatchEvent(new Event("focus"))`) }

	returnAfter(`localStorage.answer = "denied"`)
	tab.Click("#push-toggle")
	tab.ExpectText(pushAdvice, "Notifications are blocked")
	tab.ExpectGone("#push-toggle")

	returnAfter(`localStorage.clear(); localStorage.broken = "yes"`)
	tab.Click("#push-toggle")
	tab.ExpectText(pushAdvice, "could not subscribe")

	returnAfter(`delete localStorage.broken`)
	tab.Click("#push-toggle")
	tab.ExpectFlash("Notifications are on")
	tab.ExpectGone(pushAdvice)

	returnAfter(`delete localStorage.subscribed`)
	tab.ExpectText(pushAdvice, "dropped its subscription")
	tab.Click("#push-again")
	tab.ExpectGone(pushAdvice)

	for advice, script := range map[string]string{
		"cannot get notifications": `delete window.PushManager`,
		"Add to Home Screen":       `delete window.PushManager; navigator.standalone = false; Object.defineProperty(navigator, "maxTouchPoints", { value: 5 })`,
		"only over https":          `Object.defineProperty(window, "isSecureContext", { value: false })`,
	} {
		tab := site.Open(site.Admin, devicePath, beforeEachPage(script))
		tab.ExpectText(pushAdvice, advice)
		tab.ExpectGone("#push-toggle")
	}
}

func TestAnotherDeviceIsRemovedWithoutJavaScript(t *testing.T) {
	t.Parallel()
	site := newPushSite(t)
	site.addDevice()
	tab := site.Open(site.Member, devicePath, NoScript)
	tab.ExpectText(pushAdvice, "needs JavaScript")
	tab.ExpectGone("#push-toggle")
	tab.Loads(func() { tab.Click("#devices button") })
	tab.ExpectFlash("no longer gets notifications")
	tab.ExpectGone("#devices")
}
