package oidctest

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"encoding/json"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"sync"
	"testing"
	"time"

	"github.com/go-jose/go-jose/v4"

	"todolist/internal/accounts/sso"
	"todolist/internal/testkit/apptest"
)

// Answer is what the mock says of the next person.
type Answer struct {
	// Token replaces or adds to the claims of a right ID token.
	Token Claims
	// Info does the same for userinfo.
	Info Claims
	// Forged signs the token with a key that is not published.
	Forged bool
}

// Mock is a provider that says what it is told to. Its issuer ends with a slash, as Authentik's does.
type Mock struct {
	Settings sso.OIDC

	t      testing.TB
	mu     sync.Mutex
	key    jose.JSONWebKey
	answer Answer
	nonce  string
}

// NewMock starts a mock for the application at that base URL.
func NewMock(t testing.TB, baseURL string) *Mock {
	m := &Mock{t: t}
	m.RotateKey()
	server := httptest.NewServer(http.HandlerFunc(m.serve))
	t.Cleanup(server.Close)
	m.Settings = settings(server.URL+"/", baseURL)
	return m
}

func (m *Mock) newKey() jose.JSONWebKey {
	return jose.JSONWebKey{Key: apptest.Must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))(m.t), KeyID: rand.Text()}
}

// RotateKey replaces the signing key.
func (m *Mock) RotateKey() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.key = m.newKey()
}

// Visit takes the address that a browser is sent to, and returns the one that it comes back to.
func (m *Mock) Visit(address string, answer Answer) *url.URL {
	m.mu.Lock()
	defer m.mu.Unlock()
	asked := apptest.Must(url.Parse(address))(m.t).Query()
	m.answer, m.nonce = answer, asked.Get("nonce")
	return apptest.Must(url.Parse(asked.Get("redirect_uri") + "?code=any&state=" + asked.Get("state")))(m.t)
}

func (m *Mock) serve(w http.ResponseWriter, r *http.Request) {
	m.mu.Lock()
	defer m.mu.Unlock()
	issuer := "http://" + r.Host + "/"
	var body any
	switch r.URL.Path {
	case "/.well-known/openid-configuration":
		body = Claims{
			"issuer": issuer, "authorization_endpoint": issuer + "auth", "token_endpoint": issuer + "token", "userinfo_endpoint": issuer + "me",
			"jwks_uri": issuer + "keys", "id_token_signing_alg_values_supported": []string{"ES256"},
		}
	case "/keys":
		body = jose.JSONWebKeySet{Keys: []jose.JSONWebKey{m.key.Public()}}
	case "/token":
		body = Claims{"access_token": "a secret access token", "token_type": "Bearer", "id_token": m.idToken(issuer)}
	case "/me":
		info := Claims{"sub": m.claims(issuer)["sub"]}
		maps.Copy(info, m.answer.Info)
		body = info
	default:
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(body)
}

func (m *Mock) claims(issuer string) Claims {
	claims := Claims{"iss": issuer, "sub": "someone", "aud": ClientID, "nonce": m.nonce, "exp": time.Now().Add(time.Hour).Unix()}
	maps.Copy(claims, m.answer.Token)
	return claims
}

func (m *Mock) idToken(issuer string) string {
	key := m.key
	if m.answer.Forged {
		key.Key = m.newKey().Key
	}
	signer := apptest.Must(jose.NewSigner(jose.SigningKey{Algorithm: jose.ES256, Key: key}, nil))(m.t)
	signed := apptest.Must(signer.Sign(apptest.Must(json.Marshal(m.claims(issuer)))(m.t)))(m.t)
	return apptest.Must(signed.CompactSerialize())(m.t)
}
