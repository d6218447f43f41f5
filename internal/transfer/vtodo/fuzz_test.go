package vtodo_test

import (
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/transfer/vtodo"
)

// FuzzParse checks that whatever is accepted from an app can be served to it again.
func FuzzParse(f *testing.F) {
	for _, inner := range []string{
		"SUMMARY:Call\\, then write\r\nDUE;VALUE=DATE:20270312\r\nRRULE:FREQ=WEEKLY;BYDAY=MO,FR\r\nCATEGORIES:a,b\r\nPRIORITY:5\r\n",
		"SUMMARY:Pay\r\nDUE;TZID=Europe/Paris:20270312T090000\r\nX-COLOUR;A=\"b;c\":red\r\nRELATED-TO:p\r\n" +
			"BEGIN:VALARM\r\nACTION:DISPLAY\r\nTRIGGER;RELATED=END:-PT15M\r\nEND:VALARM\r\n",
	} {
		f.Add("BEGIN:VCALENDAR\r\nVERSION:2.0\r\nBEGIN:VTODO\r\nUID:a\r\n" + inner + "END:VTODO\r\nEND:VCALENDAR\r\n")
	}
	f.Fuzz(func(t *testing.T, text string) {
		todo, err := vtodo.Parse(text, time.UTC)
		if err != nil {
			return
		}
		item := &domain.CalendarItem{UID: todo.UID, Task: &domain.Task{CreatedAt: now, UpdatedAt: now, TaskState: todo.TaskState}}
		if item.Kept, err = (vtodo.Edit{Todo: todo}).MergeKept(nil); err != nil {
			return
		}
		served := vtodo.Of(item, time.UTC).String()
		if again, err := vtodo.Parse(served, time.UTC); err != nil || again.UID != todo.UID {
			t.Fatalf("%v in:\n%s", err, served)
		}
	})
}
