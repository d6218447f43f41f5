package mail

import (
	"strings"
	"testing"
)

func TestSymfonyDSNsAreUnderstood(t *testing.T) {
	tests := []struct {
		dsn    string
		differ func(*settings)
	}{
		{"smtp://localhost", func(*settings) {}},
		{"smtp://localhost/?ping_threshold=200&verify_peer=", func(*settings) {}},
		{"smtp://localhost:587", func(s *settings) { s.address = "localhost:587" }},
		{"smtp://localhost:465", func(s *settings) { s.address, s.implicitTLS = "localhost:465", true }},
		{"smtps://localhost", func(s *settings) { s.address, s.implicitTLS = "localhost:465", true }},
		{"smtps://localhost:2465", func(s *settings) { s.address, s.implicitTLS = "localhost:2465", true }},
		{"smtp://[::1]", func(s *settings) { s.host, s.address, s.symfonyUsesTLS = "::1", "[::1]:25", true }},
		{"SMTP://bücher.example:25", func(s *settings) { s.host, s.address = "xn--bcher-kva.example", "xn--bcher-kva.example:25" }},
		{"null://null", func(s *settings) { *s = settings{discard: true} }},
		{"smtp://me%40example.org:a%2Fb%3A+c@localhost", func(s *settings) {
			s.username, s.password = "me@example.org", "a/b:+c"
		}},
		{"smtp://localhost?verify_peer=0", func(s *settings) { s.verifyPeer = false }},
		{"smtp://localhost?auto_tls=false", func(s *settings) { s.autoTLS = false }},
		{"smtp://localhost?require_tls=True", func(s *settings) { s.requireTLS = true }},
		{"smtp://localhost?local_domain=example.org", func(s *settings) { s.localDomain = "example.org" }},
	}
	for _, tt := range tests {
		t.Run(tt.dsn, func(t *testing.T) {
			want := settings{host: "localhost", address: "localhost:25", autoTLS: true, verifyPeer: true}
			tt.differ(&want)
			if got, err := parseDSN(tt.dsn); err != nil || got != want {
				t.Errorf("got %+v, %v\nwant %+v", got, err, want)
			}
		})
	}
}

func TestBadSettingsAreExplainedWithoutThePassword(t *testing.T) {
	tests := []struct{ name, dsn, from, want string }{
		{"empty", "", sender, "must start with smtp://"},
		{"another transport", "sendgrid://s3cret@default", sender, "must start with smtp://"},
		{"sendmail", "sendmail://default?command=s3cret", sender, "smtp://localhost:25"},
		{"php.ini's transport", "native://default", sender, "smtp://localhost:25"},
		{"Microsoft Graph", "microsoftgraph+api://me:s3cret@default", sender, "mail.protection.outlook.com"},
		{"several servers", "failover(smtp://me:s3cret@a smtp://b)", sender, "name one server"},
		{"no scheme", "me:s3cret@localhost", sender, "must start with smtp://"},
		{"no host", "smtp://me:s3cret@", sender, "must look like"},
		{"password in place of the port", "smtp://me:s3cret", sender, "must look like"},
		{"unencoded percent", "smtp://me:s3cret%@localhost", sender, "URL-encoded"},
		{"unencoded slash", "smtp://me:12/s3cret@localhost", sender, "URL-encoded"},
		{"unencoded question mark", "smtp://me:12?s3cret@localhost", sender, "URL-encoded"},
		{"unencoded hash", "smtp://me:12#s3cret@localhost", sender, "URL-encoded"},
		{"port too high", "smtp://me:s3cret@localhost:70000", sender, "port"},
		{"unreadable switch", "smtp://me:s3cret@localhost?verify_peer=maybe", sender, "verify_peer"},
		{"line break in local_domain", "smtp://me:s3cret@localhost?local_domain=a%0D%0AQUIT", sender, "local_domain"},
		{"sender without an address", "smtp://me:s3cret@localhost", "ToDo & Co", "the sender"},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			_, err := NewSMTP(tt.dsn, tt.from)
			if err == nil || !strings.Contains(err.Error(), tt.want) || strings.Contains(err.Error(), "s3cret") {
				t.Errorf("error = %v, want one with %q and no password", err, tt.want)
			}
		})
	}
}
