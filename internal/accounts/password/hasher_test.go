package password_test

import (
	"context"
	"crypto/sha512"
	"encoding/base64"
	"errors"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/crypto/bcrypt"

	"todolist/internal/accounts/password"
)

// Hashes made by Symfony's hasher.
const (
	symfonyAdmin = "$2y$13$Ui3RcYf0hbRiyB9Qd114guatSL72k.OXnD3KRd99mAWg9nQ8YXXFC"
	symfonyUser  = "$2y$13$NqdgBjcwwqHXsvtM9NHuyOl2Hwm8nU6DPPXJCDgHWJAYnI.D8s11O"
	symfonyLong  = "$2y$13$EngzxeIaNwGX1NIa6MWVhOQeXPk0k7hjV9OXlpBNKDaedT4CuoSN."
)

// Hashes of "password" from the tests of argon2's reference implementation, which PHP uses.
const (
	referenceID = "$argon2id$v=19$m=256,t=2,p=1$c29tZXNhbHQ$nf65EOgLrQMR/uIPnA4rEsF5h7TKyQwu9U1bMCHGi/4"
	referenceI  = "$argon2i$v=19$m=256,t=2,p=2$c29tZXNhbHQ$T/XOJ2mh1/TIpJHfCdQan76Q5esCFVoT5MAeIM1Oq2E"
)

func hashOf(t *testing.T, h *password.Hasher, plain string) string {
	t.Helper()
	hash, err := h.Hash(t.Context(), plain)
	if err != nil {
		t.Fatal(err)
	}
	return hash
}

func verifies(t *testing.T, h *password.Hasher, hash, plain string) bool {
	t.Helper()
	ok, err := h.Verify(t.Context(), hash, plain)
	if err != nil {
		t.Fatal(err)
	}
	return ok
}

func cheapBcrypt(t *testing.T, prefix, input string) string {
	t.Helper()
	hash, err := bcrypt.GenerateFromPassword([]byte(input), bcrypt.MinCost)
	if err != nil {
		t.Fatal(err)
	}
	return prefix + string(hash[len(prefix):])
}

func TestANewHashMatchesOnlyTheWholePassword(t *testing.T) {
	h := password.NewHasher(password.Fast)
	for name, plain := range map[string]string{
		"ordinary":       "correct horse",
		"128 characters": strings.Repeat("🔑", 128),
		"with a NUL":     "before\x00after",
	} {
		t.Run(name, func(t *testing.T) {
			hash := hashOf(t, h, plain)
			if !verifies(t, h, hash, plain) {
				t.Error("the password is refused")
			}
			if verifies(t, h, hash, plain[:len(plain)-1]) || verifies(t, h, hash, plain+"x") {
				t.Error("another password is accepted")
			}
			if hash == hashOf(t, h, plain) {
				t.Error("two hashes share a salt")
			}
		})
	}
}

func TestNewHashesAreArgon2idAtTheOWASPCost(t *testing.T) {
	hash := hashOf(t, password.NewHasher(password.Default), "todolist")
	if !strings.HasPrefix(hash, "$argon2id$v=19$m=19456,t=2,p=1$") {
		t.Errorf("hash = %s", hash)
	}
}

