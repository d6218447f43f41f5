package browser

import (
	"strconv"
	"testing"

	"todolist/domain"
	"todolist/views/route"
)

const commentTexts = "#pane-comments .content"

func TestCommentsArriveLiveAndLeaveADraftAlone(t *testing.T) {
	site, tab, ids := board(t, "A")
	tab.Type("j\r")
	tab.Fill(CommentField, "My drft")
	tab.Press("ArrowLeft", "ArrowLeft")
	site.comment(site.Admin, ids[0], "Theirs")
	site.edit(ids[0], domain.FieldContent, "Notes")
	tab.ExpectTexts("#pane .content", "Notes", "Theirs")
	tab.Type("a")
	tab.Reload()
	tab.ExpectValue(CommentField, "My draft")
	tab.Click(CommentField)
	tab.Press("Control+Enter")
	tab.ExpectTexts(commentTexts, "Theirs", "My draft")
	tab.ExpectValue(CommentField, "")
	tab.Expect("localStorage.length", 0)

	tab.Type("Ask @ad")
	tab.ExpectTexts("#mentions bdi", "@admin")
	tab.Type("\tor @")
	tab.Click("#mentions [value=member]")
	tab.Type("@")
	tab.ExpectVisible("#mentions")
	tab.Press("Escape", "Backspace", "Control+Enter")
	tab.ExpectTexts(".mention", "@admin", "@member")
}

func TestTheInboxIsLiveAndTakesKeys(t *testing.T) {
	site, tab, ids := board(t, "A", "B", "C")
	const unread = ".unread .subject"
	tab.Type("gi")
	tab.ExpectText(".empty", "Nothing new")
	site.comment(site.Admin, ids[0], "First")
	site.comment(site.Admin, ids[1], "Second")
	tab.ExpectTexts(unread, "B", "A")
	tab.Type("jj")
	site.comment(site.Admin, ids[2], "Third")
	tab.ExpectTexts(Menu("/inbox")+" .count", "3")
	tab.ExpectTexts(unread, "C", "B", "A")
	tab.Type("xd1e\r")
	tab.ExpectTexts(commentTexts, "First")
	tab.ExpectFocus("#comment-1")
	tab.ExpectTexts(unread, "C", "B")
	tab.Expect("document.title", "(2) A · ToDo & Co")
	tab.Back()
	tab.ExpectTexts(unread, "C", "B")
	tab.Press("Control+k")
	tab.Type("mark\r")
	tab.ExpectGone(unread)
	tab.ExpectGone(Menu("/inbox") + " .count")
}

func TestARemovedMembersPagesClearAtOnce(t *testing.T) {
	t.Parallel()
	site := NewSite(t)
	list := site.share(0, "Secret list", site.Member.ID)
	id := site.AddTask(site.Admin, "Secret task", domain.TaskInput{domain.FieldList: strconv.FormatInt(list, 10)})
	site.comment(site.Admin, id, "Secret word for @member")
	reading := site.Open(site.Member, route.List.Path(list))
	reading.Type("j \r")
	reading.Fill(CommentField, "Draft")
	other := reading.NewTab("/tasks")
	other.Type("j")
	other.ExpectCursor("Secret task")

	site.share(list, "Secret list")
	reading.ExpectText("#list", "no longer shared with you")
	reading.ExpectTexts(PaneTitle, "This task is gone")
	for _, tab := range []*Tab{reading, other} {
		tab.Expect(`(document.title + document.body.innerText).match(/Secret.*/g)`, nil)
	}
}
