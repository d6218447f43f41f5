package password

import (
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"strings"

	"golang.org/x/crypto/argon2"
)

const (
	argon2id = "argon2id"
	argon2i  = "argon2i"

	saltBytes = 16
	keyBytes  = 32

	costFormat = "m=%d,t=%d,p=%d"
)

// A stored hash names its own cost. These bounds admit what PHP and libsodium write by default (64 MiB, 4 passes)
// with room to spare, and keep one imported row from exhausting the server.
const (
	maxMemoryKiB = 256 * 1024
	maxPasses    = 16
	maxLanes     = 16
	minSaltBytes = 8
	minKeyBytes  = 16
	maxPHCLength = 255
)

// argon2Hash is a PHC string taken apart: $variant$v=19$m=…,t=…,p=…$salt$key.
type argon2Hash struct {
	variant   string
	params    Params
	salt, key []byte
}

func parseArgon2(phc string) (h argon2Hash, valid bool) {
	fields := strings.Split(phc, "$")
	if len(phc) > maxPHCLength || len(fields) != 6 {
		return h, false
	}
	h.variant = fields[1]
	_, costErr := fmt.Sscanf(fields[3], costFormat, &h.params.MemoryKiB, &h.params.Passes, &h.params.Lanes)
	var saltErr, keyErr error
	h.salt, saltErr = base64.RawStdEncoding.DecodeString(fields[4])
	h.key, keyErr = base64.RawStdEncoding.DecodeString(fields[5])
	if costErr != nil || saltErr != nil || keyErr != nil {
		return h, false
	}
	// Writing the hash back rejects other versions and stray characters at once.
	return h, h.withinBounds() && h.String() == phc
}

func (h argon2Hash) withinBounds() bool {
	p := h.params
	return (h.variant == argon2id || h.variant == argon2i) &&
		p.Lanes >= 1 && p.Lanes <= maxLanes &&
		p.Passes >= 1 && p.Passes <= maxPasses &&
		p.MemoryKiB >= 8*uint32(p.Lanes) && p.MemoryKiB <= maxMemoryKiB &&
		len(h.salt) >= minSaltBytes && len(h.key) >= minKeyBytes
}

func (h argon2Hash) String() string {
	encode := base64.RawStdEncoding.EncodeToString
	return fmt.Sprintf("$%s$v=%d$"+costFormat+"$%s$%s",
		h.variant, argon2.Version, h.params.MemoryKiB, h.params.Passes, h.params.Lanes, encode(h.salt), encode(h.key))
}

// derive computes the key that password gives with this hash's salt, cost and key length.
func (h argon2Hash) derive(password string) []byte {
	kdf := argon2.IDKey
	if h.variant == argon2i {
		kdf = argon2.Key
	}
	length := uint32(len(h.key)) //nolint:gosec // A key is shorter than maxPHCLength.
	return kdf([]byte(password), h.salt, h.params.Passes, h.params.MemoryKiB, h.params.Lanes, length)
}

func (h argon2Hash) matches(password string) bool {
	return subtle.ConstantTimeCompare(h.derive(password), h.key) == 1
}
