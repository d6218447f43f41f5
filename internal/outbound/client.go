// Package outbound sends HTTP requests to addresses that users have given. Such an address must not become a way
// into the server's own network, so every request to one goes through [Client].
package outbound

import (
	"bytes"
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"syscall"
	"time"
)

const (
	// DefaultTimeout bounds a whole request, from looking up the name to the last byte of the answer.
	DefaultTimeout = 10 * time.Second
	// maxHeaders and maxBody bound what is read of an answer.
	maxHeaders, maxBody = 16 << 10, 64 << 10

	maxIdleConnections = 32
	idleTimeout        = time.Minute
)

// ErrNotPublic refuses an address before anything is sent to it.
var ErrNotPublic = errors.New("the address is not public, and TODOLIST_OUTBOUND_ALLOW does not list it")

// Config changes a client. The zero value reaches public addresses only.
type Config struct {
	// Allowed are the ranges that may be reached although they are not public.
	Allowed []netip.Prefix
	// Roots, if set, replace the system's certificate authorities.
	Roots *x509.CertPool
	// Timeout is [DefaultTimeout] if it is zero.
	Timeout time.Duration
}

// Client is an HTTP client that uses no proxy, follows no redirect and keeps no cookie.
type Client struct {
	allowed []netip.Prefix
	http    *http.Client
}

// New returns a client.
func New(cfg Config) *Client {
	c, timeout := &Client{allowed: cfg.Allowed}, cmp.Or(cfg.Timeout, DefaultTimeout)
	c.http = &http.Client{
		Timeout:       timeout,
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		Transport: &http.Transport{
			Proxy: nil, // A proxy would dial in our place, unchecked.
			// A dial and its handshake outlive the request that began them, so they have limits of their own.
			DialContext:            (&net.Dialer{Timeout: timeout, Control: c.checkDial}).DialContext,
			TLSHandshakeTimeout:    timeout,
			TLSClientConfig:        &tls.Config{RootCAs: cfg.Roots, MinVersion: tls.VersionTLS12},
			ForceAttemptHTTP2:      true,
			DisableCompression:     true,
			MaxResponseHeaderBytes: maxHeaders,
			MaxIdleConns:           maxIdleConnections,
			IdleConnTimeout:        idleTimeout,
		},
	}
	return c
}

// checkDial runs for each address that a name resolves to, just before connecting to that very address.
// So it does not matter what the name resolved to earlier.
func (c *Client) checkDial(_, address string, _ syscall.RawConn) error {
	if dialled, err := netip.ParseAddrPort(address); err != nil || !permitted(dialled.Addr(), c.allowed) {
		return ErrNotPublic
	}
	return nil
}

// Refuses reports whether a host is known to be out of reach without looking it up, so that a form can say so at once.
// Any other host is checked when it is dialled.
func (c *Client) Refuses(host string) bool {
	if name := "." + strings.ToLower(strings.TrimSuffix(host, ".")); strings.HasSuffix(name, ".localhost") {
		return c.Refuses("127.0.0.1") && c.Refuses("::1")
	}
	addr, err := netip.ParseAddr(host)
	return err == nil && !permitted(addr, c.allowed)
}

// Do sends a request. The answer's body is already in memory, cut at 64 KB.
// An error names the host, but not the rest of the address, which is often a secret.
func (c *Client) Do(request *http.Request) (*http.Response, error) {
	response, err := c.http.Do(request)
	if withAddress, ok := errors.AsType[*url.Error](err); ok {
		err = withAddress.Err
	}
	if err != nil {
		return nil, fmt.Errorf("cannot reach %s: %w", request.URL.Host, err)
	}
	body, err := io.ReadAll(io.LimitReader(response.Body, maxBody))
	_ = response.Body.Close() // All that is wanted has been read.
	if err != nil {
		return nil, fmt.Errorf("cannot read the answer of %s: %w", request.URL.Host, err)
	}
	response.Body = io.NopCloser(bytes.NewReader(body))
	return response, nil
}
