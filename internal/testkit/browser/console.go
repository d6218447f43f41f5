package browser

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/chromedp/chromedp"
)

// Outage declares, to [Tab.Provokes], requests that get no answer from the server.
const Outage = 0

// console is what a tab has printed.
type console struct {
	mu       sync.Mutex
	messages []chromedp.ConsoleMessage
	provoked []string
}

// Provokes declares the statuses that the test brings about, for which Chromium itself prints a line.
// It excuses nothing that a script prints.
func (tab *Tab) Provokes(statuses ...int) {
	for _, status := range statuses {
		if status == Outage {
			tab.console.provoked = append(tab.console.provoked, "net::ERR_", "status of 502")
		} else {
			tab.console.provoked = append(tab.console.provoked, "status of "+strconv.Itoa(status))
		}
	}
}

func (tab *Tab) watchConsole() {
	c, messages := &tab.console, chromedp.Console(tab.ctx)
	go func() {
		for message, err := range messages {
			if err != nil {
				return
			}
			c.mu.Lock()
			c.messages = append(c.messages, message)
			c.mu.Unlock()
		}
	}()
	tab.t.Cleanup(func() {
		_, _ = evaluate[any](tab, "0") // Its answer comes after every message printed so far.
		c.mu.Lock()
		defer c.mu.Unlock()
		for _, m := range c.messages {
			if m.Source != "network" || !slices.ContainsFunc(c.provoked, func(s string) bool { return strings.Contains(m.Text, s) }) {
				tab.t.Errorf("the console says %s (%s)", m, m.URL)
			}
		}
	})
}
