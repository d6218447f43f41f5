package browser

import (
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"

	"todolist/domain"
)

func TestLeavingAMembersOnlyListIsWarnedOfBeforeChoosing(t *testing.T) {
	t.Parallel()
	site := NewSite(t)
	site.share(0, "Recruitment and salaries", site.Member.ID)
	id := site.AddTask(site.Admin, "Review the offer", domain.TaskInput{domain.FieldList: strconv.FormatInt(site.share(0, "Board"), 10)})
	tab := site.Open(site.Admin, taskPath(id))
	site.Proxy.Hold()
	tab.Type("m\r")
	site.Proxy.Resume()
	tab.ExpectText("#palette-warning", "comments and history")
	tab.WaitUntilIdle()
	tab.ExpectText("#choose-list", "Board")
	tab.audit("moving to a wider list")
	tab.Type("Board")
	tab.ExpectGone("#palette-warning")

	tab.Go(editPath(id))
	tab.ExpectGone("#wider-list")
	Eval[any](tab, `document.querySelector("#field-list").focus()`)
	tab.Press("Home")
	tab.ExpectText("#wider-list", "comments and history")
	tab.audit("moving to a wider list in the form")
}

func TestAnUnknownZoneIsSaidAndOlderCommentsAreAKeyAway(t *testing.T) {
	t.Parallel()
	site := NewSite(t)
	id := site.AddTask(site.Member, "Plan the move", domain.TaskInput{domain.FieldDue: "2027-03-11T09:00:00Z"})
	for i := range domain.PageSize + 2 {
		site.comment(site.Admin, id, "Step "+strconv.Itoa(i+1)+" for @member. "+strings.Repeat("More to say. ", i%4))
	}
	tab := site.Open(site.Member, taskPath(id), func(tab *Tab) {
		call(tab, emulation.SetTimezoneOverride, emulation.SetTimezoneOverrideParams{TimezoneID: "GMT+05:20"})
	})
	tab.ExpectText("#unknown-zone", "UTC")
	tab.ExpectText(Row(id), "9:00 AM UTC")
	tab.audit("an unknown zone and earlier comments")
	Eval[any](tab, `document.querySelector("#comments-earlier").focus()`)
	tab.Press("Enter")
	tab.Expect(`document.querySelectorAll("#pane-comments > li").length`, 2)
	tab.picture("later comments")
	tab.Click("#comments-later")
	tab.ExpectText("#pane-comments", "Step 32")
}

func TestAnAddressWithAccentsCanBeTyped(t *testing.T) {
	t.Parallel()
	site := NewSite(t)
	tab := site.Open(site.Admin, "/users/create")
	tab.Fill("#field-username", "zoé")
	tab.Fill("#field-email", "zoé@bücher.example")
	tab.Press("Enter")
	tab.ExpectText("#users", "zoé@bücher.example")
}
