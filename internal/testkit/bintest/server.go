package bintest

import (
	"net/url"
	"regexp"

	"todolist/internal/testkit/apptest"
)

var (
	greeting  = regexp.MustCompile(`is running at (\S+)(?: \(listening on (\S+)\))?\n`)
	setupLink = regexp.MustCompile(`(/setup/\S+)\n`)
)

// Server is a process that has printed its address.
type Server struct {
	*Process
	// Addr is the host and port listened on. Pass it to --addr to start again in the same place.
	Addr string
	// URL is where the server listens, with the base path.
	URL string

	basePath string
}

// Serve starts the binary with exactly those arguments, and waits until it prints its address.
func (h *Host) Serve(args ...string) *Server {
	h.t.Helper()
	p := h.Start(nil, args...)
	printed := p.Await(greeting)
	base := apptest.Must(url.Parse(printed[1]))(h.t)
	if listening := printed[2]; listening != "" {
		base.Scheme, base.Host = "http", listening
	}
	return &Server{Process: p, Addr: base.Host, URL: base.String(), basePath: base.Path}
}

// SetupPath is the path of the first-run link that the server printed.
func (s *Server) SetupPath() string {
	s.t.Helper()
	return s.Await(setupLink)[1]
}
