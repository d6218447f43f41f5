package browser

import (
	_ "embed"
	"os"
	"path/filepath"
	"testing"
)

// axe is axe-core 4.14.1, unchanged.
//
//go:embed testdata/vendor/axe.min.js
var axe string

//go:embed phone.js
var phoneFaults string

var phone = Window(360, 740)

// audit checks the screen in both themes, and then on a phone.
func (tab *Tab) audit(name string) {
	tab.t.Helper()
	for _, fault := range tab.violations(`{ type: "tag", values: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"] }`) {
		tab.t.Errorf("%s, light: %s", name, fault)
	}
	tab.picture(name + " light")
	// A theme changes only colours, so only the rules on colours can tell the two apart.
	tab.Set(Dark)
	for _, fault := range tab.violations(`{ type: "tag", values: ["cat.color"] }, rules: { "color-contrast-enhanced": { enabled: false } }`) {
		tab.t.Errorf("%s, dark: %s", name, fault)
	}
	tab.picture(name + " dark")
	tab.audited = true
	tab.Set(Light, phone)
	tab.auditPhone(name)
	tab.Set(Window(1280, 800))
}

func (tab *Tab) violations(runOnly string) []string {
	tab.t.Helper()
	// The sidebar is a large part of every screen, and is the same on each.
	scope := `{ exclude: "#sidebar" }`
	if !tab.audited {
		scope = "document"
	}
	if !Eval[bool](tab, `"axe" in window`) {
		Eval[any](tab, axe+";0")
	}
	tab.expect("nothing is moving", still, true)
	return Eval[[]string](tab, `axe.run(`+scope+`, { runOnly: `+runOnly+`, resultTypes: ["violations"], preload: false }).then(({ violations }) =>
		violations.flatMap(({ id, nodes }) => nodes.map((node) => id + " at " + node.target + ": " + node.failureSummary)))`)
}

func (tab *Tab) auditPhone(name string) {
	tab.t.Helper()
	tab.Expect("innerWidth", 360)
	for _, fault := range Eval[[]string](tab, phoneFaults) {
		tab.t.Errorf("%s, on a phone: %s", name, fault)
	}
	tab.picture(name + " phone")
}

// picture saves the screen in the folder that TODOLIST_PICTURES names, if it is set.
func (tab *Tab) picture(name string) {
	if folder := os.Getenv("TODOLIST_PICTURES"); folder != "" {
		tab.Screenshot(filepath.Join(folder, name+".png"))
	}
}

func TestTheAuditFindsFaults(t *testing.T) {
	_, tab, _ := board(t)
	Eval[any](tab, `document.querySelector("main").insertAdjacentHTML("beforeend", "<button></button><pre>" + "wide".repeat(99) + "</pre>")`)
	if found := tab.violations(`["wcag2a"]`); len(found) != 1 {
		t.Errorf("axe found %q, want the button with no name", found)
	}
	tab.Set(phone)
	tab.Expect("innerWidth", 360)
	if found := Eval[[]string](tab, phoneFaults); len(found) != 2 {
		t.Errorf("found %q on a phone, want the wide text and the small button", found)
	}
}
