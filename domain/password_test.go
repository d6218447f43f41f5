package domain_test

import (
	"strings"
	"testing"
	"time"

	"github.com/trustelem/zxcvbn/frequency"
	"pgregory.net/rapid"

	"todolist/domain"
)

func problemWith(password string) domain.ProblemCode {
	owner := domain.Profile{Username: "Équipe support", Email: "help.desk@example.org"}
	return domain.NewPassword{First: password, Second: password}.ProblemsFor(owner)[domain.FieldPassword].Code
}

func TestOnlyListedPasswordsAndOnesOwnNamesAreRefused(t *testing.T) {
	for want, passwords := range map[domain.ProblemCode][]string{
		domain.CommonPassword: {"password", "PassWord1", "12345678", "azertyuiop", "motdepasse", "Jennifer"},
		domain.OwnName:        {"équipe SUPPORT", "Help.Desk@example.org", "help.desk"},
		"":                    {"todolist", "correct horse battery", "password password", "help.desk 2", "zqzqzqzq", "40718263", "密码密码密码密码"},
	} {
		for _, password := range passwords {
			if got := problemWith(password); got != want {
				t.Errorf("%q: got %q, want %q", password, got, want)
			}
		}
	}
}

func TestTheThreeThousandCommonestPasswordsOfALawfulLengthAreRefused(t *testing.T) {
	checked := 0
	for _, password := range frequency.FrequencyLists["passwords"] {
		if len(password) < domain.MinPassword || checked == 3000 {
			continue
		}
		if checked++; problemWith(strings.ToUpper(password)) != domain.CommonPassword {
			t.Errorf("%q is allowed", password)
		}
	}
	if checked < 3000 {
		t.Errorf("the list has only %d", checked)
	}
}

func TestACodeIsReadAsItIsShownWhateverItsCase(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		code := rapid.StringMatching(`[A-Z2-7]{0,40}`).Draw(t, "code")
		shown := domain.InFours(code, rapid.SampledFrom([]string{"-", " ", "\u00a0"}).Draw(t, "separator"))
		if got := domain.CleanCode(strings.ToLower(shown)); got != code {
			t.Errorf("%q is read as %q", shown, got)
		}
	})
}

func TestTheWaitAfterWrongCodesNeverShrinksNorPassesAnHour(t *testing.T) {
	now := time.Unix(1e9, 0)
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(0, 1e6).Draw(t, "wrong codes")
		wait, next := domain.WrongCodes{InARow: n, LastAt: now}.Wait(now), domain.WrongCodes{InARow: n + 1, LastAt: now}.Wait(now)
		if next < wait || next > time.Hour || (wait == 0) != (n < 5) {
			t.Errorf("%s, then %s", wait, next)
		}
	})
}
