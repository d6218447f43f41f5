package handlers

import (
	"net"
	"net/netip"

	"github.com/gofiber/fiber/v2"
	"github.com/valyala/fasthttp"
)

// ClientShare is how many places one client may have.
type ClientShare struct {
	// Local is for 127.0.0.1 and ::1, which may be a whole team's proxy. Remote is for any other address.
	Remote, Local int
}

// claim is one place in a quota for the client at that address.
func (s ClientShare) claim(q *quota, address netip.Addr) claim {
	share := s.Remote
	if address == netip.AddrFrom4([4]byte{127, 0, 0, 1}) || address == netip.IPv6Loopback() {
		share = s.Local
	}
	// One site may be given a whole /48, and could otherwise pass for thousands of clients.
	if address.Is6() {
		address = netip.PrefixFrom(address, 48).Masked().Addr()
	}
	return claim{quota: q, holder: holder{address: address}, share: share}
}

func peerOf(tcp *net.TCPConn) netip.Addr {
	remote, _ := tcp.RemoteAddr().(*net.TCPAddr)
	return remote.AddrPort().Addr().Unmap().WithZone("")
}

// countProxied counts a trusted proxy's connection as its client's, from a request's arrival to its answer's end.
func (s *Server) countProxied(next fasthttp.RequestHandler) fasthttp.RequestHandler {
	return func(ctx *fasthttp.RequestCtx) {
		c := connOf(ctx)
		if c.proxied {
			// Without the header, the proxy would be one client with all its requests.
			if client := s.clientOf(ctx); client != c.peer && c.occupy(s.conns.clientClaim(client)) != nil {
				s.conns.refused.Add(1)
				ctx.SetStatusCode(fiber.StatusTooManyRequests)
				ctx.SetBodyString(clientIsFull)
				ctx.Response.Header.Set(fiber.HeaderRetryAfter, "5")
				ctx.SetConnectionClose()
				return
			}
		}
		next(ctx)
	}
}
