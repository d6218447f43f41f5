package domain_test

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"todolist/domain"
)

func searchFinds(search, text string) bool {
	keys := domain.SearchKeys(text)
	return !slices.ContainsFunc(domain.SearchPrefixes(search), func(prefix string) bool {
		return !slices.ContainsFunc(keys, func(key string) bool { return strings.HasPrefix(key, prefix) })
	})
}

func TestSearchFindsWordBeginningsWhateverTheirCaseAndAccents(t *testing.T) {
	const text = "Préparer l’échéancier R&D, 100% cœur 東京都 C++"
	for search, want := range map[string]bool{
		"PREPA": true, "coeur prép": true, "l'eche": true, "echeancier": true, "r&d": true, "100%": true, "京都": true, "c++": true,
		"parer": false, "prépa absent": false, "d&r": false, "10%": false, "都京": false, "_": false,
	} {
		if got := searchFinds(search, text); got != want {
			t.Errorf("%q: found is %v", search, got)
		}
	}
}

func TestATextIsFoundByAnyBeginningOfItself(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		text := rapid.OneOf(rapid.String(), rapid.StringMatching(`[aÉß1 &'京\x{301}]{0,60}`)).Draw(t, "text")
		runes := []rune(text)
		if search := string(runes[:rapid.IntRange(0, len(runes)).Draw(t, "length")]); !searchFinds(search, text) {
			t.Fatalf("%q asks for %q, and the keys are %q", search, domain.SearchPrefixes(search), domain.SearchKeys(text))
		}
	})
}

func TestAnyInputMakesAStorableSearch(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		search := domain.CleanSearch(strings.Repeat(string(rapid.SliceOf(rapid.Byte()).Draw(t, "bytes")), 30))
		if !domain.Storable(search) || utf8.RuneCountInString(search) > domain.MaxSearch {
			t.Fatalf("got %q", search)
		}
		for _, prefix := range domain.SearchPrefixes(search) {
			if prefix == "" || !domain.Storable(prefix) {
				t.Fatalf("%q has the prefix %q", search, prefix)
			}
		}
	})
}
