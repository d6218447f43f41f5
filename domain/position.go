package domain

import (
	"strconv"
	"time"
)

// ManualPosition places a task in its section's manual order. The highest comes first, and among equals the highest id.
// Zero stands for the [PositionAt] the task's creation, so a new task is at the top without anyone placing it.
type ManualPosition int64

const (
	// microsecond leaves room for ten moves in a row into the smallest gap between two tasks.
	microsecond ManualPosition = 1024
	// wideGap is left beside a task that is put at the top or at the bottom.
	wideGap ManualPosition = 1 << 30
	// narrowGap is the least that renumbering leaves between two tasks.
	narrowGap ManualPosition = 256
)

// The bounds keep the distance between any two positions within an int64. The database has the same.
var (
	earliestPlaced = time.Date(1900, 1, 1, 0, 0, 0, 0, time.UTC).UnixMicro()
	latestPlaced   = time.Date(2150, 1, 1, 0, 0, 0, 0, time.UTC).UnixMicro()
)

// PositionAt is the position of a task that was created then and has not been moved.
func PositionAt(created time.Time) ManualPosition {
	return ManualPosition(min(max(created.UnixMicro(), earliestPlaced), latestPlaced)) * microsecond
}

// PositionOfRank places the tasks of an import that is made now: rank 0 first, and all above the tasks made before.
func PositionOfRank(now time.Time, rank int) ManualPosition {
	return PositionAt(now) - ManualPosition(rank)*microsecond
}

// ParsePosition reads a position from a file. What is not one is zero, so the task stands by its age.
func ParsePosition(text string) ManualPosition {
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil || n < -2.5e18 || n > 6e18 {
		return 0
	}
	return ManualPosition(n)
}

func (p ManualPosition) String() string {
	return optionalID(int64(p))
}

// Gap is the room between two neighbours in the manual order.
type Gap struct {
	Above, Below ManualPosition
}

// GapAtTop is the room above the first task. Where it can, it stays below the tasks that will be created after now.
func GapAtTop(first ManualPosition, count int, now time.Time) Gap {
	step := min(max((PositionAt(now)-first)/ManualPosition(2*(count+1)), microsecond), wideGap)
	return Gap{first + step*ManualPosition(count+1), first}
}

// GapAtBottom is the room below the last task.
func GapAtBottom(last ManualPosition, count int) Gap {
	return Gap{last, last - wideGap*ManualPosition(count+1)}
}

// Holds reports whether there is room for so many tasks.
func (g Gap) Holds(count int) bool {
	return g.Above-g.Below > ManualPosition(count)
}

// Roomy reports whether so many tasks would also leave room for further moves between them.
func (g Gap) Roomy(count int) bool {
	return (g.Above-g.Below)/ManualPosition(count+1) >= narrowGap
}

// Spread returns, from the top down, the positions of so many tasks at even distances.
func (g Gap) Spread(count int) []ManualPosition {
	positions, step := make([]ManualPosition, count), (g.Above-g.Below)/ManualPosition(count+1)
	for i := range positions {
		positions[i] = g.Above - step*ManualPosition(i+1)
	}
	return positions
}
