package push

import (
	"net/netip"
	"net/url"
	"strings"
)

// WorksAt reports whether browsers offer push at a base URL: they ask for https, except on their own computer.
func WorksAt(base *url.URL) bool {
	host := strings.ToLower(base.Hostname())
	addr, _ := netip.ParseAddr(host) // A name gives the zero address, which is not loopback.
	return base.Scheme == "https" || addr.IsLoopback() || strings.HasSuffix("."+host, ".localhost")
}
