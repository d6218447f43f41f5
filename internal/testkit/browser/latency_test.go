package browser

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"todolist/domain"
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

// BenchmarkKeyToFrame measures moving and completing with 1,000 rows loaded, with 100 ms added to every request.
// It fails unless the very first frame after the key shows the answer.
func BenchmarkKeyToFrame(b *testing.B) {
	for name, key := range map[string]string{"move": "j", "complete": "x"} {
		b.Run(name, func(b *testing.B) {
			tab := thousandRows(b, "/tasks")
			tab.Press("j")
			var times []float64
			for b.Loop() {
				Eval[bool](tab, watchKey)
				tab.Press(key)
				times = append(times, answerTime(b, tab))
				tab.WaitUntilIdle()
				if key == "j" {
					tab.Press("k")
				}
			}
			reportTimes(b, times)
		})
	}
}

// watchDrop is watchKey for the release of the mouse, whose answer is another first row.
const watchDrop = `(window.keyAnswer = new Promise((resolve) => addEventListener("pointerup", (drop) => {
	const before = document.querySelector("#list .task");
	requestAnimationFrame(() => resolve({ shown: document.querySelector("#list .task") !== before, ms: performance.now() - drop.timeStamp }));
}, { capture: true, once: true }))) && true`

// BenchmarkDropToFrame is BenchmarkKeyToFrame for dropping the first row below the second.
func BenchmarkDropToFrame(b *testing.B) {
	tab := thousandRows(b, "/lists/1")
	var times []float64
	for b.Loop() {
		drag := tab.Grab("#list .task .title").To(tab.Within("#list .task:nth-child(2) .title", 0.5, 0.8))
		Eval[bool](tab, watchDrop)
		drag.Drop()
		times = append(times, answerTime(b, tab))
		tab.WaitUntilIdle()
	}
	reportTimes(b, times)
}

func thousandRows(b *testing.B, path string) *Tab {
	site := NewSite(b)
	site.Exec("INSERT INTO tasks (owner_id, title, created_at) SELECT $1, 'Task ' || n, now() - n * interval '1 s' FROM generate_series(1, 1200) n", site.Member.ID)
	tab := site.Open(site.Member, fmt.Sprint(path, "?more=", domain.MaxExtraPages))
	tab.Expect(`document.querySelectorAll("#list .task").length >= 1000`, true)
	site.Proxy.Delay(100 * time.Millisecond)
	return tab
}

func answerTime(b *testing.B, tab *Tab) float64 {
	answer := Eval[struct {
		Shown bool    `json:"shown"`
		MS    float64 `json:"ms"`
	}](tab, "keyAnswer")
	if !answer.Shown {
		b.Fatal("the first frame does not show the answer")
	}
	return answer.MS
}

func reportTimes(b *testing.B, times []float64) {
	slices.Sort(times)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(times[len(times)/2], "median-ms")
	b.ReportMetric(times[len(times)-1], "max-ms")
}
