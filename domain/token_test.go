package domain_test

import (
	"errors"
	"testing"
	"time"

	"todolist/domain"
)

func TestATokensExpiryIsADayAnInstantOrASpan(t *testing.T) {
	now := time.Date(2027, time.March, 10, 10, 0, 0, 0, domain.Zone("Europe/Paris"))
	for text, want := range map[string]string{
		"": "0001-01-01T00:00:00Z", "2027-03-10": "2027-03-10T23:00:00Z", "2031-04-15T12:00:00+02:00": "2031-04-15T10:00:00Z",
		"30d": "2027-04-09T08:00:00Z", " 90m ": "2027-03-10T10:30:00Z",
		"2027-03-09": "in_the_past", "0d": "in_the_past", "-1h": "in_the_past", "0": "in_the_past",
		"soon": "not_a_date", "2031-02-30": "not_a_date", "99999999d": "not_a_date", "30": "not_a_date", "\x00": "not_a_date",
	} {
		token, err := domain.TokenInput{Name: "Script", Expires: text}.Token(&domain.User{ID: 1}, now)
		got := token.ExpiresAt.UTC().Format(time.RFC3339)
		if problems, invalid := errors.AsType[domain.Invalid](err); invalid {
			got = string(problems[domain.FieldExpires].Code)
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}
