// Package password hashes new passwords with argon2id and verifies those a Symfony application stored.
package password

import (
	"context"
	"crypto/rand"
	"runtime"
	"runtime/debug"
	"sync/atomic"
)

// Params is the cost of an argon2 hash.
type Params struct {
	MemoryKiB uint32
	Passes    uint32
	Lanes     uint8
}

var (
	// Default is OWASP's recommendation for argon2id.
	Default = Params{MemoryKiB: 19 * 1024, Passes: 2, Lanes: 1}
	// Fast protects nothing: it is for tests.
	Fast = Params{MemoryKiB: 8, Passes: 1, Lanes: 1}
)

// Hasher makes and checks hashes, a few at a time. It is safe for concurrent use, and a process needs only one.
type Hasher struct {
	params Params
	gate   *gate
	checks atomic.Int64
}

// NewHasher returns a Hasher whose new hashes cost p.
func NewHasher(p Params) *Hasher {
	onIdle := debug.FreeOSMemory
	if p == Fast {
		onIdle = func() {} // There is nothing to give back.
	}
	return &Hasher{params: p, gate: newGate(workersFor(runtime.GOMAXPROCS(0)), onIdle)}
}

// Hash returns the argon2id hash of password as a PHC string. The error is ErrBusy or that of ctx.
func (h *Hasher) Hash(ctx context.Context, password string) (string, error) {
	hash := h.blank()
	if err := h.gate.run(ctx, func() { hash.key = hash.derive(password) }); err != nil {
		return "", err
	}
	return hash.String(), nil
}

// Verify reports whether hash was made from password. The error is ErrBusy or that of ctx.
//
// An empty or malformed hash matches nothing but costs as much as a wrong password, so that the time taken does not
// tell whether an account exists.
func (h *Hasher) Verify(ctx context.Context, hash, password string) (ok bool, err error) {
	err = h.gate.run(ctx, func() {
		h.checks.Add(1)
		if stored, valid := parseArgon2(hash); valid {
			ok = stored.matches(password)
		} else if isBcrypt(hash) {
			ok = bcryptMatches(hash, password)
		} else {
			h.blank().derive(password)
		}
	})
	return ok, err
}

// NeedsRehash reports whether hash is anything but argon2id at the Hasher's cost.
func (h *Hasher) NeedsRehash(hash string) bool {
	stored, valid := parseArgon2(hash)
	return !valid || stored.variant != argon2id || stored.params != h.params
}

// Checks returns the number of hashes Verify has computed so far.
func (h *Hasher) Checks() int64 {
	return h.checks.Load()
}

// blank returns a hash with a fresh salt and room for its key.
func (h *Hasher) blank() argon2Hash {
	salt := make([]byte, saltBytes)
	rand.Read(salt)
	return argon2Hash{variant: argon2id, params: h.params, salt: salt, key: make([]byte, keyBytes)}
}
