package password

import (
	"crypto/sha512"
	"encoding/base64"
	"regexp"
	"strings"

	"golang.org/x/crypto/bcrypt"
)

// bcryptMaxBytes is how much of its input bcrypt reads.
const bcryptMaxBytes = 72

// bcryptPattern admits costs 4 to 16. Symfony's default is 13, and each step doubles the work: a higher cost would
// hold up every other login for many seconds.
var bcryptPattern = regexp.MustCompile(`^\$2[aby]\$(0[4-9]|1[0-6])\$[./A-Za-z0-9]{53}$`)

func isBcrypt(hash string) bool {
	return bcryptPattern.MatchString(hash)
}

// bcryptMatches follows Symfony's hasher, which first digests a password that bcrypt would cut short.
func bcryptMatches(hash, password string) bool {
	if len(password) > bcryptMaxBytes || strings.Contains(password, "\x00") {
		digest := sha512.Sum512([]byte(password))
		password = base64.StdEncoding.EncodeToString(digest[:])[:bcryptMaxBytes]
	}
	return bcrypt.CompareHashAndPassword([]byte(hash), []byte(password)) == nil
}
