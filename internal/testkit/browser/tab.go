package browser

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"todolist/internal/testkit/apptest"
)

// patience bounds every wait. It is long because it only matters when a test is about to fail.
const patience = 20 * time.Second

// Tab is one page in a browser.
type Tab struct {
	t        testing.TB
	site     *Site
	ctx      context.Context
	options  []Option
	scripted bool
	// audited is set once a screen of this tab has been audited.
	audited bool
	console console
}

func call[P, R any](tab *Tab, command cdp.Command[P, R], params P) R {
	tab.t.Helper()
	ctx, cancel := context.WithTimeout(tab.ctx, patience)
	defer cancel()
	result, err := chromedp.Call(ctx, command, params)
	if err != nil {
		tab.t.Fatalf("%s: %v", command.Method, err)
	}
	return result
}

func evaluate[V any](tab *Tab, expression string) (V, error) {
	ctx, cancel := context.WithTimeout(tab.ctx, patience)
	defer cancel()
	return chromedp.Run(ctx, chromedp.Evaluate[V](expression, chromedp.EvalAwaitPromise))
}

// Eval returns the value of a JavaScript expression, once it has one if it is a promise.
func Eval[V any](tab *Tab, expression string) V {
	tab.t.Helper()
	return apptest.Must(evaluate[V](tab, expression))(tab.t)
}

// literal writes a value as JavaScript.
func literal(value any) string {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // Tests pass only plain values.
	return strings.TrimSpace(text.String())
}

// Expect waits until a JavaScript expression has the value, and ends the test if it never does.
func (tab *Tab) Expect(expression string, want any) {
	tab.t.Helper()
	tab.expect(expression, expression, want)
}

func (tab *Tab) expect(what, expression string, want any) {
	tab.t.Helper()
	tab.await(func() error {
		got, err := evaluate[string](tab, "JSON.stringify(("+expression+") ?? null)")
		if err == nil && got != literal(want) {
			err = fmt.Errorf("%s: got %s, want %s", what, got, literal(want))
		}
		return err
	})
}

// await tries until there is no error: a page that is loading cannot be read at all.
func (tab *Tab) await(try func() error) {
	tab.t.Helper()
	deadline := time.Now().Add(patience)
	for pause := 2 * time.Millisecond; ; pause = min(2*pause, 50*time.Millisecond) {
		err := try()
		if err == nil {
			return
		}
		if time.Now().After(deadline) {
			screen, _ := evaluate[string](tab, `location.href + "\n" + document.body.innerText.replace(/\s*\n\s*/g, " | ").slice(0, 1000)`)
			tab.t.Fatalf("%v\nat %s", err, screen)
		}
		time.Sleep(pause)
	}
}

// WaitUntilIdle waits until the page has loaded, has had all its answers, and is live if it can be.
// Call it before expecting that something has not happened.
func (tab *Tab) WaitUntilIdle() {
	tab.t.Helper()
	tab.expect("the page has settled", fmt.Sprintf(`document.readyState === "complete" && !window.replaced &&
		(!%t || !document.body.dataset.stream || document.body.matches("[data-ui-live]:not([data-ui-busy], [data-ui-waiting])"))`, tab.scripted), true)
}

// Loads does something that loads a whole page, and waits for that page.
func (tab *Tab) Loads(act func()) {
	tab.t.Helper()
	Eval[bool](tab, "window.replaced = true")
	act()
	tab.WaitUntilIdle()
}

// StaysLoaded returns a check that no whole page has been loaded since: defer tab.StaysLoaded()().
func (tab *Tab) StaysLoaded() (check func()) {
	tab.t.Helper()
	loadedAt := Eval[float64](tab, "performance.timeOrigin")
	return func() {
		tab.t.Helper()
		if Eval[float64](tab, "performance.timeOrigin") != loadedAt {
			tab.t.Error("the whole page was loaded again")
		}
	}
}

// Go loads a path or a URL of the site, as if it were pasted in the address bar.
func (tab *Tab) Go(address string) {
	tab.t.Helper()
	base := tab.site.Proxy.URL
	tab.Loads(func() { call(tab, page.Navigate, page.NavigateParams{URL: base + strings.TrimPrefix(address, base)}) })
}

// Reload loads the page again.
func (tab *Tab) Reload() {
	tab.t.Helper()
	tab.Loads(func() { call(tab, page.Reload, page.ReloadParams{}) })
}

// Back presses the browser's Back button.
func (tab *Tab) Back() {
	tab.t.Helper()
	tab.traverse(-1)
}

// Forward presses the browser's Forward button.
func (tab *Tab) Forward() {
	tab.t.Helper()
	tab.traverse(1)
}

func (tab *Tab) traverse(by int64) {
	tab.t.Helper()
	history := call(tab, page.GetNavigationHistory, cdp.Empty{})
	entry := history.Entries[history.CurrentIndex+by]
	call(tab, page.NavigateToHistoryEntry, page.NavigateToHistoryEntryParams{EntryID: entry.ID})
	tab.Expect("location.href", entry.URL)
}

// NewTab opens a path in another tab of the same browser.
func (tab *Tab) NewTab(path string) *Tab {
	tab.t.Helper()
	other := tab.site.newTab(tab.ctx, tab.options)
	other.Go(path)
	return other
}

// Screenshot writes what the tab shows to a PNG file.
func (tab *Tab) Screenshot(path string) {
	tab.t.Helper()
	tab.expect("nothing is moving", still, true)
	image := apptest.Must(chromedp.Run(tab.ctx, chromedp.CaptureScreenshot()))(tab.t)
	apptest.Check(tab.t, os.WriteFile(path, image, 0o600)) //nolint:gosec // Whoever runs the test chooses the path.
}
