package handlers

import (
	"net/url"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// asBrowsersRead applies the URL standard's leniencies: spaces and controls are dropped, and a backslash is a slash.
func asBrowsersRead(address string) string {
	address = strings.TrimFunc(address, func(r rune) bool { return r <= ' ' })
	return strings.NewReplacer("\t", "", "\n", "", "\r", "", `\`, "/").Replace(address)
}

func TestNoAddressTakenForLocalLeavesTheSite(t *testing.T) {
	pieces := rapid.SampledFrom([]string{"/", "/", "/", `\`, "\t", "\n", " ", "\x00", "example.org", "http:", "@", "..", "%2f", "?", "#", "／"})
	rapid.Check(t, func(t *rapid.T) {
		base := rapid.SampledFrom([]string{"", "/todo"}).Draw(t, "base")
		raw := rapid.SampledFrom([]string{"", "/", base + "/"}).Draw(t, "start") + strings.Join(rapid.SliceOf(pieces).Draw(t, "pieces"), "")
		accepted := []string{(&request{Server: &Server{base: base}}).relative(raw)}
		if isLocal(raw) {
			accepted = append(accepted, raw)
		}
		for _, address := range accepted {
			read := asBrowsersRead(address)
			if address != "" && (read != address || !strings.HasPrefix(read, "/") || strings.HasPrefix(read, "//")) {
				t.Fatalf("%q gives %q, which browsers read as %q", raw, address, read)
			}
		}
	})
}

func TestAQueryKeepsItsMeaningHoweverLittleOfItIsEncoded(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		search := rapid.StringMatching(`[a-z \\/"<>é😀]*`).Draw(t, "search")
		address := (&request{Server: &Server{}}).relative("/tasks?q=" + search)
		if parsed, err := url.Parse(address); err != nil || parsed.Path != "/tasks" || parsed.Query().Get("q") != search {
			t.Fatalf("got %q, %v", address, err)
		}
	})
}
