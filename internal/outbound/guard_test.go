package outbound

import (
	"errors"
	"math/rand/v2"
	"net/netip"
	"testing"

	"todolist/internal/iprange"
)

// Nothing in this file opens a socket.

func ranges(t *testing.T, list string) []netip.Prefix {
	t.Helper()
	parsed, err := iprange.Parse(list)
	if err != nil {
		t.Fatal(err)
	}
	return parsed
}

func TestOnlyPublicAddressesArePermitted(t *testing.T) {
	for want, addresses := range map[bool][]string{
		true: {
			"1.0.0.0", "9.255.255.255", "11.0.0.0", "100.63.255.255", "100.128.0.0", "126.255.255.255", "128.0.0.0", "169.253.255.255",
			"169.255.0.0", "172.15.255.255", "172.32.0.0", "192.167.255.255", "192.169.0.0", "198.17.255.255", "198.20.0.0", "223.255.255.255",
			"2001:200::1", "2003::1", "2a00::1", "::ffff:11.0.0.1", "64:ff9b::11.0.0.1",
		},
		false: {
			"0.0.0.0", "0.1.2.3", "10.0.0.0", "10.255.255.255", "100.64.0.0", "100.127.255.255", "127.0.0.1", "127.255.255.255",
			"169.254.0.1", "172.16.0.0", "172.31.255.255", "192.0.0.8", "192.0.2.1", "192.88.99.1", "192.168.0.1", "198.18.0.0",
			"198.19.255.255", "198.51.100.1", "203.0.113.1", "224.0.0.1", "239.255.255.255", "240.0.0.0", "255.255.255.255",
			"::", "::1", "::1%lo", "fc00::1", "fdff::1", "fe80::1", "fe80::1%eth0", "fec0::1", "ff02::1", "ff0e::1", "100::1", "5f00::1",
			"2001::1", "2001:2::1", "2001:db8::1", "2001:db8::1%eth0", "3fff::1", "2002:7f00:1::", "2002:b00:1::",
			"::ffff:127.0.0.1", "::ffff:0:10.0.0.1", "::10.0.0.1", "::11.0.0.1", "64:ff9b::10.0.0.1", "64:ff9b:1::11.0.0.1",
		},
	} {
		for _, address := range addresses {
			if got := permitted(netip.MustParseAddr(address), nil); got != want {
				t.Errorf("%s is permitted: %t, want %t", address, got, want)
			}
		}
	}
	if permitted(netip.Addr{}, ranges(t, "0.0.0.0/0, ::/0")) {
		t.Error("the zero address is permitted")
	}
}

func TestAnAllowedRangePermitsItselfAndNothingElse(t *testing.T) {
	allowed := ranges(t, "10.1.0.0/16, ::ffff:192.168.1.7 fe80::/64")
	for address, want := range map[string]bool{
		"10.1.2.3": true, "::ffff:10.1.2.3": true, "192.168.1.7": true, "fe80::1%eth0": true, "11.0.0.1": true,
		"10.2.0.0": false, "192.168.1.8": false, "fe80:1::1": false, "127.0.0.1": false, "64:ff9b::10.1.2.3": false,
	} {
		if got := permitted(netip.MustParseAddr(address), allowed); got != want {
			t.Errorf("%s is permitted: %t, want %t", address, got, want)
		}
	}
}

// randomAddr favours the first bytes at which the answer changes.
func randomAddr(random *rand.Rand, size int) netip.Addr {
	starts := [][]byte{{}, {}, {0}, {10}, {100}, {127}, {169, 254}, {172}, {192, 168}, {224}, {0x20, 1}, {0x2a}, {0xfc}, {0xfe, 0x80}, {0xff}}
	bytes := make([]byte, size)
	for i := range bytes {
		bytes[i] = byte(random.Uint32() & 0xff)
	}
	copy(bytes, starts[random.IntN(len(starts))])
	addr, _ := netip.AddrFromSlice(bytes)
	return addr
}

func embedded(prefix string, at int, v4 netip.Addr) netip.Addr {
	bytes := netip.MustParseAddr(prefix).As16()
	copy(bytes[at:], v4.AsSlice())
	return netip.AddrFrom16(bytes)
}

func TestNoWayOfWritingAnAddressGetsPastTheGuard(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(27, 8291)), map[bool]int{} //nolint:gosec // The seed makes a failure repeatable.
	for range 20_000 {
		v4, v6 := randomAddr(random, 4), randomAddr(random, 16)
		for _, addr := range []netip.Addr{v4, v6} {
			open := permitted(addr, nil)
			seen[open]++
			if open && (!addr.IsGlobalUnicast() || addr.IsPrivate()) {
				t.Fatalf("%s is permitted, though the standard library knows that it is not public", addr)
			}
			if permitted(addr.WithZone("eth0"), nil) != open {
				t.Fatalf("a zone changes the answer for %s", addr)
			}
			prefix := netip.PrefixFrom(randomAddr(random, addr.BitLen()/8), random.IntN(17)).Masked()
			if got := permitted(addr, []netip.Prefix{prefix}); got != (open || prefix.Contains(addr)) {
				t.Fatalf("with %s allowed, %s is permitted: %t", prefix, addr, got)
			}
		}
		for _, same := range []netip.Addr{embedded("::ffff:0:0", 12, v4), embedded("64:ff9b::", 12, v4)} {
			if permitted(same, nil) != permitted(v4, nil) {
				t.Fatalf("%s and %s get different answers", same, v4)
			}
		}
		for _, tunnel := range []netip.Addr{embedded("::", 12, v4), embedded("2002::", 2, v4), embedded("2001::", 4, v4), embedded("64:ff9b:1::", 12, v4)} {
			if permitted(tunnel, nil) {
				t.Fatalf("%s, which leads to %s, is permitted", tunnel, v4)
			}
		}
	}
	if seen[true] < 5000 || seen[false] < 5000 {
		t.Errorf("the addresses were too much alike: %v", seen)
	}
}

func TestADialIsRefusedUnlessItsAddressIsReadAndPermitted(t *testing.T) {
	client := New(Config{})
	for address, refused := range map[string]bool{
		"11.0.0.1:443": false, "[2a00::1]:443": false, "10.0.0.1:443": true, "[fe80::1%eth0]:443": true, "example.org:443": true, ":443": true, "": true,
	} {
		if err := client.checkDial("tcp", address, nil); errors.Is(err, ErrNotPublic) != refused {
			t.Errorf("%q: %v", address, err)
		}
	}
}

func TestAHostIsRefusedEarlyOnlyWhenNoLookUpIsNeeded(t *testing.T) {
	strict, lenient := New(Config{}), New(Config{Allowed: ranges(t, "127.0.0.1")})
	for host, want := range map[string][2]bool{
		"127.0.0.1": {true, false}, "LocalHost.": {true, false}, "push.localhost": {true, false}, "10.0.0.1": {true, true}, "::1": {true, true},
		"example.org": {}, "notlocalhost": {}, "11.0.0.1": {},
	} {
		if got := [2]bool{strict.Refuses(host), lenient.Refuses(host)}; got != want {
			t.Errorf("%s is refused: %v, want %v", host, got, want)
		}
	}
}
