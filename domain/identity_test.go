package domain_test

import (
	"testing"

	"pgregory.net/rapid"

	"todolist/domain"
)

func TestAFreeUsernameIsAlwaysValidAndFree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		names := rapid.SliceOfN(rapid.OneOf(rapid.String(), rapid.StringMatching(`[aAａé.@\\ \x{200b}\x{3164}]{0,30}`)), 0, 3).Draw(t, "names")
		team := domain.NewTeam(nil, nil, nil)
		for id := range int64(12) {
			profile := domain.Profile{Username: team.FreeUsername(names...), Email: "a@example.org", Role: domain.RoleUser}
			if problem, found := team.ProfileProblems(0, profile)[domain.FieldUsername]; found || profile != profile.Clean() {
				t.Fatalf("%q: %v", profile.Username, problem)
			}
			team = domain.NewTeam(append(team.Users, &domain.User{ID: id + 1, Profile: profile}), nil, nil)
		}
	})
}

func TestAPasswordNamesTheSiteOnlyIfItIsNothingElse(t *testing.T) {
	for password, want := range map[string]bool{
		"To-Do List": true, "todo and co!": true, "ATELIER été": true, "todo.example.org": true, "todolist is a list": false, "!!!!????": false,
	} {
		if got := (domain.NewPassword{First: password}).NamesSite("Atelier Été", "todo.example.org", ""); got != want {
			t.Errorf("%q: got %t", password, got)
		}
	}
}
