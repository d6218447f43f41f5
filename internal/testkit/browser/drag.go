package browser

import (
	"fmt"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
)

// Drag is a press that has not been released, of the mouse or of a finger.
type Drag struct {
	tab   *Tab
	touch bool
	at    Point
}

// Touch gives the tab a touch screen.
func Touch(tab *Tab) {
	call(tab, emulation.SetTouchEmulationEnabled, emulation.SetTouchEmulationEnabledParams{Enabled: true})
}

// Grab presses the mouse on an element, and moves it far enough to begin a drag.
func (tab *Tab) Grab(selector string) *Drag {
	tab.t.Helper()
	d := &Drag{tab: tab, at: tab.Hover(selector)}
	d.send("mousePressed", "")
	d.To(Point{d.at.X, d.at.Y + 10})
	tab.ExpectVisible(".dragged")
	return d
}

// Finger puts a finger on an element.
func (tab *Tab) Finger(selector string) *Drag {
	tab.t.Helper()
	tab.ExpectVisible(selector)
	d := &Drag{tab: tab, touch: true, at: tab.Within(selector, 0.3, 0.5)}
	d.send("", "touchStart")
	return d
}

// Tap touches the middle of an element, once nothing covers it.
func (tab *Tab) Tap(selector string) {
	tab.t.Helper()
	d := &Drag{tab: tab, touch: true}
	tab.await(func() error {
		found, err := evaluate[location](tab, locate(selector))
		if d.at = found.Point; err != nil || !found.Reached {
			return fmt.Errorf("a finger cannot reach %s", selector)
		}
		return nil
	})
	d.send("", "touchStart")
	d.Drop()
}

// Within is a point in an element, at those fractions of its width and height.
func (tab *Tab) Within(selector string, x, y float64) Point {
	tab.t.Helper()
	return Eval[Point](tab, fmt.Sprintf(`{
		const box = document.querySelector(%s).getBoundingClientRect();
		({ x: box.x + box.width * %g, y: box.y + box.height * %g })
	}`, literal(selector), x, y))
}

// To moves to a point in a few steps.
func (d *Drag) To(to Point) *Drag {
	d.tab.t.Helper()
	for left := 4.0; left > 0; left-- {
		d.at = Point{d.at.X + (to.X-d.at.X)/left, d.at.Y + (to.Y-d.at.Y)/left}
		d.send("mouseMoved", "touchMove")
	}
	return d
}

// By moves so many pixels across and down.
func (d *Drag) By(x, y float64) *Drag {
	d.tab.t.Helper()
	return d.To(Point{d.at.X + x, d.at.Y + y})
}

// Drop ends the press.
func (d *Drag) Drop() {
	d.tab.t.Helper()
	d.send("mouseReleased", "touchEnd")
}

func (d *Drag) send(mouse input.DispatchMouseEventType, touch input.DispatchTouchEventType) {
	d.tab.t.Helper()
	if !d.touch {
		call(d.tab, input.DispatchMouseEvent, input.DispatchMouseEventParams{Type: mouse, X: d.at.X, Y: d.at.Y, Button: "left", ClickCount: 1})
		return
	}
	points := []*input.TouchPoint{}
	if touch != "touchEnd" {
		points = append(points, &input.TouchPoint{X: d.at.X, Y: d.at.Y})
	}
	call(d.tab, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: touch, TouchPoints: points})
}
