package outbound

import (
	"net/netip"

	"todolist/internal/iprange"
)

var (
	// globalUnicast is the only part of IPv6 that is given out. Loopback, unique local, link-local, multicast
	// and the old forms that embed an IPv4 address all lie outside it.
	globalUnicast = netip.MustParsePrefix("2000::/3")
	// nat64 is how a host with only IPv6 reaches the IPv4 address in the last four bytes.
	nat64 = netip.MustParsePrefix("64:ff9b::/96")

	notPublic = []netip.Prefix{
		netip.MustParsePrefix("0.0.0.0/8"),       // This network, with the unspecified address
		netip.MustParsePrefix("10.0.0.0/8"),      // Private
		netip.MustParsePrefix("100.64.0.0/10"),   // Carrier-grade NAT
		netip.MustParsePrefix("127.0.0.0/8"),     // Loopback
		netip.MustParsePrefix("169.254.0.0/16"),  // Link-local
		netip.MustParsePrefix("172.16.0.0/12"),   // Private
		netip.MustParsePrefix("192.0.0.0/24"),    // Protocol assignments
		netip.MustParsePrefix("192.0.2.0/24"),    // Documentation
		netip.MustParsePrefix("192.88.99.0/24"),  // 6to4 relays
		netip.MustParsePrefix("192.168.0.0/16"),  // Private
		netip.MustParsePrefix("198.18.0.0/15"),   // Benchmarks
		netip.MustParsePrefix("198.51.100.0/24"), // Documentation
		netip.MustParsePrefix("203.0.113.0/24"),  // Documentation
		netip.MustParsePrefix("224.0.0.0/4"),     // Multicast
		netip.MustParsePrefix("240.0.0.0/4"),     // Reserved, with the broadcast address
		netip.MustParsePrefix("2001::/23"),       // Protocol assignments, with Teredo
		netip.MustParsePrefix("2001:db8::/32"),   // Documentation
		netip.MustParsePrefix("2002::/16"),       // 6to4
		netip.MustParsePrefix("3fff::/20"),       // Documentation
	}
)

// permitted reports whether an address is public, or in one of the allowed ranges.
func permitted(addr netip.Addr, allowed []netip.Prefix) bool {
	addr = addr.WithZone("").Unmap()
	return isPublic(addr) || iprange.Contains(allowed, addr)
}

func isPublic(addr netip.Addr) bool {
	if nat64.Contains(addr) {
		bytes := addr.As16()
		addr = netip.AddrFrom4([4]byte(bytes[12:]))
	}
	return (addr.Is4() || globalUnicast.Contains(addr)) && !iprange.Contains(notPublic, addr)
}
