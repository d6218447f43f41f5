package views

import (
	"testing"
	"time"

	"todolist/domain"
)

func TestEveryControlOfTheFormBelongsToAField(t *testing.T) {
	state := &domain.TaskState{}
	for name := range TaskValues(state, time.UTC) {
		if _, known := state.Input()[fieldOf(name)]; !known {
			t.Errorf("%s belongs to no field: add it to fieldOfControl", name)
		}
	}
	for name, want := range map[string]domain.Field{"task[due_time]": "due", "task[start_day]": "start_day", "base[due]": ""} {
		if got := fieldOf(name); got != want {
			t.Errorf("%s belongs to %q, want %q", name, got, want)
		}
	}
}
