package domain_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"todolist/domain"
)

func TestAccentsMatterOnlyWhereTheyTellNamesApart(t *testing.T) {
	names := domain.NewNames([]string{"zoé", "René", "Renè", "chloe", "Chloé", "o'neil", "Marie Dupont"})
	for typed, want := range map[string]string{
		"ZOE": "zoé", "zoe\u0301": "zoé", "rené": "René", "Rene": "", "CHLOE": "chloe", "chloé": "Chloé",
		"O’Neil": "o'neil", "marie\u00a0 dupont": "Marie Dupont", "Marie": "", "": "",
	} {
		if got, ok := names.Find(typed); got != want || ok != (want != "") {
			t.Errorf("%q finds %q, want %q", typed, got, want)
		}
	}
}

func TestANameIsFoundAtTheStartOfAnyText(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		all := rapid.SliceOfNDistinct(rapid.StringMatching(`[a-cé田]{1,3}( [a-c]{1,2})?`), 1, 6, domain.FoldCase).Draw(t, "names")
		name, names := rapid.SampledFrom(all).Draw(t, "name"), domain.NewNames(all)
		rest := rapid.SampledFrom([]string{"", ", a", ". b", "\n"}).Draw(t, "rest")
		for _, typed := range []string{name, `"` + name + `"`} {
			if got, length := names.At(typed + rest); got != name || length != len(typed) {
				t.Fatalf("%q opens with %q, of %d bytes", typed+rest, got, length)
			}
		}
		if domain.MatchName(name, domain.FirstRunes(name, 1)) > domain.MatchesStart {
			t.Fatalf("%q is not offered for its first letter", name)
		}
	})
}

func TestANewUsernameMustLookDifferentFromTheOthers(t *testing.T) {
	profile := func(name, email string) domain.Profile {
		return domain.Profile{Username: name, Email: email + "@example.org", Role: domain.RoleUser}
	}
	team := domain.NewTeam([]*domain.User{
		{ID: 1, Profile: profile("bob", "bob")}, {ID: 2, Profile: profile("bob\u200b", "twin")}, {ID: 3, Profile: profile("a b", "ab")},
	}, nil, nil)
	for name, want := range map[string]domain.ProblemCode{
		"BOB": domain.Taken, "b\u00adob": domain.Taken, "\u202ebob": domain.Taken, "bob\ufe0f": domain.Taken, "bob\u3164": domain.Taken,
		"bob\u2800": domain.Taken, "ｂｏｂ": domain.Taken, "a\u00a0 b": domain.Taken, "\u3164": domain.Blank, "bób": "", "ab": "",
	} {
		if got := team.ProfileProblems(0, profile(name, "new"))[domain.FieldUsername].Code; got != want {
			t.Errorf("%+q: got %q, want %q", name, got, want)
		}
	}
	if got := team.ProfileProblems(0, profile("new", "bob\u200b"))[domain.FieldEmail].Code; got != domain.Taken {
		t.Errorf("an address that looks like another: got %q", got)
	}
	if problems := team.ProfileProblems(2, profile("bob\u200b", "other")); len(problems) > 0 {
		t.Errorf("an account that has such a name already cannot be edited: %v", problems)
	}
}

func TestPagesBySizeHoldEveryItemOnceAndStayWithinBothLimits(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		sizes := rapid.SliceOfN(rapid.SampledFrom([]int{0, 9, 9, 9, 9, 20_000, domain.PageBytes, 400_000}), 0, 150).Draw(t, "sizes")
		var seen []int
		last, _, _ := domain.PaginateBySize(len(sizes)+1, sizes)
		for page := 1; page <= last.Page; page++ {
			_, from, to := domain.PaginateBySize(page, sizes)
			total := 0
			for _, size := range sizes[from:to] {
				total += size
			}
			if count := to - from; count > domain.PageSize || (count > 1 && total > domain.PageBytes) || (count == 0 && len(sizes) > 0) {
				t.Fatalf("page %d has %d items of %d bytes", page, count, total)
			}
			seen = append(seen, sizes[from:to]...)
		}
		if !slices.Equal(seen, sizes) {
			t.Fatalf("the pages hold %v", seen)
		}
	})
}
