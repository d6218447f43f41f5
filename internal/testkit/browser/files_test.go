package browser

import (
	"encoding/base64"
	"net/http"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/cdproto/dom"
	"github.com/chromedp/cdproto/runtime"

	"todolist/internal/testkit/apptest"
)

const fileNames = "[data-file] > a > bdi"

// bring pastes or drops a file on an element.
func (tab *Tab) bring(event, selector, name, mediaType, content string) {
	tab.t.Helper()
	tab.ExpectVisible(selector)
	Eval[any](tab, `{
		const data = new DataTransfer();
		const bytes = Uint8Array.from(atob(`+literal(base64.StdEncoding.EncodeToString([]byte(content)))+`), (c) => c.charCodeAt(0));
		data.items.add(new File([bytes], `+literal(name)+`, { type: `+literal(mediaType)+` }));
		const init = { clipboardData: data, dataTransfer: data, bubbles: true, cancelable: true };
		const event = `+literal(event)+` === "paste" ? new ClipboardEvent("paste", init) : new DragEvent("drop", init);
		document.querySelector(`+literal(selector)+`).dispatchEvent(event);
	}`)
}

// pick chooses a file in the pane's field, as the system's dialog does.
func (tab *Tab) pick(name, content string) {
	tab.t.Helper()
	path := filepath.Join(tab.t.TempDir(), name)
	apptest.Check(tab.t, os.WriteFile(path, []byte(content), 0o600))
	tab.ExpectVisible("#attach")
	field := call(tab, runtime.Evaluate, runtime.EvaluateParams{Expression: `document.getElementById("attach-files")`})
	call(tab, dom.SetFileInputFiles, dom.SetFileInputFilesParams{Files: []string{path}, ObjectID: field.Result.ObjectID})
}

const loadedWidth = `document.querySelector("#pane-content img, #pane-comments img")?.naturalWidth ?? 0`

func TestAPastedScreenshotShowsInTheNotesAndInTheViewer(t *testing.T) {
	site, tab, ids := board(t, "A")
	site.Attach(site.Admin, ids[0], "first.png", apptest.PNG(20, 20))
	tab.Go(taskPath(ids[0]))
	defer tab.StaysLoaded()()
	tab.Click(".invitation")
	tab.bring("paste", editorField, "image.png", "image/png", apptest.PNG(300, 200))
	tab.ExpectText(fileNames, "image-")
	tab.Press("Control+Enter")
	tab.Expect(loadedWidth, 300)

	tab.Click("#pane-content img")
	tab.ExpectText("#viewer h2", "image-")
	tab.Press("ArrowRight")
	tab.ExpectTexts("#viewer h2", "first.png")
	tab.Press("Escape")
	tab.ExpectGone("#viewer")
	tab.ExpectVisible(Pane)

	tab.Click("#file-1 .danger")
	tab.ExpectGone("#file-1")
	tab.Click(UndoButton)
	tab.ExpectVisible("#file-1")
}

func TestAnUploadIsCancelledOrTriedAgainAndArrivesOnce(t *testing.T) {
	site, tab, ids := board(t, "A", "B")
	tab.Go(taskPath(ids[0]))
	tab.Provokes(Outage)
	tab.Fill(CommentField, "See")
	site.Proxy.Hold()
	tab.bring("drop", CommentField, "a (1).txt", "text/plain", "Cancelled")
	tab.ExpectValue(CommentField, "See\n[](attachment:a%20%281%29.txt)\n")
	tab.ExpectVisible("#uploads progress")
	site.Proxy.AwaitHeld()
	tab.Click("[data-upload=cancel]")
	tab.ExpectValue(CommentField, "See\n")

	site.Proxy.Cut()
	tab.bring("drop", Title(ids[1]), "b.txt", "text/plain", "Sent twice")
	tab.ExpectText("#uploads .failed", "could not be sent")
	site.Proxy.LoseAnswers()
	tab.Click("[data-upload=retry]")
	tab.ExpectTexts(Row(ids[1])+" .clip", "1")
	tab.ExpectVisible("#uploads .failed")
	site.Proxy.Resume()
	tab.Click("[data-upload=retry]")
	tab.ExpectGone("#uploads")
	tab.Click(Title(ids[1]))
	tab.ExpectTexts(fileNames, "b.txt")
}

func TestARefusedUploadSaysWhy(t *testing.T) {
	_, tab, ids := board(t, "A")
	tab.Provokes(http.StatusUnprocessableEntity)
	tab.Go(taskPath(ids[0]))
	tab.pick("a.gif", "GIF89a\x10\x27\x10\x27\x00\x00\x00")
	tab.ExpectText("#uploads .failed", "50 million pixels")
}

func TestAPicturePastedInANewTaskIsSentOnceItIsCreated(t *testing.T) {
	_, tab, _ := board(t, "A")
	tab.Go("/tasks/create")
	tab.Fill(TitleField, "New")
	tab.bring("paste", ContentField, "image.png", "image/png", apptest.PNG(300, 200))
	tab.ExpectText("#uploads", "once the task is created")
	tab.Click(Submit)
	tab.Click(Title(2))
	tab.Expect(loadedWidth, 300)
}

func TestAFileIsPickedWithOrWithoutScript(t *testing.T) {
	withAndWithoutScript(t, func(t *testing.T, options ...Option) {
		site := NewSite(t)
		tab := site.Open(site.Member, taskPath(site.AddTask(site.Member, "A")), options...)
		if tab.pick("é.txt", "Text"); len(options) > 0 {
			tab.Loads(func() { tab.Click("#attach button") })
		}
		tab.ExpectTexts(fileNames, "é.txt")
	})
}
