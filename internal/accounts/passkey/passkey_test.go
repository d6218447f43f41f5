package passkey

import (
	"net/url"
	"testing"
)

func TestTheRelyingPartyComesFromTheBaseURL(t *testing.T) {
	for base, want := range map[string]string{
		"https://Todo.Example.org/todo": "todo.example.org at https://todo.example.org",
		"https://example.org:443":       "example.org at https://example.org",
		"https://example.org:8443":      "example.org at https://example.org:8443",
		"http://localhost:8080":         "localhost at http://localhost:8080",
		"http://example.org":            "", "http://127.0.0.1:8080": "", "https://192.0.2.1": "", "https://[::1]": "",
	} {
		parsed, err := url.Parse(base)
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		if site := New(parsed, "Name"); site != nil {
			got = site.rp.Config.RPID + " at " + site.rp.Config.RPOrigins[0]
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", base, got, want)
		}
	}
}
