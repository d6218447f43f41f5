// Package ldaptest gives a test a real directory: Debian's slapd, with LDAPS and StartTLS.
package ldaptest

import (
	"crypto/x509"
	"fmt"
	"net"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/go-ldap/ldap/v3"

	"todolist/internal/accounts/sso"
	"todolist/internal/testkit/apptest"
)

// The directory's layout, and the password of everyone in it.
const (
	Suffix   = "dc=example,dc=org"
	People   = "ou=people," + Suffix
	Password = "the directory's password"

	program = "/usr/sbin/slapd"
	rootDN  = "cn=root," + Suffix
)

// Nothing can be read without a bind. Active Directory's attributes are declared under an example's OID.
const configuration = `include /etc/ldap/schema/core.schema
include /etc/ldap/schema/cosine.schema
include /etc/ldap/schema/nis.schema
include /etc/ldap/schema/inetorgperson.schema
attributetype ( 1.3.6.1.4.1.32473.1 NAME 'objectGUID' EQUALITY octetStringMatch SYNTAX 1.3.6.1.4.1.1466.115.121.1.40 )
attributetype ( 1.3.6.1.4.1.32473.2 NAME 'sAMAccountName' SUP name )
attributetype ( 1.3.6.1.4.1.32473.3 NAME 'userAccountControl' SUP name )
modulepath /usr/lib/ldap
moduleload back_mdb
allow bind_anon_dn
TLSCertificateFile %[1]s/certificate.pem
TLSCertificateKeyFile %[1]s/key.pem
database mdb
dbnosync
directory %[1]s
suffix "` + Suffix + `"
rootdn "` + rootDN + `"
rootpw "` + Password + `"
access to attrs=userPassword by anonymous auth
access to * by users read
`

// Server is a directory that starts with no people.
type Server struct {
	// Settings reach it by StartTLS, and create accounts.
	Settings sso.LDAP
	// SecureURL is its LDAPS address, and CAFile the authority of its certificate.
	SecureURL *url.URL
	CAFile    string
	// Root can change anything.
	Root *ldap.Conn
	// Stop ends it, until Resume.
	Stop func()

	t      testing.TB
	folder string
}

// Start skips the test if slapd is not installed, except in CI.
func Start(t testing.TB) *Server {
	t.Helper()
	if _, err := os.Stat(program); err != nil && os.Getenv("CI") == "" {
		t.Skip("slapd is not installed")
	}
	s := &Server{t: t, folder: t.TempDir()}
	s.CAFile = filepath.Join(s.folder, "certificate.pem")
	certificate, key := newCertificate(t)
	for name, content := range map[string][]byte{"certificate.pem": certificate, "key.pem": key, "slapd.conf": fmt.Appendf(nil, configuration, s.folder)} {
		apptest.Check(t, os.WriteFile(filepath.Join(s.folder, name), content, 0o600))
	}
	s.SecureURL = &url.URL{Scheme: "ldaps", Host: reserveAddress(t)}
	s.Settings = sso.LDAP{
		URL: &url.URL{Scheme: "ldap", Host: reserveAddress(t)}, Authorities: x509.NewCertPool(),
		BindDN: "cn=reader," + Suffix, BindPassword: Password, BaseDN: People, CreateAccounts: true,
	}
	s.Settings.Authorities.AppendCertsFromPEM(certificate)
	s.Resume()
	s.Add(Suffix, "objectClass", "dcObject", "objectClass", "organization", "dc", "example", "o", "Example")
	s.Add(People, "objectClass", "organizationalUnit", "ou", "people")
	s.Add(s.Settings.BindDN, "objectClass", "person", "cn", "reader", "sn", "reader", "userPassword", Password)
	return s
}

// Resume runs slapd, on the same addresses and data as before.
func (s *Server) Resume() {
	s.t.Helper()
	//nolint:gosec // The program is slapd.
	cmd := exec.Command(program, "-d", "none", "-f", filepath.Join(s.folder, "slapd.conf"), "-h", s.Settings.URL.String()+" "+s.SecureURL.String())
	log, exited := &apptest.Log{}, make(chan struct{})
	cmd.Stderr, cmd.SysProcAttr = log, &serverAttributes
	apptest.Check(s.t, cmd.Start())
	go func() { _ = cmd.Wait(); close(exited) }()
	s.Stop = func() { _ = cmd.Process.Kill(); <-exited }
	s.t.Cleanup(s.Stop)
	apptest.Eventually(s.t, "slapd answers", func() bool {
		select {
		case <-exited:
			s.t.Fatalf("slapd exited:\n%s", log)
		default:
		}
		socket, err := net.Dial("tcp", s.Settings.URL.Host)
		if err == nil {
			s.Root = ldap.NewConn(socket, false)
		}
		return err == nil
	})
	root := s.Root
	root.Start()
	s.t.Cleanup(func() { _ = root.Close() })
	apptest.Check(s.t, root.Bind(rootDN, Password))
}

// Add makes an entry. Its attributes are given as name and value in turn.
func (s *Server) Add(dn string, attributes ...string) {
	s.t.Helper()
	values := map[string][]string{}
	for i := 0; i+1 < len(attributes); i += 2 {
		values[attributes[i]] = append(values[attributes[i]], attributes[i+1])
	}
	request := ldap.NewAddRequest(dn, nil)
	for name, each := range values {
		request.Attribute(name, each)
	}
	apptest.Check(s.t, s.Root.Add(request))
}

// AddPerson makes someone with [Password] and any other attributes, and returns their DN.
func (s *Server) AddPerson(uid string, attributes ...string) string {
	s.t.Helper()
	dn := "uid=" + ldap.EscapeDN(uid) + "," + People
	s.Add(dn, append(attributes, "objectClass", "inetOrgPerson", "objectClass", "extensibleObject", "uid", uid, "cn", uid, "sn", uid, "userPassword", Password)...)
	return dn
}

// Replace sets the values of an attribute.
func (s *Server) Replace(dn, attribute string, values ...string) {
	s.t.Helper()
	request := ldap.NewModifyRequest(dn, nil)
	request.Replace(attribute, values)
	apptest.Check(s.t, s.Root.Modify(request))
}

// Delete removes an entry.
func (s *Server) Delete(dn string) {
	s.t.Helper()
	apptest.Check(s.t, s.Root.Del(ldap.NewDelRequest(dn, nil)))
}
