package browser

import (
	"fmt"
	"strings"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp/kb"
)

var modifiers = map[string]int64{"Alt": 1, "Control": 2, "Meta": 4, "Shift": 8}

var namedKeys = map[string]rune{"Enter": '\r', "Space": ' '}

func init() {
	for char, key := range kb.Keys {
		if len(key.Key) > 1 && key.Key == key.Code && key.Key != "Enter" {
			namedKeys[key.Key] = char
		}
	}
}

// Press presses keys in turn. Each is a character or a name such as Enter, Space or ArrowDown,
// after any modifiers: "Control+k".
func (tab *Tab) Press(keys ...string) {
	tab.t.Helper()
	for _, key := range keys {
		tab.Send(Key(key))
	}
}

// Type presses the key of each character.
func (tab *Tab) Type(text string) {
	tab.t.Helper()
	for _, char := range text {
		tab.Press(string(char))
	}
}

// Key describes a key as a US keyboard sends it, for a test to alter and [Tab.Send].
func Key(name string) input.DispatchKeyEventParams {
	event := input.DispatchKeyEventParams{Type: "keyDown"}
	for prefix, rest, found := strings.Cut(name, "+"); found && modifiers[prefix] != 0; prefix, rest, found = strings.Cut(name, "+") {
		event.Modifiers |= modifiers[prefix]
		name = rest
	}
	char, named := namedKeys[name]
	if !named {
		chars := []rune(name)
		if len(chars) != 1 {
			panic("browser: no key is named " + name)
		}
		char = chars[0]
	}
	event.Key, event.Text = name, name
	if key := kb.Keys[char]; key != nil {
		event.Key, event.Code, event.Text, event.WindowsVirtualKeyCode = key.Key, key.Code, key.Text, key.Windows
		if key.Shift {
			event.Modifiers |= modifiers["Shift"]
		}
	}
	if event.Modifiers&^modifiers["Shift"] != 0 {
		event.Text = ""
	}
	return event
}

// Send presses and releases one key.
func (tab *Tab) Send(key input.DispatchKeyEventParams) {
	tab.t.Helper()
	call(tab, input.DispatchKeyEvent, key)
	key.Type, key.Text = "keyUp", ""
	call(tab, input.DispatchKeyEvent, key)
}

// Compose shows text that an input method has not yet committed.
func (tab *Tab) Compose(text string) {
	tab.t.Helper()
	end := int64(len([]rune(text)))
	call(tab, input.ImeSetComposition, input.ImeSetCompositionParams{Text: text, SelectionStart: end, SelectionEnd: end})
}

// Insert puts text in the focused field at once, as an input method does when it commits.
func (tab *Tab) Insert(text string) {
	tab.t.Helper()
	call(tab, input.InsertText, input.InsertTextParams{Text: text})
}

// Fill clicks a field and replaces its text.
func (tab *Tab) Fill(selector, text string) {
	tab.t.Helper()
	tab.Click(selector)
	tab.Press("Control+a")
	tab.Insert(text)
}

// Click waits until the mouse can reach the first element that matches, and clicks it.
func (tab *Tab) Click(selector string) {
	tab.t.Helper()
	tab.click(tab.Hover(selector), 1)
}

// DoubleClick clicks twice without moving the mouse.
func (tab *Tab) DoubleClick(selector string) {
	tab.t.Helper()
	at := tab.Hover(selector)
	tab.click(at, 1)
	tab.click(at, 2)
}

// ShiftClick clicks with Shift held.
func (tab *Tab) ShiftClick(selector string) {
	tab.t.Helper()
	at := tab.Hover(selector)
	for _, kind := range []input.DispatchMouseEventType{"mousePressed", "mouseReleased"} {
		call(tab, input.DispatchMouseEvent, input.DispatchMouseEventParams{Type: kind, X: at.X, Y: at.Y, Button: "left", ClickCount: 1, Modifiers: 8})
	}
}

func (tab *Tab) click(at Point, count int64) {
	tab.t.Helper()
	for _, kind := range []input.DispatchMouseEventType{"mousePressed", "mouseReleased"} {
		call(tab, input.DispatchMouseEvent, input.DispatchMouseEventParams{Type: kind, X: at.X, Y: at.Y, Button: "left", ClickCount: count})
	}
}

// Point is a place in the window.
type Point struct {
	X float64 `json:"x"`
	Y float64 `json:"y"`
}

// still is true when nothing moves but the progress line, which is a transition.
const still = `document.getAnimations().every((a) => a.playState !== "running" || a instanceof CSSTransition)`

type location struct {
	Point
	// Reached is set if the element is still, and nothing covers its middle.
	Reached bool `json:"reached"`
}

// locate is an expression that brings an element into sight, and gives its [location].
func locate(selector string) string {
	return `(() => {
		const element = document.querySelector(` + literal(selector) + `);
		element.scrollIntoView({ block: "nearest" });
		const box = element.getBoundingClientRect(), x = box.x + box.width / 2, y = box.y + box.height / 2;
		return { x, y, reached: document.readyState === "complete" && ` + still + ` && element.contains(document.elementFromPoint(x, y)) };
	})()`
}

// Hover moves the mouse to the middle of an element, and follows it if that makes it move.
func (tab *Tab) Hover(selector string) (at Point) {
	tab.t.Helper()
	tab.await(func() error {
		before, err := evaluate[location](tab, locate(selector))
		if err != nil {
			return fmt.Errorf("nothing matches %s: %w", selector, err)
		}
		at = before.Point
		call(tab, input.DispatchMouseEvent, input.DispatchMouseEventParams{Type: "mouseMoved", X: at.X, Y: at.Y})
		if after, _ := evaluate[location](tab, locate(selector)); !after.Reached || after.Point != at {
			return fmt.Errorf("the mouse cannot reach %s", selector)
		}
		return nil
	})
	return at
}
