// Package chunk cuts a slice into pieces that each take a bounded amount of memory.
package chunk

import "iter"

// BySize yields the values in order, in runs whose sizes add up to the limit at most. A larger value is alone in its run.
func BySize[T any](values []T, limit int, size func(T) int) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		start, total := 0, 0
		for i, value := range values {
			if total += size(value); total > limit && i > start {
				if !yield(values[start:i]) {
					return
				}
				start, total = i, size(value)
			}
		}
		if start < len(values) {
			yield(values[start:])
		}
	}
}
