package sign_test

import (
	"flag"
	"net/url"
	"os"
	"testing"

	"pgregory.net/rapid"

	"todolist/internal/accounts/sign"
)

// TestMain makes every run check the same cases, unless -rapid.seed asks for others.
func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	os.Exit(m.Run())
}

func TestAValueComesBackOnlyUnderItsOwnSecretAndPurpose(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		signer, value := sign.New("secret"), string(rapid.SliceOf(rapid.Byte()).Draw(t, "value"))
		signed := signer.Sign("session", value)
		if got, ok := signer.Verify("session", signed); !ok || got != value {
			t.Fatalf("got %q, %v", got, ok)
		}
		if url.QueryEscape(signed) != signed {
			t.Fatalf("%q is not safe in a URL", signed)
		}
		if got, ok := signer.Verify("flash", signed); ok || got != "" {
			t.Fatalf("another purpose gets %q, %v", got, ok)
		}
		if got, ok := sign.New("another").Verify("session", signed); ok || got != "" {
			t.Fatalf("another secret gets %q, %v", got, ok)
		}
	})
}

func TestAnyChangeToASignedValueVoidsIt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		signer := sign.New("secret")
		signed := signer.Sign("session", rapid.String().Draw(t, "value"))
		from := rapid.IntRange(0, len(signed)).Draw(t, "from")
		to := rapid.IntRange(from, len(signed)).Draw(t, "to")
		changed := signed[:from] + rapid.StringMatching(`[\w.=\n-]{0,2}`).Draw(t, "insert") + signed[to:]
		if _, ok := signer.Verify("session", changed); ok != (changed == signed) {
			t.Fatalf("%q, made from %q: accepted is %v", changed, signed, ok)
		}
	})
}

func TestThePurposeDoesNotRunIntoTheValue(t *testing.T) {
	if signer := sign.New("secret"); signer.MAC("ab", "c") == signer.MAC("a", "bc") {
		t.Error("two purposes share a signature")
	}
}
