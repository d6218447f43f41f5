// Package browser drives the application in Chromium, with real key and mouse events.
//
// A test makes a [Site] and opens a [Tab] on it. Input returns at once, as it does for a person, and every Expect
// method waits until what it expects is so. A test fails on any console output that it has not declared.
package browser

import (
	"context"
	"os"
	"os/exec"
	"slices"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"

	"todolist/internal/testkit/pgtest"
)

// programSetting names the environment variable that gives the browser, when it is not on the PATH.
const programSetting = "TODOLIST_CHROMIUM"

// shared is the one browser process of a test binary.
var shared struct {
	start sync.Once
	ctx   context.Context
	stop  func()
	err   error
}

// Main runs the tests, then stops the browser and the database.
func Main(m *testing.M) int {
	defer func() {
		if shared.stop != nil {
			shared.stop()
		}
	}()
	return pgtest.Main(m)
}

// The headless shell is the same engine without the browser's windows, and a third cheaper. It cannot install an app.
var (
	wholeBrowsers = []string{"chromium", "chromium-browser", "google-chrome"}
	anyBrowser    = append([]string{"chromium-headless-shell"}, wholeBrowsers...)
)

// findProgram returns the first that is installed. Where there is none it skips the test, or fails it under CI.
func findProgram(t testing.TB, names []string) string {
	t.Helper()
	if testing.Short() {
		t.Skip("-short starts no browser")
	}
	if path := os.Getenv(programSetting); path != "" {
		return path
	}
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	const message = "Chromium is not on the PATH: install it, or set " + programSetting + " to its path"
	if os.Getenv("CI") != "" {
		t.Fatal(message)
	}
	t.Skip(message)
	return ""
}

// chromium starts the browser if need be.
func chromium(t testing.TB) context.Context {
	t.Helper()
	program := findProgram(t, anyBrowser)
	shared.start.Do(func() { shared.ctx, shared.stop, shared.err = launch(program) })
	if shared.err != nil {
		t.Fatalf("starting %s: %v", program, shared.err)
	}
	return shared.ctx
}

func launch(program string, more ...chromedp.ExecAllocatorOption) (ctx context.Context, stop func(), err error) {
	options := slices.Concat(chromedp.DefaultExecAllocatorOptions[:], []chromedp.ExecAllocatorOption{
		chromedp.ExecPath(program),
		// The sandbox cannot start as root.
		chromedp.Flag("no-sandbox", os.Getuid() == 0),
		// These start processes that no test uses, for every window.
		chromedp.Flag("disable-features", "Translate,WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI,SpareRendererForSitePerProcess"),
		// A headless browser otherwise says that it has no mouse.
		chromedp.Flag("blink-settings", "primaryHoverType=2,availableHoverTypes=2,primaryPointerType=4,availablePointerTypes=4"),
	})
	for _, flag := range []string{
		"disable-gpu", "disable-quic", "no-first-run", "disable-background-networking", "disable-component-update",
		"disable-sync", "disable-smooth-scrolling",
	} {
		options = append(options, chromedp.Flag(flag, true))
	}
	allocator, stopAllocator := chromedp.NewExecAllocator(context.Background(), append(options, more...)...)
	ctx, stopBrowser := chromedp.NewContext(allocator)
	return ctx, func() {
		_ = chromedp.Cancel(ctx) // If it will not close, the next call kills it.
		stopBrowser()
		stopAllocator()
	}, chromedp.Do(ctx)
}
