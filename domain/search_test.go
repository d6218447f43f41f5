package domain_test

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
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

func TestSearchFindsCompatibilityFormsBothWays(t *testing.T) {
	for form, usual := range map[string]string{
		"ＰＣ": "pc", "ｶﾀｶﾅ": "カタカナ", "ｶﾞｲﾄﾞ": "ガイド", "ﾊﾟｿｺﾝ": "パソコン", "ｻｰﾊﾞｰ": "サーバー", "カ゛ス": "ガス", "Ｒ＆Ｄ": "r&d",
		"２０２７": "2027", "①": "1", "m²": "m2", "½": "1/2", "Ⅳ": "iv", "oﬃce": "office", "ĳs": "ijs", "㍿": "株式会社", "5㎏": "5kg",
		"𝐁𝐨𝐥𝐝": "bold", "℡": "tel", "µm": "μm", "e‑mail": "e-mail", "ﻻ": "لا", "㉮": "가",
	} {
		for search, text := range map[string]string{form: usual, usual: form} {
			want := []domain.Span{{Text: "x "}, {Text: text, Matched: true}, {Text: " y"}}
			if got := domain.Highlight("x "+text+" y", search); !searchFinds(search, text) || !slices.Equal(got, want) {
				t.Errorf("%q in %q: found is %t, and the spans are %v", search, text, searchFinds(search, text), got)
			}
		}
	}
}

func TestEveryCharacterHasTheKeysOfItsCompatibilityForm(t *testing.T) {
	for r := range rune(0x30000) {
		usual := norm.NFKC.String(string(r))
		if usual != string(r) && usual[0] != ' ' && !slices.Equal(domain.SearchKeys(string(r)), domain.SearchKeys(usual)) {
			t.Errorf("%U has the keys %q, and %q has %q", r, domain.SearchKeys(string(r)), usual, domain.SearchKeys(usual))
		}
	}
}

func TestATextIsFoundByAnyBeginningOfItself(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		text := rapid.OneOf(rapid.String(), rapid.StringMatching(`[aÉß1 &'京Ｐｶﾞ½…\x{301}]{0,60}`)).Draw(t, "text")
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
