package push

import (
	"net/http"
	"net/url"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/accounts/seal"
)

func TestRetryAfterIsReadInBothFormsAndBounded(t *testing.T) {
	now := time.Date(2027, time.March, 10, 9, 0, 0, 0, time.UTC)
	for header, want := range map[string]time.Duration{
		"90": 90 * time.Second, now.Add(time.Hour).Format(http.TimeFormat): time.Hour,
		"": 0, "soon": 0, "-1": 0, "1.5": 0, now.Add(-time.Hour).Format(http.TimeFormat): 0,
		"99999999999999999999": domain.PushLifetime, "Fri, 31 Dec 9999 23:59:59 GMT": domain.PushLifetime,
	} {
		if got := retryAfter(header, now); got != want {
			t.Errorf("%q is %v, want %v", header, got, want)
		}
	}
}

func TestPushNeedsHTTPSExceptOnTheBrowsersOwnComputer(t *testing.T) {
	for base, want := range map[string]struct {
		works   bool
		contact string
	}{
		"https://example.org:8443/todo": {true, "https://example.org:8443"},
		"http://localhost:8080":         {true, "todolist@localhost"},
		"http://[::1]:8080":             {true, "todolist@localhost"},
		"http://example.org":            {false, "todolist@localhost"},
		"http://192.168.1.2":            {false, "todolist@localhost"},
	} {
		address, _ := url.Parse(base)
		if works, contact := WorksAt(address), (Sender{BaseURL: address}).contact(); works != want.works || contact != want.contact {
			t.Errorf("%s: got %t and %s, want %v", base, works, contact, want)
		}
	}
}

func TestKeysOpenOnlyUnderTheirSecret(t *testing.T) {
	keys, err := NewKeys()
	if err != nil {
		t.Fatal(err)
	}
	sealed := keys.Seal(seal.New("one"))
	if opened, ok := OpenKeys(seal.New("one"), sealed); !ok || opened != keys {
		t.Error("they do not open under their own secret")
	}
	if _, ok := OpenKeys(seal.New("another"), sealed); ok {
		t.Error("they open under another secret")
	}
}
