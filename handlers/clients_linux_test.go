package handlers_test

import (
	"net"
	"net/http"
	"strings"
	"testing"

	"todolist/handlers"
	"todolist/internal/app"
	"todolist/internal/testkit/apptest"
)

// rawFrom is raw from another loopback address.
func (s *team) rawFrom(address, request string) net.Conn {
	dialer := net.Dialer{LocalAddr: &net.TCPAddr{IP: net.ParseIP(address)}}
	conn := apptest.Must(dialer.Dial("tcp", strings.TrimPrefix(s.URL, "http://")))(s.t)
	s.t.Cleanup(func() { _ = conn.Close() })
	apptest.Must(conn.Write([]byte(request)))(s.t)
	return conn
}

func TestOneAddressHasItsShareOfConnections(t *testing.T) {
	s := limitedTeam(t, handlers.Limits{ClientConnections: handlers.ClientShare{Remote: 1, Local: 2}})
	// The header is not believed, so it earns no other share.
	const request = "GET /healthz HTTP/1.1\r\nHost: a\r\nX-Forwarded-For: 192.0.2.1\r\n\r\n"
	first := s.rawFrom("127.0.0.2", request)
	expectRawAnswer(t, first, http.StatusOK, "ok")
	expectRawAnswer(t, s.rawFrom("127.0.0.2", request), http.StatusTooManyRequests, "Your address has too many connections.\n")
	for _, other := range []string{"127.0.0.3", "127.0.0.1", "127.0.0.1"} {
		expectRawAnswer(t, s.rawFrom(other, request), http.StatusOK, "ok")
	}
	expectRawAnswer(t, s.raw(request), http.StatusTooManyRequests, "Your address")
	apptest.Check(t, first.Close())
	s.awaitLoad("a place is free", func(l handlers.Load) bool { return l.Connections == 3 })
	expectRawAnswer(t, s.rawFrom("127.0.0.2", request), http.StatusOK, "ok")
	equal(t, "refused connections", s.HTTP.Load().RefusedConnections, 2)
}

func TestOneAddressHasItsShareOfLargeRequests(t *testing.T) {
	s := limitedTeam(t, handlers.Limits{ClientLargeRequests: handlers.ClientShare{Remote: 1, Local: 1}})
	begun := "POST /tasks/create HTTP/1.1\r\nHost: a\r\nContent-Length: 200001\r\n\r\n" + strings.Repeat("a", 200_000)
	s.rawFrom("127.0.0.2", begun)
	s.awaitLoad("the place is taken", func(l handlers.Load) bool { return l.LargeRequests == 1 })
	expectRawAnswer(t, s.rawFrom("127.0.0.2", begun+"a"), http.StatusServiceUnavailable, "The server is busy")
	expectRawAnswer(t, s.rawFrom("127.0.0.3", begun+"a"), http.StatusFound, "")
}

func TestBehindATrustedProxyEachClientHasItsShare(t *testing.T) {
	one := handlers.ClientShare{Remote: 1, Local: 1}
	for name, row := range map[string]struct {
		limits handlers.Limits
		says   string
	}{
		"streams":     {handlers.Limits{ClientStreams: one}, "your network has too many"},
		"connections": {handlers.Limits{ClientConnections: one}, "Your address has too many connections"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newTeam(t, apptest.Options{Configure: func(cfg *app.Config) {
				cfg.Limits, cfg.Proxies = row.limits, apptest.Must(handlers.ParseProxies("127.0.0.1"))(t)
			}})
			member := s.SignIn("member")
			keys := member.Get("/tasks").LiveKeys()
			from := func(address string) *apptest.Client { return member.With("X-Forwarded-For", address) }
			first := from("192.0.2.1").Watch(keys...)
			from("192.0.2.2").Watch(keys...)
			from("2001:db8:1:1::1").Watch(keys...)
			from("2001:db8:2::1").Watch(keys...)
			for _, same := range []string{"192.0.2.1", "::ffff:192.0.2.1", "192.0.2.9, 192.0.2.1", "2001:db8:1:ffff::2"} {
				refusal := from(same).Get("/live").Expect(http.StatusTooManyRequests)
				contains(t, "the refusal", refusal.Body, row.says)
				equal(t, "Retry-After", refusal.Header.Get("Retry-After"), "5")
			}
			for range 3 { // A place is given back with each answer.
				from("192.0.2.3").Get("/tasks").Expect(http.StatusOK)
			}
			first.Close()
			s.awaitLoad("a place is free", func(l handlers.Load) bool { return l.Streams == 3 })
			from("192.0.2.1").Watch(keys...)
		})
	}
}

func TestByDefaultAnOfficeFitsAndNoClientTakesEverything(t *testing.T) {
	limits := newTeam(t).HTTP.Limits
	for name, row := range map[string]struct {
		share               handlers.ClientShare
		office, bench, most int
	}{
		"connections":    {limits.ClientConnections, 300 * 6, 5000, limits.Connections},
		"streams":        {limits.ClientStreams, 300, 5000, limits.Streams.Total},
		"large requests": {limits.ClientLargeRequests, 4, 4, limits.LargeRequests},
	} {
		if s := row.share; s.Remote < row.office || s.Local <= row.bench || max(s.Remote, s.Local) > row.most*3/4 {
			t.Errorf("a client may have %+v of the %d %s", s, row.most, name)
		}
	}
}
