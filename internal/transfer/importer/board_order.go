package importer

import (
	"slices"
	"time"

	"todolist/domain"
)

// cardOrder ranks tasks by their positions in another program, where the lowest comes first.
// All are added before the first is asked for.
type cardOrder struct {
	tasks []orderedTask
	ranks map[string]int
}

type orderedTask struct {
	id string
	// place is the position of its swimlane, then its own.
	place [2]float64
}

func (o *cardOrder) add(id string, lane, position float64) {
	o.tasks = append(o.tasks, orderedTask{id, [2]float64{lane, position}})
}

// position keeps equals in the order in which they were added.
func (o *cardOrder) position(now time.Time, id string) domain.ManualPosition {
	if o.ranks == nil {
		slices.SortStableFunc(o.tasks, func(a, b orderedTask) int { return slices.Compare(a.place[:], b.place[:]) })
		o.ranks = make(map[string]int, len(o.tasks))
		for rank, task := range o.tasks {
			o.ranks[task.id] = rank
		}
		o.tasks = nil
	}
	return domain.PositionOfRank(now, o.ranks[id])
}
