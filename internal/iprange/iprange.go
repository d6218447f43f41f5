// Package iprange reads the lists of addresses and ranges that settings hold.
package iprange

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"
)

// Parse reads addresses and CIDR ranges, separated by commas or spaces. An IPv4-mapped one is given its IPv4 form.
func Parse(list string) (ranges []netip.Prefix, err error) {
	for _, text := range strings.Fields(strings.ReplaceAll(list, ",", " ")) {
		prefix, err := netip.ParsePrefix(text)
		if addr, addrErr := netip.ParseAddr(text); addrErr == nil {
			prefix, err = addr.Prefix(addr.BitLen())
		}
		if err != nil {
			return nil, fmt.Errorf("%q is not an address or a range, such as 127.0.0.1 or 10.0.0.0/8", text)
		}
		if prefix.Addr().Is4In6() && prefix.Bits() >= 96 {
			prefix = netip.PrefixFrom(prefix.Addr().Unmap(), prefix.Bits()-96)
		}
		ranges = append(ranges, prefix)
	}
	return ranges, nil
}

// Contains reports whether one of the ranges holds the address, which must have no zone and not be IPv4-mapped.
func Contains(ranges []netip.Prefix, addr netip.Addr) bool {
	return slices.ContainsFunc(ranges, func(prefix netip.Prefix) bool { return prefix.Contains(addr) })
}
