package throttle

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"time"
)

const (
	// maxShared bounds the windows of one shard.
	maxShared = 128
	// lease is how long an attempt keeps its place if its server dies. It outlasts any request.
	lease = 30 * time.Second
)

// shard is what the servers know together about the addresses that hash to it.
type shard struct {
	Windows []sharedWindow `json:"windows,omitempty"`
	Flights []flight       `json:"flights,omitempty"`
}

// sharedWindow is the failures of one key, on all servers.
type sharedWindow struct {
	Key      string    `json:"key"`
	Start    time.Time `json:"start"`
	Failures int       `json:"failures"`
	Limit    int       `json:"limit"`
}

// flight is an attempt that some server is checking.
type flight struct {
	ID    string    `json:"id"`
	Keys  [2]string `json:"keys"`
	Start time.Time `json:"start"`
}

// shardNumber depends on the address alone, so one shard holds both keys of an attempt.
func (k key) shardNumber() int {
	return int(sha256.Sum256(k.address.AsSlice())[0])
}

// name keeps just enough of the username to tell one address's apart: what was typed there may be a password.
func (k key) name() string {
	if k.limit == failuresPerAddress {
		return k.address.String()
	}
	return k.address.String() + " " + hex.EncodeToString(k.username[:4])
}

// expire allows for a start in the near future, which another server's clock may give.
func (s *shard) expire(now time.Time) {
	s.Windows = slices.DeleteFunc(s.Windows, func(w sharedWindow) bool { return now.Sub(w.Start).Abs() >= window })
	s.Flights = slices.DeleteFunc(s.Flights, func(f flight) bool { return now.Sub(f.Start).Abs() >= lease })
}

func (s *shard) window(k key) *sharedWindow {
	name := k.name()
	if i := slices.IndexFunc(s.Windows, func(w sharedWindow) bool { return w.Key == name }); i >= 0 {
		return &s.Windows[i]
	}
	return nil
}

// claim gives the attempt a place if each key has more failures left than attempts in flight.
func (s *shard) claim(id string, keys [2]key, now time.Time) (claimed bool, blockedFor time.Duration) {
	claimed = true
	names := [2]string{keys[0].name(), keys[1].name()}
	for i, k := range keys {
		left := k.limit
		if w := s.window(k); w != nil {
			if left -= w.Failures; left <= 0 {
				blockedFor = max(blockedFor, min(window, w.Start.Add(window).Sub(now)))
			}
		}
		for _, f := range s.Flights {
			if f.Keys[i] == names[i] {
				left--
			}
		}
		claimed = claimed && left > 0
	}
	if claimed {
		s.Flights = append(s.Flights, flight{ID: id, Keys: names, Start: now})
	}
	return claimed, blockedFor
}

func (s *shard) land(id string) {
	s.Flights = slices.DeleteFunc(s.Flights, func(f flight) bool { return f.ID == id })
}

// countFailure makes room as [table.makeRoom] does.
func (s *shard) countFailure(k key, now time.Time) {
	if w := s.window(k); w != nil {
		w.Failures++
		return
	}
	if len(s.Windows) >= maxShared {
		i := slices.IndexFunc(s.Windows, func(w sharedWindow) bool { return w.Failures < w.Limit })
		if i < 0 {
			return
		}
		s.Windows = slices.Delete(s.Windows, i, i+1)
	}
	s.Windows = append(s.Windows, sharedWindow{Key: k.name(), Start: now, Failures: 1, Limit: k.limit})
}
