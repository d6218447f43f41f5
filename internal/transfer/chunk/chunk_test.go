package chunk_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"todolist/internal/transfer/chunk"
)

func TestRunsHoldEveryValueAndAreAsLongAsTheLimitAllows(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const limit = 10
		values := rapid.SliceOf(rapid.IntRange(0, 2*limit)).Draw(t, "values")
		runs := slices.Collect(chunk.BySize(values, limit, func(n int) int { return n }))
		for i, run := range runs {
			total := 0
			for _, n := range run {
				total += n
			}
			if len(run) == 0 || total > limit && len(run) > 1 || i+1 < len(runs) && total+runs[i+1][0] <= limit {
				t.Fatalf("run %d of %v", i, runs)
			}
		}
		if !slices.Equal(slices.Concat(runs...), values) {
			t.Fatalf("got %v", runs)
		}
	})
}
