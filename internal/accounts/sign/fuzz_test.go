package sign_test

import (
	"testing"

	"todolist/internal/accounts/sign"
)

func FuzzVerify(f *testing.F) {
	signer := sign.New("a secret")
	genuine := signer.Sign("session", "a value")
	for _, seed := range []string{"", ".", genuine, genuine + "=", genuine + ".", "\n" + genuine, genuine[:4] + "\r\n" + genuine[4:], "\x00\xff"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if value, ok := signer.Verify("session", text); ok != (text == genuine) || (!ok && value != "") {
			t.Errorf("%q gives %q, %v", text, value, ok)
		}
		signed := signer.Sign("flash", text)
		if value, ok := signer.Verify("flash", signed); !ok || value != text {
			t.Errorf("%q comes back as %q, %v", text, value, ok)
		}
		if _, ok := signer.Verify("session", signed); ok {
			t.Errorf("%q passes under another purpose", text)
		}
	})
}
