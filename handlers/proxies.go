package handlers

import (
	"bytes"
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/gofiber/fiber/v2"
	"github.com/valyala/fasthttp"
)

// Proxies are the peers whose X-Forwarded-For is believed.
type Proxies []netip.Prefix

// ParseProxies reads addresses and CIDR ranges, separated by commas or spaces.
func ParseProxies(list string) (proxies Proxies, err error) {
	for _, text := range strings.Fields(strings.ReplaceAll(list, ",", " ")) {
		prefix, err := netip.ParsePrefix(text)
		if addr, addrErr := netip.ParseAddr(text); addrErr == nil {
			prefix, err = addr.Prefix(addr.BitLen())
		}
		if err != nil {
			return nil, fmt.Errorf("%q is not an address or a range, such as 127.0.0.1 or 10.0.0.0/8", text)
		}
		// Peers are compared in their IPv4 form.
		if prefix.Addr().Is4In6() && prefix.Bits() >= 96 {
			prefix = netip.PrefixFrom(prefix.Addr().Unmap(), prefix.Bits()-96)
		}
		proxies = append(proxies, prefix)
	}
	return proxies, nil
}

func (p Proxies) trust(addr netip.Addr) bool {
	return slices.ContainsFunc(p, func(prefix netip.Prefix) bool { return prefix.Contains(addr) })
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
