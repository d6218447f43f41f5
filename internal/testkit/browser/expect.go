package browser

// shown is an expression for the elements that match and can be seen.
func shown(selector string) string {
	return `[...document.querySelectorAll(` + literal(selector) + `)].filter((e) => e.checkVisibility({ visibilityProperty: true }))`
}

// ExpectTexts waits until the visible elements that match have exactly these texts: with none, until there is none.
func (tab *Tab) ExpectTexts(selector string, texts ...string) {
	tab.t.Helper()
	tab.expect(selector, shown(selector)+`.map((e) => e.textContent.trim())`, append([]string{}, texts...))
}

// ExpectText waits until a visible element that matches contains the text.
func (tab *Tab) ExpectText(selector, text string) {
	tab.t.Helper()
	tab.expect(selector+" says "+text, shown(selector)+`.some((e) => e.textContent.includes(`+literal(text)+`))`, true)
}

// ExpectVisible waits until an element that matches can be seen.
func (tab *Tab) ExpectVisible(selector string) {
	tab.t.Helper()
	tab.expect(selector+" is visible", shown(selector)+".length > 0", true)
}

// ExpectGone waits until no element that matches can be seen.
func (tab *Tab) ExpectGone(selector string) {
	tab.t.Helper()
	tab.ExpectTexts(selector)
}

// ExpectValue waits until a field holds the value.
func (tab *Tab) ExpectValue(selector, value string) {
	tab.t.Helper()
	tab.expect(selector, `document.querySelector(`+literal(selector)+`)?.value`, value)
}

// ExpectFocus waits until the focused element matches.
func (tab *Tab) ExpectFocus(selector string) {
	tab.t.Helper()
	tab.expect("the focus", `document.activeElement.matches(`+literal(selector)+`) ? `+literal(selector)+
		` : document.activeElement.outerHTML.slice(0, 200)`, selector)
}

// ExpectPath waits until the address has this path and query.
func (tab *Tab) ExpectPath(path string) {
	tab.t.Helper()
	tab.Expect("location.pathname + location.search", path)
}
