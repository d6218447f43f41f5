package mailtest

// Option makes the server demand something of its clients.
type Option func(*config)

type config struct {
	startTLS, implicitTLS         bool
	mechanism, username, password string
	hello                         string
	asciiOnly                     bool
}

// StartTLS offers STARTTLS with a self-signed certificate, and refuses mail sent without it.
func StartTLS() Option {
	return func(c *config) { c.startTLS = true }
}

// ImplicitTLS speaks TLS from the first byte, with a self-signed certificate.
func ImplicitTLS() Option {
	return func(c *config) { c.implicitTLS = true }
}

// Auth refuses mail until the client gives these credentials by mechanism, which is PLAIN or LOGIN.
func Auth(mechanism, username, password string) Option {
	return func(c *config) { c.mechanism, c.username, c.password = mechanism, username, password }
}

// Hello refuses mail from a client that introduces itself by another name.
func Hello(name string) Option {
	return func(c *config) { c.hello = name }
}

// ASCIIOnly does not offer SMTPUTF8.
func ASCIIOnly() Option {
	return func(c *config) { c.asciiOnly = true }
}