func TestImportedHashesAreVerifiedAsSymfonyDoes(t *testing.T) {
	full := strings.Repeat("a", 72)
	digest := sha512.Sum512([]byte("a\x00b"))
	withNUL := cheapBcrypt(t, "$2y$", base64.StdEncoding.EncodeToString(digest[:])[:72])
	tests := []struct {
		name, hash, plain string
		want              bool
	}{
		{"Symfony's admin", symfonyAdmin, "todolist", true},
		{"Symfony's user", symfonyUser, "todolist", true},
		{"Symfony's 80-byte password", symfonyLong, strings.Repeat("é", 40), true},
		{"$2a$", cheapBcrypt(t, "$2a$", "old"), "old", true},
		{"$2b$", cheapBcrypt(t, "$2b$", "old"), "old", true},
		{"$2x$ is a broken variant", cheapBcrypt(t, "$2x$", "old"), "old", false},
		{"bcrypt, wrong password", cheapBcrypt(t, "$2y$", "old"), "Old", false},
		{"72 bytes are not digested", cheapBcrypt(t, "$2y$", full), full, true},
		{"the 73rd byte counts", cheapBcrypt(t, "$2y$", full), full + "a", false},
		{"a NUL is digested", withNUL, "a\x00b", true},
		{"what follows a NUL counts", withNUL, "a\x00c", false},
		{"argon2id", referenceID, "password", true},
		{"argon2i", referenceI, "password", true},
		{"argon2i, wrong password", referenceI, "Password", false},
	}
	h := password.NewHasher(password.Fast)
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			if got := verifies(t, h, tt.hash, tt.plain); got != tt.want {
				t.Errorf("Verify = %v, want %v", got, tt.want)
			}
		})
	}
}

// The memory that argon2 allocates shows that the work was done, and at which cost, without timing it.
func TestAnUnusableHashIsRefusedAtTheCostOfAWrongPassword(t *testing.T) {
	altered := func(from, to string) string { return strings.Replace(referenceID, from, to, 1) }
	params := password.Params{MemoryKiB: 1024, Passes: 1, Lanes: 1}
	for name, hash := range map[string]string{
		"empty":             "",
		"plain text":        "password",
		"bcrypt cut short":  symfonyAdmin[:59],
		"bcrypt at cost 31": strings.Replace(symfonyAdmin, "$13$", "$31$", 1),
		"argon2d":           altered("argon2id", "argon2d"),
		"older version":     altered("v=19", "v=16"),
		"4 GiB":             altered("m=256", "m=4194304"),
		"no pass":           altered("t=2", "t=0"),
		"a million passes":  altered("t=2", "t=1000000"),
		"no lane":           altered("p=1", "p=0"),
		"257 lanes":         altered("p=1", "p=257"),
		"unknown parameter": altered("p=1", "p=1,x=2"),
		"salt not base64":   altered("c29t", "!!!!"),
		"no key":            referenceID[:strings.LastIndex(referenceID, "$")+1],
	} {
		t.Run(name, func(t *testing.T) {
			h := password.NewHasher(params)
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			ok := verifies(t, h, hash, "password")
			runtime.ReadMemStats(&after)

			if ok || h.Checks() != 1 {
				t.Errorf("Verify = %v after %d checks, want false after 1", ok, h.Checks())
			}
			if kib := (after.TotalAlloc - before.TotalAlloc) / 1024; kib < 1024 || kib >= 2048 {
				t.Errorf("used %d KiB, want one hash of %d KiB", kib, params.MemoryKiB)
			}
		})
	}
}

func TestOnlyArgon2idAtTheCurrentCostIsKept(t *testing.T) {
	h := password.NewHasher(password.Fast)
	current := hashOf(t, h, "todolist")
	tests := []struct {
		name, hash string
		want       bool
	}{
		{"current", current, false},
		{"another cost", referenceID, true},
		{"argon2i", strings.Replace(current, "argon2id", "argon2i", 1), true},
		{"bcrypt", symfonyAdmin, true},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			if got := h.NeedsRehash(tt.hash); got != tt.want {
				t.Errorf("NeedsRehash = %v, want %v", got, tt.want)
			}
		})
	}
}

func TestNothingIsHashedForACancelledRequest(t *testing.T) {
	h := password.NewHasher(password.Fast)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()

	if hash, err := h.Hash(ctx, "password"); hash != "" || !errors.Is(err, context.Canceled) {
		t.Errorf("Hash = %q, %v", hash, err)
	}
	if ok, err := h.Verify(ctx, referenceID, "password"); ok || !errors.Is(err, context.Canceled) || h.Checks() != 0 {
		t.Errorf("Verify = %v, %v after %d checks", ok, err, h.Checks())
	}
}
