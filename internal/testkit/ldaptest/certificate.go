package ldaptest

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"net"
	"testing"
	"time"

	"todolist/internal/testkit/apptest"
)

// newCertificate is for 127.0.0.1, and is its own authority. Both results are in PEM.
func newCertificate(t testing.TB) (certificate, key []byte) {
	private := apptest.Must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))(t)
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: "directory"}, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		NotBefore: time.Now().Add(-time.Hour), NotAfter: time.Now().Add(24 * time.Hour),
	}
	signed := apptest.Must(x509.CreateCertificate(rand.Reader, template, template, private.Public(), private))(t)
	return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: signed}),
		pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: apptest.Must(x509.MarshalPKCS8PrivateKey(private))(t)})
}
