package browser

import (
	"os"
	"testing"

	"todolist/internal/app/demo"
	"todolist/internal/testkit/apptest"
)

// TestScreenshot makes the README's picture, for task screenshot.
func TestScreenshot(t *testing.T) {
	file := os.Getenv("TODOLIST_SCREENSHOT")
	if file == "" {
		t.Skip("run task screenshot")
	}
	site := NewEmptySite(t)
	apptest.Check(t, demo.Seed(t.Context(), site.Store, site.Hasher, site.Clock.Now()))
	tab := site.Open(nil, "/tasks", Window(1360, 820))
	tab.SignIn("admin", demo.Password)
	tab.Press("j", "Enter")
	tab.ExpectVisible("#pane-comments")
	tab.Hover(Heading)
	tab.WaitUntilIdle()
	tab.Screenshot(file)
}
