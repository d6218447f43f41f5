package domain_test

import (
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"todolist/domain"
)

func TestTasksSpreadInAGapLieStrictlyWithinItInOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		at := func(label string) domain.ManualPosition {
			return domain.PositionAt(time.Unix(rapid.Int64Range(-1<<36, 1<<38).Draw(t, label), 0))
		}
		position, count := at("created"), rapid.IntRange(1, domain.MaxBulk).Draw(t, "count")
		for _, gap := range []domain.Gap{
			domain.GapAtTop(position, count, time.Unix(1_800_000_000, 0)), domain.GapAtBottom(position, count),
			{Above: position, Below: at("another")}, {Above: position, Below: position - domain.ManualPosition(count+1)},
		} {
			if !gap.Holds(count) {
				if gap.Above > gap.Below {
					t.Fatalf("%+v has no room for %d", gap, count)
				}
				continue
			}
			all := slices.Concat([]domain.ManualPosition{gap.Above}, gap.Spread(count), []domain.ManualPosition{gap.Below})
			for i := 1; i < len(all); i++ {
				if all[i] >= all[i-1] {
					t.Fatalf("%+v gives %d after %d", gap, all[i], all[i-1])
				}
			}
		}
	})
}

func TestATaskMovedToTheTopStaysBelowThoseCreatedLater(t *testing.T) {
	now := time.Unix(1_800_000_000, 0)
	first := domain.PositionAt(now.Add(-time.Second))
	for range 1000 {
		first = domain.GapAtTop(first, 1, now).Spread(1)[0]
	}
	if later := domain.PositionAt(now.Add(time.Millisecond)); first >= later {
		t.Errorf("it is at %d, above %d", first, later)
	}
}
