package handlers

import (
	"bytes"
	"net/netip"
	"slices"

	"github.com/gofiber/fiber/v2"
	"github.com/valyala/fasthttp"

	"todolist/internal/iprange"
)

// Proxies are the peers whose X-Forwarded-For is believed.
type Proxies []netip.Prefix

// ParseProxies reads addresses and CIDR ranges, separated by commas or spaces.
func ParseProxies(list string) (proxies Proxies, err error) {
	return iprange.Parse(list)
}

func (p Proxies) trust(addr netip.Addr) bool {
	return iprange.Contains(p, addr)
}

// Client walks the X-Forwarded-For headers from the right, to the first address that is not a proxy's: what is left
// of that, the client wrote. An entry that cannot be read leaves the proxy that passed it on as the client.
func (p Proxies) Client(peer netip.Addr, forwardedFor [][]byte) netip.Addr {
	for _, header := range slices.Backward(forwardedFor) {
		for end := len(header); end >= 0; {
			if !p.trust(peer) {
				return peer
			}
			comma := bytes.LastIndexByte(header[:end], ',')
			hop, ok := parseHop(string(bytes.TrimSpace(header[comma+1 : end])))
			if !ok {
				return peer
			}
			peer, end = hop, comma
		}
	}
	return peer
}

// parseHop allows for the port that some load balancers add.
func parseHop(text string) (netip.Addr, bool) {
	addr, err := netip.ParseAddr(text)
	if err != nil {
		var withPort netip.AddrPort
		withPort, err = netip.ParseAddrPort(text)
		addr = withPort.Addr()
	}
	return addr.Unmap().WithZone(""), err == nil
}

func (s *Server) clientOf(ctx *fasthttp.RequestCtx) netip.Addr {
	peer, _ := netip.AddrFromSlice(ctx.RemoteIP())
	return s.Proxies.Client(peer.Unmap(), ctx.Request.Header.PeekAll(fiber.HeaderXForwardedFor))
}
