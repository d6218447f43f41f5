package browser

import (
	"os"
	"path/filepath"
	"testing"

	"todolist/internal/app/demo"
	"todolist/internal/testkit/apptest"
)

// TestScreenshot makes the pictures of the README and the user guide, for task screenshot.
func TestScreenshot(t *testing.T) {
	folder := os.Getenv("TODOLIST_SCREENSHOT")
	if folder == "" {
		t.Skip("run task screenshot")
	}
	site := NewEmptySite(t)
	apptest.Check(t, demo.Seed(t.Context(), site.Store, site.Hasher, site.Clock.Now()))
	tab := site.Open(nil, "/tasks", Window(1360, 820))
	take := func(name string) {
		tab.WaitUntilIdle()
		tab.Screenshot(filepath.Join(folder, name+".png"))
	}
	tab.SignIn("admin", demo.Password)
	tab.Press("j", "Enter")
	tab.ExpectVisible("#pane-comments")
	tab.Hover(Heading)
	take("list")

	tab.Go("/lists/2?layout=board")
	tab.Hover(Heading)
	take("board")

	tab.Go("/tasks?layout=month")
	tab.Hover(Heading)
	take("month")

	tab.Set(Window(390, 820), Touch)
	tab.Go("/tasks?layout=list")
	take("phone")
}
