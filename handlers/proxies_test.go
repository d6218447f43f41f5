package handlers_test

import (
	"fmt"
	"net/http"
	"net/netip"
	"testing"

	"pgregory.net/rapid"

	"todolist/handlers"
	"todolist/internal/app"
	"todolist/internal/testkit/apptest"
)

func TestTheClientIsTheLastAddressThatIsNotAProxy(t *testing.T) {
	t.Parallel()
	proxies := apptest.Must(handlers.ParseProxies("127.0.0.1, 10.1.2.3/8 fd00::/8,::ffff:172.16.0.1"))(t)
	for _, row := range []struct {
		peer    string
		headers []string
		want    string
	}{
		{"192.0.2.9", []string{"192.0.2.1"}, "192.0.2.9"},
		{"127.0.0.1", nil, "127.0.0.1"},
		{"127.0.0.1", []string{""}, "127.0.0.1"},
		{"172.16.0.1", []string{"192.0.2.1"}, "192.0.2.1"},
		{"127.0.0.1", []string{"192.0.2.2, 192.0.2.1,10.0.0.7"}, "192.0.2.1"},
		{"127.0.0.1", []string{"192.0.2.2", "192.0.2.1", "10.0.0.7"}, "192.0.2.1"},
		{"127.0.0.1", []string{"10.0.0.8, 10.0.0.7"}, "10.0.0.8"},
		{"127.0.0.1", []string{"192.0.2.1, unknown, 10.0.0.7"}, "10.0.0.7"},
		{"127.0.0.1", []string{"192.0.2.1:4711"}, "192.0.2.1"},
		{"127.0.0.1", []string{"192.0.2.1, ::ffff:10.0.0.7"}, "192.0.2.1"},
		{"fd00::1", []string{"[2001:db8::1%zone]:443"}, "2001:db8::1"},
	} {
		var headers [][]byte
		for _, header := range row.headers {
			headers = append(headers, []byte(header))
		}
		equal(t, fmt.Sprint(row), proxies.Client(netip.MustParseAddr(row.peer), headers).String(), row.want)
	}
}

func TestNothingThatAClientWritesChangesItsAddress(t *testing.T) {
	t.Parallel()
	proxies, client := apptest.Must(handlers.ParseProxies("10.0.0.0/8"))(t), netip.MustParseAddr("192.0.2.1")
	rapid.Check(t, func(t *rapid.T) {
		written := rapid.OneOf(rapid.String(), rapid.StringMatching(`(10\.0\.0\.\d|[, ]|::1)*`)).Draw(t, "written")
		direct := proxies.Client(client, [][]byte{[]byte(written)})
		proxied := proxies.Client(netip.MustParseAddr("10.0.0.1"), [][]byte{[]byte(written + ", 192.0.2.1")})
		if direct != client || proxied != client {
			t.Fatalf("the client is %s directly and %s through the proxy", direct, proxied)
		}
	})
}

func TestTheThrottleBelievesOnlyTrustedProxies(t *testing.T) {
	t.Parallel()
	for trusted, wantElsewhere := range map[string]int{"": http.StatusTooManyRequests, "127.0.0.1": http.StatusFound} {
		t.Run("trusting "+trusted, func(t *testing.T) {
			s := newTeam(t, apptest.Options{Configure: func(cfg *app.Config) { cfg.Proxies = apptest.Must(handlers.ParseProxies(trusted))(t) }})
			from := func(address string) *apptest.Client { return s.Client().With("X-Forwarded-For", address) }
			for i := range 5 {
				from(fmt.Sprint("2001:db8::", i)).Login("member", "wrong").Expect(http.StatusFound)
			}
			from("2001:db8::ffff").Login("member", apptest.Password).Expect(http.StatusTooManyRequests)
			from("2001:db8:0:1::1").Login("member", apptest.Password).Expect(wantElsewhere)
		})
	}
}
