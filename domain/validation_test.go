package domain_test

import (
	"errors"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"todolist/domain"
)

func TestEachFieldsLimitsCountCharacters(t *testing.T) {
	task := func(field domain.Field) func(string) domain.ProblemCode {
		return func(text string) domain.ProblemCode {
			_, err := domain.TaskInput{field: text}.ApplyTo(domain.TaskState{Title: "Title"})
			problems, _ := errors.AsType[domain.Invalid](err)
			return problems[field].Code
		}
	}
	long := strings.Repeat
	for name, field := range map[string]struct {
		check func(string) domain.ProblemCode
		cases map[string]domain.ProblemCode
	}{
		"title": {task(domain.FieldTitle), map[string]domain.ProblemCode{
			"0": "", " " + long("😀", 255) + " ": "", long("a", 256): domain.TooLong,
			"": domain.Blank, "\r\n\u3000\u200d": domain.Blank, "a\x00": domain.Unreadable, "\xed\xa0\x80": domain.Unreadable,
		}},
		"content": {task(domain.FieldContent), map[string]domain.ProblemCode{
			"": "", long("\r\n", 99_999) + "é": "", long("a", 100_001): domain.TooLong, "\x00": domain.Unreadable,
		}},
		"username": {func(text string) domain.ProblemCode {
			return domain.Profile{Username: text}.Clean().Problems()[domain.FieldUsername].Code
		}, map[string]domain.ProblemCode{
			"Équipe Ventes": "", long("é", 25): "", long("a", 26): domain.TooLong, " ": domain.Blank, "a\x1b": domain.Unreadable,
		}},
		"address": {func(text string) domain.ProblemCode {
			return domain.Profile{Email: text}.Clean().Problems()[domain.FieldEmail].Code
		}, map[string]domain.ProblemCode{
			" a+b@example.org ": "", long("a", 48) + "@example.org": "", long("a", 49) + "@example.org": domain.TooLong,
			"a": domain.NotEmail, "a@example.org, b@example.org": domain.NotEmail, "<a@example.org>": domain.NotEmail,
			"a@example.org (comment)": domain.NotEmail, "a@example.org\nBcc: b@example.org": domain.NotEmail,
		}},
		"password": {func(text string) domain.ProblemCode {
			return domain.NewPassword{First: text, Second: text}.Problems()[domain.FieldPassword].Code
		}, map[string]domain.ProblemCode{
			long(" ", 8): "", long("😀", 128): "", long("😀", 7): domain.TooShort, long("a", 129): domain.TooLong,
		}},
	} {
		for text, want := range field.cases {
			if got := field.check(text); got != want {
				t.Errorf("the %s %.20q: got %q, want %q", name, text, got, want)
			}
		}
	}
}

func TestNamesAreEqualWhateverTheirLetterCase(t *testing.T) {
	for pair, same := range map[[2]string]bool{
		{"Équipe", "éQUIPE"}: true, {"é", "E\u0301"}: true, {"Straße", "STRASSE"}: true, {"ΟΔΟΣ", "οδος"}: true,
		{"equipe", "équipe"}: false, {"a b", "ab"}: false,
	} {
		if got := domain.FoldCase(pair[0]) == domain.FoldCase(pair[1]); got != same {
			t.Errorf("%q: equal is %v", pair, got)
		}
	}
}

func TestEveryRowIsOnExactlyOnePageAndAnyPageAskedForExists(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		total, wanted := rapid.IntRange(0, 200).Draw(t, "total"), rapid.Int().Draw(t, "wanted")
		p := domain.Paginate(wanted, total)
		last := domain.Paginate(p.Pages, total)
		if p.Offset() < 0 || p.Offset() >= max(total, 1) || last.Offset()+30 < total || (wanted >= 1 && wanted <= p.Pages && p.Page != wanted) {
			t.Fatalf("got %+v", p)
		}
	})
}
