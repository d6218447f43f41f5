package throttle

import (
	"container/list"
	"time"
)

// maxWindows bounds the table to a few megabytes. Every failure costs a password hash, so a server can hardly open
// this many windows within a minute.
const maxWindows = 20_000

// table holds a bucket for each key that has an open window or an attempt in flight. The caller locks it.
type table struct {
	capacity int // of open windows
	buckets  map[key]*bucket
	// Each open window is in one of these lists, in order of arrival.
	counting, blocked list.List
}

func newTable(capacity int) *table {
	return &table{capacity: capacity, buckets: map[key]*bucket{}}
}

// find returns the bucket of k as it stands at now, or nil.
func (t *table) find(k key, now time.Time) *bucket {
	if b := t.buckets[k]; b != nil && b.expired(now) {
		t.closeWindow(b)
	}
	return t.buckets[k]
}

// hold records an attempt in flight, which keeps its bucket in the table until release.
func (t *table) hold(k key) *bucket {
	b := t.buckets[k]
	if b == nil {
		b = &bucket{key: k}
		t.buckets[k] = b
	}
	b.inFlight++
	return b
}

func (t *table) release(b *bucket) {
	b.inFlight--
	b.wakeWaiters()
	t.dropIfUnused(b)
}

// countFailure takes a token from a held bucket, opening its window if need be.
func (t *table) countFailure(b *bucket, now time.Time) {
	if b.expired(now) {
		t.closeWindow(b)
	}
	if b.limiter == nil {
		if !t.makeRoom(now) {
			return
		}
		b.open(now)
		b.place = t.counting.PushBack(b)
	}
	b.limiter.AllowN(now, 1)
	if b.left(now) == 0 {
		t.unlist(b)
		b.place = t.blocked.PushBack(b)
	}
}

// makeRoom reports whether another window can be opened. A full table forgets its oldest window that blocks nobody.
// If every window blocks, the new failure goes uncounted: the alternatives are to free a blocked key or to refuse
// every newcomer.
func (t *table) makeRoom(now time.Time) bool {
	for _, windows := range []*list.List{&t.counting, &t.blocked} {
		for b := oldest(windows); b != nil && b.expired(now); b = oldest(windows) {
			t.closeWindow(b)
		}
	}
	if t.counting.Len()+t.blocked.Len() < t.capacity {
		return true
	}
	b := oldest(&t.counting)
	if b != nil {
		t.closeWindow(b)
	}
	return b != nil
}

func (t *table) closeWindow(b *bucket) {
	t.unlist(b)
	b.limiter, b.place = nil, nil
	t.dropIfUnused(b)
}

// unlist relies on Remove ignoring an element of another list.
func (t *table) unlist(b *bucket) {
	t.counting.Remove(b.place)
	t.blocked.Remove(b.place)
}

func (t *table) dropIfUnused(b *bucket) {
	if b.limiter == nil && b.inFlight == 0 {
		delete(t.buckets, b.key)
	}
}

func oldest(windows *list.List) *bucket {
	if front := windows.Front(); front != nil {
		return front.Value.(*bucket)
	}
	return nil
}
