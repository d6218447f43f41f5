package throttle

import (
	"errors"
	"flag"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

// tally is the rule for one key, written as plainly as possible.
type tally struct {
	limit, failures, inFlight int
	ends                      time.Time
}

type model map[string]*tally

func (m model) tallies(username, ip string, now time.Time) []*tally {
	var found []*tally
	for name, limit := range map[string]int{ip: 25, ip + " " + strings.ToLower(username): 5} {
		if m[name] == nil {
			m[name] = &tally{limit: limit}
		}
		if !now.Before(m[name].ends) {
			m[name].failures = 0
		}
		found = append(found, m[name])
	}
	return found
}

func (m model) begin(username, ip string, now time.Time) (blockedFor time.Duration, waits bool) {
	tallies := m.tallies(username, ip, now)
	for _, c := range tallies {
		if c.failures == c.limit {
			blockedFor = max(blockedFor, c.ends.Sub(now))
		}
		waits = waits || c.failures+c.inFlight == c.limit
	}
	if !waits {
		for _, c := range tallies {
			c.inFlight++
		}
	}
	return blockedFor, waits && blockedFor == 0
}

func (m model) end(username, ip string, now time.Time, failed bool) {
	for _, c := range m.tallies(username, ip, now) {
		c.inFlight--
		if failed {
			if c.failures == 0 {
				c.ends = now.Add(time.Minute)
			}
			c.failures++
		}
	}
}

// seedRapid makes every run check the same cases, unless -rapid.seed asks for others.
func seedRapid(t *testing.T) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		if err := seed.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
}

func TestAnySequenceOfAttemptsFollowsTheRule(t *testing.T) {
	seedRapid(t)
	rapid.Check(t, func(t *rapid.T) {
		type pending struct {
			*Attempt
			username, ip string
		}
		l, fake := newLogins()
		m := model{}
		var inFlight []pending

		ask := func(t *rapid.T) {
			username := rapid.SampledFrom([]string{"a", "A", "b", "c", "d", "e", "f", "g"}).Draw(t, "username")
			ip := rapid.SampledFrom([]string{here, here, here, elsewhere}).Draw(t, "ip")
			wantBlocked, wantWaits := m.begin(username, ip, fake.Now())

			attempt, finished, err := l.admit(keysFor(username, netip.MustParseAddr(ip)))
			var gotBlocked time.Duration
			if blocked, ok := errors.AsType[*Blocked](err); ok {
				gotBlocked = blocked.RetryAfter
			}
			if gotBlocked != wantBlocked || (finished != nil) != wantWaits {
				t.Fatalf("blocked for %v, waits %v; want %v, %v", gotBlocked, finished != nil, wantBlocked, wantWaits)
			}
			if attempt != nil {
				inFlight = append(inFlight, pending{attempt, username, ip})
			}
		}
		end := func(t *rapid.T, failed bool) {
			if len(inFlight) == 0 {
				return
			}
			i := rapid.IntRange(0, len(inFlight)-1).Draw(t, "attempt")
			p := inFlight[i]
			inFlight = slices.Delete(inFlight, i, i+1)
			m.end(p.username, p.ip, fake.Now(), failed)
			if failed {
				p.Failed()
			}
			p.Release()
		}
		// Steps come in runs, or the limit of an address would seldom be reached.
		several := func(step func(*rapid.T)) func(*rapid.T) {
			return func(t *rapid.T) {
				for range rapid.IntRange(1, 30).Draw(t, "times") {
					step(t)
				}
			}
		}
		t.Repeat(map[string]func(*rapid.T){
			"begin":   several(ask),
			"fail":    several(func(t *rapid.T) { end(t, true) }),
			"guess":   several(func(t *rapid.T) { ask(t); end(t, true) }),
			"succeed": several(func(t *rapid.T) { end(t, false) }),
			"wait": func(t *rapid.T) {
				fake.Advance(time.Duration(rapid.IntRange(1, 60).Draw(t, "seconds")) * time.Second)
			},
		})
	})
}
