package caldav

import (
	"encoding/base64"
	"errors"
	"math"
	"net/netip"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/gofiber/fiber/v2"

	"todolist/domain"
)

// A client address may fail so many times in each period. A token cannot be guessed, so one that works is never held up,
// and a phone that keeps trying a revoked one locks no one out.
const (
	maxFailures   = 30
	failurePeriod = time.Minute
	// maxAddresses bounds the table.
	maxAddresses = 10_000
)

// failures counts those of the present period.
type failures struct {
	mu        sync.Mutex
	until     time.Time
	byAddress map[netip.Addr]int
}

// add returns how long the address must wait, if it has failed too often.
func (f *failures) add(address netip.Addr, now time.Time) time.Duration {
	f.mu.Lock()
	defer f.mu.Unlock()
	if !now.Before(f.until) || len(f.byAddress) >= maxAddresses {
		f.until, f.byAddress = now.Add(failurePeriod), map[netip.Addr]int{}
	}
	if f.byAddress[address]++; f.byAddress[address] <= maxFailures {
		return 0
	}
	return f.until.Sub(now)
}

// authenticate takes a username and an API token. Every failure gets the same answer, after the same work.
func (r *request) authenticate() (err error) {
	scheme, encoded, _ := strings.Cut(r.c.Get(fiber.HeaderAuthorization), " ")
	if !strings.EqualFold(scheme, "Basic") {
		return r.challenge()
	}
	decoded, _ := base64.StdEncoding.DecodeString(strings.TrimSpace(encoded)) // What cannot be read matches no token.
	// A username may hold a colon, and a token does not.
	colon := strings.LastIndexByte(string(decoded), ':')
	name, secret := string(decoded[:max(colon, 0)]), strings.TrimSpace(string(decoded[colon+1:]))
	r.token, r.user, err = r.Accounts.APIUser(r.ctx, secret)
	if errors.Is(err, domain.ErrNotFound) || (err == nil && !isName(name, r.user)) {
		if wait := r.failures.add(r.Origin(r.c).IP, r.Clock.Now()); wait > 0 {
			return r.tooMany(wait)
		}
		r.user = nil
		return r.challenge()
	}
	if err != nil {
		return err
	}
	if wait := r.Wait(r.token.ID); wait > 0 {
		return r.tooMany(wait)
	}
	return nil
}

// isName also takes Latin-1, which older clients send whatever they are asked for.
func isName(sent string, user *domain.User) bool {
	latin := make([]rune, len(sent))
	for i := range len(sent) {
		latin[i] = rune(sent[i])
	}
	return domain.CompareNames(domain.CleanLine(sent), user.Username) == 0 || domain.CompareNames(string(latin), user.Username) == 0
}

func (r *request) challenge() error {
	r.c.Set(fiber.HeaderWWWAuthenticate, `Basic realm="todolist", charset="UTF-8"`)
	return fiber.NewError(fiber.StatusUnauthorized, "Give your username and an API token, not your password.")
}

func (r *request) tooMany(wait time.Duration) error {
	r.c.Set(fiber.HeaderRetryAfter, strconv.Itoa(int(math.Ceil(wait.Seconds()))))
	return fiber.ErrTooManyRequests
}
