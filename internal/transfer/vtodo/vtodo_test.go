package vtodo_test

import (
	"flag"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/emersion/go-ical"
	"pgregory.net/rapid"

	"todolist/domain"
	"todolist/internal/transfer/vtodo"
)

// TestMain makes every run check the same cases, unless -rapid.seed asks for others.
func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	os.Exit(m.Run())
}

var now = time.Date(2027, time.March, 10, 9, 0, 0, 0, time.UTC)

func drawTask(t *rapid.T, zone *time.Location) *domain.CalendarItem {
	text := rapid.StringOf(rapid.RuneFrom([]rune("aé😀,;:\\\"n \n<&")))
	day := domain.DateOf(now).AddDays(rapid.IntRange(0, 400).Draw(t, "day"))
	task := &domain.Task{CreatedAt: now, UpdatedAt: now, TaskState: domain.TaskState{
		Title: domain.CleanLine("a" + text.Draw(t, "title")), Content: domain.CleanText(text.Draw(t, "notes")),
		Priority: domain.Priority(rapid.IntRange(0, 3).Draw(t, "priority")),
		Position: domain.ManualPosition(rapid.Int64Range(-2e18, 5e18).Filter(func(n int64) bool { return n != 0 }).Draw(t, "position")),
		Labels:   rapid.SampledFrom([][]string{nil, {"a;b"}, {"café", "x y"}}).Draw(t, "labels"),
		Due: rapid.SampledFrom([]domain.Due{
			{}, domain.DueOn(day), domain.DueAt(day.At(time.Duration(rapid.IntRange(0, 47).Draw(t, "time"))*30*time.Minute, zone)),
		}).Draw(t, "due"),
	}}
	task.SetDone(rapid.Bool().Draw(t, "done"), now)
	if ahead := rapid.IntRange(0, 3).Draw(t, "start"); ahead > 0 {
		task.Start = day.AddDays(-ahead)
	}
	if !task.Due.IsZero() {
		task.Reminder = domain.Reminder(rapid.SampledFrom([]string{"", "0", "15", "600", strconv.Itoa(28 * 24 * 60)}).Draw(t, "reminder"))
		task.Repeat = domain.Repeat{Rule: rapid.SampledFrom([]string{"", "FREQ=DAILY", "FREQ=WEEKLY;BYDAY=MO,FR;COUNT=3"}).Draw(t, "rule")}.Anchored(task.Due, zone)
	}
	return &domain.CalendarItem{Task: task, UID: "a@b", ParentUID: rapid.SampledFrom([]string{"", "p,1"}).Draw(t, "parent")}
}

func drawZone(t *rapid.T) *time.Location {
	return domain.Zone(rapid.SampledFrom([]string{"UTC", "Europe/Paris", "America/Los_Angeles", "Pacific/Auckland"}).Draw(t, "zone"))
}

func TestATaskIsReadBackFromItsToDoWhateverWasKeptBefore(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		zone := drawZone(t)
		item := drawTask(t, zone)
		if rapid.Bool().Draw(t, "kept") {
			item.Kept, _ = vtodo.Edit{Todo: vtodo.Of(drawTask(t, zone), zone)}.MergeKept(nil)
		}
		text := vtodo.Of(item, zone).String()
		got, err := vtodo.Parse(text, zone)
		if err != nil || got.UID != item.UID || got.ParentUID != item.ParentUID {
			t.Fatalf("%v in:\n%s", err, text)
		}
		got.Repeat.Anchor = item.Repeat.Anchor
		if change := domain.Diff(0, &item.TaskState, &got.TaskState); len(change.Fields) > 0 {
			t.Fatalf("%+v from:\n%s", change, text)
		}
		edit := vtodo.Edit{Todo: got, Seen: vtodo.ParseFingerprints(got.Base())}
		for _, field := range vtodo.Fields {
			if edit.Changed(field) {
				t.Fatalf("its %s seems changed in:\n%s", field, text)
			}
		}
		calendar, err := ical.NewDecoder(strings.NewReader(text)).Decode()
		if err == nil {
			err = ical.NewEncoder(&strings.Builder{}).Encode(calendar)
		}
		for line := range strings.SplitSeq(text, "\r\n") {
			if err != nil || len(line) > 75 || !utf8.ValidString(line) {
				t.Fatalf("%v at %q in:\n%s", err, line, text)
			}
		}
	})
}

func TestADamagedToDoIsRefusedOrCanBeServedAgain(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		zone := drawZone(t)
		item := drawTask(t, zone)
		sound := vtodo.Of(item, zone).String()
		for range 20 {
			damaged := []byte(sound)
			damaged[int(rapid.Uint16().Draw(t, "place"))*7919%len(damaged)] = rapid.SampledFrom([]byte("\x00\x01\xff09\";:,=\\ \r\nZ")).Draw(t, "byte")
			todo, err := vtodo.Parse(string(damaged), zone)
			if err != nil {
				continue
			}
			if item.Kept, err = (vtodo.Edit{Todo: todo}).MergeKept(nil); err == nil {
				_, err = vtodo.Parse(vtodo.Of(item, zone).String(), zone)
			}
			if err != nil {
				t.Fatalf("%v from:\n%s", err, damaged)
			}
		}
	})
}
