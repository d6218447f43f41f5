package throttle

import (
	"crypto/sha256"
	"net/netip"
	"strings"
)

const (
	failuresPerUsername = 5
	failuresPerAddress  = 25
)

// key names what is counted, with its limit. The username is kept as a digest so that every key has the same size.
type key struct {
	address  netip.Addr
	username [sha256.Size]byte // zero in the key of a whole address
	limit    int
}

// keysFor returns the two keys that an attempt counts against.
func keysFor(username string, ip netip.Addr) [2]key {
	address := clientAddress(ip)
	return [2]key{
		{address: address, limit: failuresPerAddress},
		{address: address, limit: failuresPerUsername, username: sha256.Sum256([]byte(strings.ToLower(username)))},
	}
}

// clientAddress reduces an IPv6 address to its /64, all of which usually belongs to one client.
func clientAddress(ip netip.Addr) netip.Addr {
	ip = ip.Unmap()
	if ip.Is6() {
		return netip.PrefixFrom(ip, 64).Masked().Addr()
	}
	return ip
}
