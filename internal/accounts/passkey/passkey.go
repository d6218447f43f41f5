// Package passkey runs WebAuthn's two ceremonies. Every passkey is discoverable and verifies its user,
// so each is two factors by itself. It keeps no state: the caller holds a ceremony's between its halves.
package passkey

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"net/url"
	"strings"

	"github.com/go-webauthn/webauthn/protocol"
	"github.com/go-webauthn/webauthn/webauthn"

	"todolist/domain"
)

// maxResponse is far above any answer without attestation certificates, in bytes.
const maxResponse = 32 << 10

var (
	errTooLong = errors.New("the answer is too long")
	errCloned  = errors.New("the signature counter has gone back, so the passkey may have been copied")
)

// Site is the relying party.
type Site struct {
	rp *webauthn.WebAuthn
}

// New returns the site at a base URL, whose host is the relying party's id. It returns nil where browsers
// offer no passkeys: at an IP address, and over plain HTTP other than on localhost.
func New(base *url.URL, name string) *Site {
	if base == nil {
		return nil
	}
	host := strings.ToLower(base.Hostname())
	if base.Scheme != "https" && host != "localhost" && !strings.HasSuffix(host, ".localhost") {
		return nil
	}
	origin := base.Scheme + "://" + host
	if port := base.Port(); port != "" && port != map[string]string{"http": "80", "https": "443"}[base.Scheme] {
		origin += ":" + port
	}
	rp, err := webauthn.New(&webauthn.Config{
		RPID: host, RPDisplayName: name, RPOrigins: []string{origin},
		AuthenticatorSelection: protocol.AuthenticatorSelection{
			ResidentKey: protocol.ResidentKeyRequirementRequired, RequireResidentKey: protocol.ResidentKeyRequired(),
			UserVerification: protocol.VerificationRequired,
		},
	})
	if err != nil || protocol.ValidateRPID(host) != nil {
		return nil
	}
	return &Site{rp: rp}
}

// State is what the second half of a ceremony needs from the first. It can be kept as JSON.
type State = webauthn.SessionData

// holder is a user as the library sees them.
type holder struct {
	handle      []byte
	name        string
	credentials []webauthn.Credential
}

func (h holder) WebAuthnID() []byte                         { return h.handle }
func (h holder) WebAuthnName() string                       { return h.name }
func (h holder) WebAuthnDisplayName() string                { return h.name }
func (h holder) WebAuthnCredentials() []webauthn.Credential { return h.credentials }

func holderOf(keys ...*domain.Passkey) (h holder, err error) {
	for _, key := range keys {
		var credential webauthn.Credential
		if err := json.Unmarshal([]byte(key.Credential), &credential); err != nil {
			return h, err
		}
		h.handle, h.credentials = key.UserHandle, append(h.credentials, credential)
	}
	return h, nil
}

func (h holder) descriptors() []protocol.CredentialDescriptor {
	return webauthn.Credentials(h.credentials).CredentialDescriptors()
}

// BeginCreate returns the options, as JSON, with which a browser makes a passkey on a device that has none of those held.
func (s *Site) BeginCreate(username string, held []*domain.Passkey) (options string, state *State, err error) {
	h, err := holderOf(held...)
	if err != nil {
		return "", nil, err
	}
	if h.name = username; h.handle == nil {
		h.handle = []byte(rand.Text())
	}
	creation, state, err := s.rp.BeginRegistration(h, webauthn.WithExclusions(h.descriptors()))
	if err != nil {
		return "", nil, err
	}
	options, err = encode(creation.Response)
	return options, state, err
}

// FinishCreate checks the browser's answer and returns the passkey, with no name or user yet.
func (s *Site) FinishCreate(state State, response string) (*domain.Passkey, error) {
	if len(response) > maxResponse {
		return nil, errTooLong
	}
	parsed, err := protocol.ParseCredentialCreationResponseBytes([]byte(response))
	if err != nil {
		return nil, err
	}
	credential, err := s.rp.CreateCredential(holder{handle: state.UserID}, state, parsed)
	if err != nil {
		return nil, err
	}
	key := &domain.Passkey{CredentialID: credential.ID, UserHandle: state.UserID}
	key.Credential, err = encode(credential)
	return key, err
}

// BeginUse returns the options, as JSON, with which a browser signs in by one of the passkeys, or by any if none is given.
func (s *Site) BeginUse(allowed []*domain.Passkey) (options string, state *State, err error) {
	h, err := holderOf(allowed...)
	if err != nil {
		return "", nil, err
	}
	assertion, state, err := s.rp.BeginDiscoverableLogin(webauthn.WithAllowedCredentials(h.descriptors()))
	if err != nil {
		return "", nil, err
	}
	state.AllowedCredentialIDs = nil // They only guide the browser. The caller checks whose passkey answers.
	options, err = encode(assertion.Response)
	return options, state, err
}

// CredentialID names the passkey that an answer claims to come from. It is nil for one that cannot be read.
func CredentialID(response string) []byte {
	if len(response) > maxResponse {
		return nil
	}
	parsed, err := protocol.ParseCredentialRequestResponseBytes([]byte(response))
	if err != nil {
		return nil
	}
	return parsed.RawID
}

// FinishUse checks that the passkey signed the challenge, and moves its counter on.
func (s *Site) FinishUse(state State, response string, key *domain.Passkey) error {
	parsed, err := protocol.ParseCredentialRequestResponseBytes([]byte(response))
	if err != nil {
		return err
	}
	_, credential, err := s.rp.ValidatePasskeyLogin(func(_, _ []byte) (webauthn.User, error) { return holderOf(key) }, state, parsed)
	if err != nil {
		return err
	}
	if credential.Authenticator.CloneWarning {
		return errCloned
	}
	key.Credential, err = encode(credential)
	return err
}

func encode(value any) (string, error) {
	encoded, err := json.Marshal(value)
	return string(encoded), err
}
