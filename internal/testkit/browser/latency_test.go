package browser

import (
	"fmt"
	"slices"
	"testing"
	"time"
)

// watchKey resolves, in the first frame after the next key, to the milliseconds since that key and to
// whether the page already shows its answer. Frame callbacks run just before the frame is painted.
const watchKey = `(window.keyAnswer = new Promise((resolve) => addEventListener("keydown", (key) => {
	const before = document.querySelector("[data-ui-cursor]");
	requestAnimationFrame(() => resolve({
		shown: document.querySelector("[data-ui-cursor]") !== before && (key.key !== "x" || before.hasAttribute("data-ui-leaving")),
		ms: performance.now() - key.timeStamp,
	}));
}, { capture: true, once: true }))) && true`

// BenchmarkKeyToFrame measures moving and completing on a full page, with 100 ms added to every request.
// It fails unless the very first frame after the key shows the answer.
func BenchmarkKeyToFrame(b *testing.B) {
	for name, key := range map[string]string{"move": "j", "complete": "x"} {
		b.Run(name, func(b *testing.B) {
			site := NewSite(b)
			for i := range 100 {
				site.AddTask(site.Member, fmt.Sprint("Task ", i))
			}
			tab := site.Open(site.Member, "/tasks")
			site.Proxy.Delay(100 * time.Millisecond)
			tab.Press("j")
			var times []float64
			for b.Loop() {
				Eval[bool](tab, watchKey)
				tab.Press(key)
				answer := Eval[struct {
					Shown bool    `json:"shown"`
					MS    float64 `json:"ms"`
				}](tab, "keyAnswer")
				if !answer.Shown {
					b.Fatal("the first frame after the key does not show its answer")
				}
				times = append(times, answer.MS)
				tab.WaitUntilIdle()
				if key == "j" {
					tab.Press("k")
				}
			}
			slices.Sort(times)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(times[len(times)/2], "median-ms")
			b.ReportMetric(times[len(times)-1], "max-ms")
		})
	}
}
