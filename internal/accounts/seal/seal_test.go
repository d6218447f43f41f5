package seal_test

import (
	"testing"

	"todolist/internal/accounts/seal"
)

func TestAValueOpensOnlyUnchangedUnderItsOwnSecretAndPurpose(t *testing.T) {
	sealer := seal.New("secret")
	sealed := sealer.Seal("purpose", []byte("a value"))
	if value, ok := seal.New("secret").Open("purpose", sealed); !ok || string(value) != "a value" {
		t.Errorf("it opens as %q, %t", value, ok)
	}
	if sealed == sealer.Seal("purpose", []byte("a value")) {
		t.Error("equal values are sealed alike")
	}
	attempts := [][3]string{{"another", "purpose", sealed}, {"secret", "another", sealed}, {"secret", "purpose", "%"}}
	for i := range len(sealed) - 1 {
		attempts = append(attempts, [3]string{"secret", "purpose", sealed[:i]}, [3]string{"secret", "purpose", sealed[:i] + sealed[i+1:]})
	}
	for _, attempt := range attempts {
		if _, ok := seal.New(attempt[0]).Open(attempt[1], attempt[2]); ok {
			t.Errorf("%q opens", attempt)
		}
	}
}
