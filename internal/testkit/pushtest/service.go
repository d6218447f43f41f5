// Package pushtest is a push service on loopback, with the browsers that subscribe to it. It checks each message's
// signature as a service does, and decrypts it as a browser does, without the library that sent it.
package pushtest

import (
	"crypto/ecdh"
	"crypto/rand"
	"crypto/x509"
	"encoding/base64"
	"encoding/json"
	"encoding/pem"
	"errors"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"todolist/domain"
	"todolist/internal/outbound"
	"todolist/internal/push"
)

// maxMessage is the size that RFC 8030 makes every service take.
const maxMessage = 4096

// Service is a running push service. A message that it cannot verify or decrypt fails the test.
type Service struct {
	t      testing.TB
	server *httptest.Server
	mux    *http.ServeMux
}

// Start starts a service, and stops it when the test ends.
func Start(t testing.TB) *Service {
	s := &Service{t: t, mux: http.NewServeMux()}
	s.server = httptest.NewUnstartedServer(s.mux)
	s.server.Config.ErrorLog = log.New(io.Discard, "", 0) // A server that stops may leave a handshake half done.
	s.server.StartTLS()
	t.Cleanup(s.server.Close)
	return s
}

// Outbound is what a server needs in order to reach and trust the service.
func (s *Service) Outbound() outbound.Config {
	roots := x509.NewCertPool()
	roots.AddCert(s.server.Certificate())
	return outbound.Config{Allowed: []netip.Prefix{netip.MustParsePrefix("127.0.0.1/32")}, Roots: roots}
}

// CertificateFile writes the service's certificate to a file, for another process to trust, and returns its path.
func (s *Service) CertificateFile() string {
	path := filepath.Join(s.t.TempDir(), "push.pem")
	if err := os.WriteFile(path, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: s.server.Certificate().Raw}), 0o600); err != nil {
		s.t.Fatalf("pushtest: %v", err)
	}
	return path
}

// Received is a message that the service took.
type Received struct {
	push.Message
	// Payload is the message as a browser gives it to its service worker.
	Payload string
	Header  http.Header
	// Contact is who the signature says is sending, and Size the length of the encrypted message.
	Contact string
	Size    int
}

// Subscriber is one browser's subscription.
type Subscriber struct {
	domain.PushSubscription
	service    *Service
	serverKey  string
	private    *ecdh.PrivateKey
	authSecret []byte

	mu       sync.Mutex
	answer   http.HandlerFunc
	attempts int
	received []Received
}

// Subscribe makes a subscription that takes only messages signed by the key, which is in base64url.
func (s *Service) Subscribe(serverKey string) *Subscriber {
	private, err := ecdh.P256().GenerateKey(rand.Reader)
	if err != nil {
		s.t.Fatalf("pushtest: %v", err)
	}
	b, path := &Subscriber{service: s, serverKey: serverKey, private: private, authSecret: make([]byte, 16)}, "/push/"+rand.Text()
	rand.Read(b.authSecret)
	b.PushSubscription = domain.PushSubscription{
		Endpoint:   s.server.URL + path,
		PublicKey:  base64.RawURLEncoding.EncodeToString(private.PublicKey().Bytes()),
		AuthSecret: base64.RawURLEncoding.EncodeToString(b.authSecret),
	}
	s.mux.HandleFunc("POST "+path, b.serve)
	return b
}

func (b *Subscriber) serve(w http.ResponseWriter, r *http.Request) {
	body, err := io.ReadAll(r.Body)
	if err != nil {
		return // The sender has stopped.
	}
	message, err := b.read(r.Header, body)
	if err != nil {
		b.service.t.Errorf("pushtest: %v", err)
		w.WriteHeader(http.StatusBadRequest)
		return
	}
	b.mu.Lock()
	answer := b.answer
	if b.attempts++; answer == nil {
		b.received = append(b.received, message)
	}
	b.mu.Unlock()
	if answer != nil {
		answer(w, r)
	} else {
		w.WriteHeader(http.StatusCreated)
	}
}

func (b *Subscriber) read(header http.Header, body []byte) (message Received, err error) {
	if len(body) > maxMessage || header.Get("TTL") == "" || header.Get("Content-Encoding") != "aes128gcm" {
		return message, errors.New("the message is too large, or lacks its TTL or its encoding")
	}
	message.Header, message.Size = header, len(body)
	if message.Contact, err = verify(header.Get("Authorization"), b.serverKey, b.service.server.URL); err != nil {
		return message, err
	}
	payload, err := decrypt(body, b.private, b.authSecret)
	if err != nil {
		return message, err
	}
	message.Payload = string(payload)
	err = json.Unmarshal(payload, &message.Message)
	return message, err
}

// Answer makes the service answer in its own way, and take nothing. With nil it takes messages again.
func (b *Subscriber) Answer(answer http.HandlerFunc) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.answer = answer
}

// Refuse makes the service answer with a status, and with a Retry-After unless that is empty.
func (b *Subscriber) Refuse(status int, retryAfter string) {
	b.Answer(func(w http.ResponseWriter, _ *http.Request) {
		if retryAfter != "" {
			w.Header().Set("Retry-After", retryAfter)
		}
		w.WriteHeader(status)
	})
}

// Attempts counts the messages that have come, taken or not.
func (b *Subscriber) Attempts() int {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.attempts
}

// Messages are those taken, in order.
func (b *Subscriber) Messages() []Received {
	b.mu.Lock()
	defer b.mu.Unlock()
	return slices.Clone(b.received)
}

// Fields are those of the form that turns push on.
func (b *Subscriber) Fields() []string {
	return []string{"device[endpoint]", b.Endpoint, "device[public_key]", b.PublicKey, "device[auth_secret]", b.AuthSecret}
}
