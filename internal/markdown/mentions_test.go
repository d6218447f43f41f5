package markdown_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"todolist/domain"
	"todolist/internal/markdown"
)

// teamOf numbers its users from 1. An empty name is an account that has been deleted.
func teamOf(names ...string) *domain.Team {
	var users []*domain.User
	for i, name := range names {
		if name != "" {
			users = append(users, &domain.User{ID: int64(i + 1), Profile: domain.Profile{Username: name, Role: domain.RoleUser}})
		}
	}
	return domain.NewTeam(users, nil, nil)
}

func mentioned(source string, team *domain.Team) []int64 {
	return markdown.Mentions(source, team).IDs()
}

func TestMentionsNamePeopleAsTheyAreTyped(t *testing.T) {
	team := teamOf("member", "member two", "équipe", "o'neil", "zoé", "田中")
	for source, want := range map[string][]int64{
		"@member, @MEMBER.": {1}, "(@member two) **@ÉQUIPE**": {2, 3}, "@member twofold": {1},
		"@o’neil": {4}, "@Zoe": {5}, `@"member two"`: {2}, "@« member two »": {2}, `@"member" two`: {1},
		"_@member_ and __ask @zoé__": {1, 5}, "@member_two": nil,
		"@田中さん": {6}, "確認を@田中さん、@memberさん": {1, 6},
		"@members @nobody @ member": nil, "`@member` a@member https://example.org/@member": nil, "```\n@member\n```": nil, `\@member`: nil,
	} {
		if got := mentioned(source, team); !slices.Equal(got, want) {
			t.Errorf("%q mentions %v, want %v", source, got, want)
		}
	}
}

func TestOnlyThoseNamedThenWhoSeeTheTaskAreShownAsMentioned(t *testing.T) {
	comment := &domain.Comment{
		Task:     &domain.Task{List: &domain.List{ListSettings: domain.ListSettings{MembersOnly: true, Members: []int64{1, 3}}}},
		Mentions: `{"member": 1, "outsider": 2}`,
	}
	html := markdown.HTML("@MEMBER @outsider @newcomer", markdown.NamesIn(teamOf("member", "outsider", "newcomer"), comment))
	if want := `<bdi class="mention">@member</bdi> @outsider @newcomer`; !strings.Contains(html, want) {
		t.Errorf("got %s, want %s", html, want)
	}
}

func TestAMentionIsRewrittenOnlyWhenItWouldNameSomeoneElse(t *testing.T) {
	for _, c := range []struct {
		source    string
		then, now []string
		want      string
	}{
		{"Ask @BOB, not `@bob`", []string{"bob"}, []string{"Bob"}, "Ask @BOB, not `@bob`"},
		{"Ask @BOB, not `@bob`", []string{"bob"}, []string{"robert", "bob"}, "Ask @robert, not `@bob`"},
		{"- @a\n  > @b", []string{"a", "b"}, []string{"b", "a"}, "- @b\n  > @a"},
		{"@Zoe", []string{"zoé"}, []string{"zoé", "zoe"}, "@zoé"},
		{"@Marie Dupont called", []string{"Marie"}, []string{"Marie", "Marie Dupont"}, `@"Marie" Dupont called`},
		{"@bob", []string{"bob"}, []string{""}, "@bob"},
		{"@bob", []string{"bob"}, []string{"", "bob"}, `\@bob`},
	} {
		if got := markdown.WithPresentNames(c.source, markdown.Mentions(c.source, teamOf(c.then...)), teamOf(c.now...)); got != c.want {
			t.Errorf("%q, from %q to %q: got %q, want %q", c.source, c.then, c.now, got, c.want)
		}
	}
}

func TestMentionsOutlastAnyRenaming(t *testing.T) {
	names := []string{"ann", "Ann Lee", "zoé", "zoe", "o'neil", "田中", "a_b", "lee", "x.y"}
	rapid.Check(t, func(t *rapid.T) {
		then := teamOf(rapid.Permutation(names).Draw(t, "then")[:4]...)
		now := teamOf(rapid.Permutation(names).Draw(t, "now")[:rapid.IntRange(4, len(names)).Draw(t, "size")]...)
		var source strings.Builder
		for _, user := range rapid.SliceOfN(rapid.SampledFrom(then.Users), 1, 5).Draw(t, "named") {
			source.WriteString("@" + user.Username + rapid.SampledFrom([]string{" ", ", ", "\n", " Lee ", "さん ", "\n\n- "}).Draw(t, "after"))
		}
		rewritten := markdown.WithPresentNames(source.String(), markdown.Mentions(source.String(), then), now)
		if got, want := mentioned(rewritten, now), mentioned(source.String(), then); !slices.Equal(got, want) {
			t.Fatalf("%q names %v, and became %q, which names %v", source.String(), want, rewritten, got)
		}
	})
}
