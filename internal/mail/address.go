package mail

import (
	"fmt"
	"net"
	netmail "net/mail"
	"net/netip"
	"strings"
	"unicode"

	"golang.org/x/net/idna"
)

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
}

// asciiDomain spells an international domain as DNS does, which every mail server understands.
func asciiDomain(domain string) (string, error) {
	if isASCII(domain) {
		return domain, nil
	}
	return idna.Lookup.ToASCII(domain)
}

// parseAddress reads one address, and spells its domain in ASCII. What stands before the @ has no such spelling.
func parseAddress(text string) (*netmail.Address, error) {
	address, err := netmail.ParseAddress(text)
	if err != nil {
		return nil, err
	}
	domain := domainOf(address)
	ascii, err := asciiDomain(domain)
	address.Address = strings.TrimSuffix(address.Address, domain) + ascii
	return address, err
}

func parseFrom(from string) (*netmail.Address, error) {
	address, err := parseAddress(from)
	if err != nil {
		return nil, fmt.Errorf("the sender %q must look like todolist@example.org or Name <todolist@example.org>", from)
	}
	return address, nil
}

func domainOf(address *netmail.Address) string {
	return address.Address[strings.LastIndex(address.Address, "@")+1:]
}

// bracketed is the address without its display name, as the envelope has it.
func bracketed(address *netmail.Address) string {
	return (&netmail.Address{Address: address.Address}).String()
}

// helloName is what RFC 5321 asks for in EHLO: a full domain name, or else the client's own IP address.
func helloName(site string, local net.Addr) string {
	name, err := asciiDomain(strings.TrimSuffix(site, "."))
	if err == nil && strings.Contains(name, ".") && net.ParseIP(name) == nil && !strings.HasSuffix(name, ".localhost") {
		return name
	}
	return addressLiteral(local.(*net.TCPAddr).AddrPort().Addr())
}

func addressLiteral(ip netip.Addr) string {
	if ip = ip.Unmap().WithZone(""); ip.Is6() {
		return "[IPv6:" + ip.String() + "]"
	}
	return "[" + ip.String() + "]"
}
