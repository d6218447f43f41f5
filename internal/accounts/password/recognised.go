package password

// Recognised reports whether hash is in a format, and at a cost, that [Hasher.Verify] can match.
func Recognised(hash string) bool {
	_, isArgon2 := parseArgon2(hash)
	return isArgon2 || isBcrypt(hash)
}
