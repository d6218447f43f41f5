package sso

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"

	"todolist/domain"
)

const (
	// providerTimeout bounds all the requests of one step together.
	providerTimeout = 10 * time.Second
	// freshFor is how old the provider's auth_time can be and still count as just now. It allows for its clock.
	freshFor = 5 * time.Minute
	// maxSubject is OpenID Connect's own limit.
	maxSubject = 255
)

// OIDC is an OpenID provider, with the operator's settings for it. It keeps nothing: each step reads the provider's
// description and keys afresh, so neither an outage nor a change of keys outlasts itself.
type OIDC struct {
	Issuer, ClientID, ClientSecret string
	// Name is what the pages call the provider.
	Name        string
	RedirectURL string
	Scopes      []string
	// Each claim has a default, and may be a path such as realm_access.roles.
	UsernameClaim, NameClaim, EmailClaim, GroupsClaim string

	CreateAccounts bool
	CreateGroup    string
	CreateDomains  []string
	LinkByEmail    bool
	// TrustEmail counts an address as verified when the provider says nothing either way.
	TrustEmail bool
	AdminGroup string
}

// StoredIssuer is the issuer in identities. A trailing slash added to the setting does not change it.
func (o *OIDC) StoredIssuer() string {
	return strings.TrimRight(o.Issuer, "/")
}

// Flow holds the secrets of one sign-in, which only the browser that began it can bring back.
type Flow struct {
	State, Nonce, Verifier string
	// AskAgain has the provider ask for credentials even if it has a session.
	AskAgain bool
}

// NewFlow draws a flow's secrets.
func NewFlow(askAgain bool) Flow {
	return Flow{State: rand.Text(), Nonce: rand.Text(), Verifier: oauth2.GenerateVerifier(), AskAgain: askAgain}
}

// Begin returns the address at the provider to send the browser to.
func (o *OIDC) Begin(ctx context.Context, flow Flow) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, providerTimeout)
	defer cancel()
	provider, err := o.discover(ctx)
	if err != nil {
		return "", err
	}
	options := []oauth2.AuthCodeOption{oidc.Nonce(flow.Nonce), oauth2.S256ChallengeOption(flow.Verifier)}
	if flow.AskAgain {
		options = append(options, oauth2.SetAuthURLParam("prompt", "login"), oauth2.SetAuthURLParam("max_age", "0"))
	}
	return o.client(provider).AuthCodeURL(flow.State, options...), nil
}

// Finish reads the query that the browser has come back with. The caller has matched its state to the flow.
func (o *OIDC) Finish(ctx context.Context, flow Flow, answer url.Values) (Person, error) {
	if err := o.refusal(answer); err != nil {
		return Person{}, err
	}
	ctx, cancel := context.WithTimeout(ctx, providerTimeout)
	defer cancel()
	provider, err := o.discover(ctx)
	if err != nil {
		return Person{}, err
	}
	token, err := o.exchange(ctx, provider, answer.Get("code"), flow.Verifier)
	if err != nil {
		return Person{}, err
	}
	subject, fromToken, err := o.verify(ctx, provider, token, flow.Nonce)
	if err != nil {
		return Person{}, err
	}
	fromInfo, err := userInfo(ctx, provider, token, subject)
	if err != nil {
		return Person{}, err
	}
	person := o.person(subject, claims{fromToken, fromInfo})
	person.Fresh = isFresh(provider, flow, fromToken)
	return person, nil
}

// isFresh goes by auth_time, since whoever has the browser can take prompt=login out of the address.
// A provider that never tells that time can only be trusted to have asked.
func isFresh(provider *oidc.Provider, flow Flow, fromToken map[string]any) bool {
	if seconds, told := fromToken["auth_time"].(float64); told {
		return time.Since(time.Unix(int64(seconds), 0)) < freshFor
	}
	var described struct {
		Claims []string `json:"claims_supported"`
	}
	return flow.AskAgain && provider.Claims(&described) == nil && !slices.Contains(described.Claims, "auth_time")
}

func (o *OIDC) refusal(answer url.Values) error {
	said := answer.Get("error") + ": " + answer.Get("error_description")
	switch answer.Get("error") {
	case "":
		return nil
	case "access_denied", "login_required", "consent_required", "interaction_required":
		return domain.ProviderRefused.Because("the user gave up, or the provider does not let them use this client (%s)", said)
	case "invalid_scope":
		return domain.ProviderMisset.Because("the provider refuses a scope (%s); check TODOLIST_OIDC_SCOPES", said)
	case "server_error", "temporarily_unavailable":
		return domain.ProviderDown.Because("the provider has failed (%s); read its log", said)
	}
	return domain.ProviderMisset.Because("the provider refuses the request (%s); its client must allow the code flow and the redirect URI %s", said, o.RedirectURL)
}

func (o *OIDC) discover(ctx context.Context) (*oidc.Provider, error) {
	provider, err := oidc.NewProvider(ctx, o.Issuer)
	mismatch, differs := errors.AsType[*oidc.IssuerMismatchError](err)
	if differs && strings.TrimRight(mismatch.Discovered, "/") == o.StoredIssuer() {
		provider, err = oidc.NewProvider(ctx, mismatch.Discovered)
	} else if differs {
		return nil, domain.ProviderMisset.Because("the provider calls itself %q; set TODOLIST_OIDC_ISSUER to that, if it is the one that you mean", mismatch.Discovered)
	}
	_, unanswered := errors.AsType[*url.Error](err)
	switch {
	case unanswered || (err != nil && strings.HasPrefix(err.Error(), "5")): // go-oidc begins with the status.
		return nil, domain.ProviderDown.Because("the provider does not answer; check that it is running, that this server can reach it and trusts its certificate, and TODOLIST_OIDC_ISSUER (%.300v)", err)
	case err != nil || provider.Endpoint().AuthURL == "" || provider.Endpoint().TokenURL == "":
		return nil, domain.ProviderMisset.Because("no provider is described at %s/.well-known/openid-configuration; check TODOLIST_OIDC_ISSUER (%.100v)", o.StoredIssuer(), err)
	}
	return provider, nil
}

func (o *OIDC) client(provider *oidc.Provider) *oauth2.Config {
	scopes := o.Scopes
	if len(scopes) == 0 {
		scopes = []string{"profile", "email"}
	}
	if !slices.Contains(scopes, oidc.ScopeOpenID) {
		scopes = append([]string{oidc.ScopeOpenID}, scopes...)
	}
	return &oauth2.Config{ClientID: o.ClientID, ClientSecret: o.ClientSecret, Endpoint: provider.Endpoint(), RedirectURL: o.RedirectURL, Scopes: scopes}
}

// exchange never quotes the body of an answer, which could hold a token.
func (o *OIDC) exchange(ctx context.Context, provider *oidc.Provider, code, verifier string) (*oauth2.Token, error) {
	token, err := o.client(provider).Exchange(ctx, code, oauth2.VerifierOption(verifier))
	refused, answered := errors.AsType[*oauth2.RetrieveError](err)
	switch {
	case err == nil:
		return token, nil
	case !answered:
		return nil, domain.ProviderDown.Because("the provider's token endpoint gave no token; check that this server can reach it (%v)", err)
	case refused.ErrorCode == "invalid_grant":
		return nil, domain.SignInLost.Because("the provider refuses the code, which has expired or been used (%s)", refused.ErrorDescription)
	case refused.Response.StatusCode >= http.StatusInternalServerError:
		return nil, domain.ProviderDown.Because("the provider's token endpoint answers %s; read its log", refused.Response.Status)
	}
	return nil, domain.ProviderMisset.Because("the provider refuses this client (%s %s); check TODOLIST_OIDC_CLIENT_ID and TODOLIST_OIDC_CLIENT_SECRET",
		cmp.Or(refused.ErrorCode, refused.Response.Status), refused.ErrorDescription)
}

func (o *OIDC) verify(ctx context.Context, provider *oidc.Provider, token *oauth2.Token, nonce string) (subject string, said map[string]any, err error) {
	raw, _ := token.Extra("id_token").(string)
	if raw == "" {
		return "", nil, domain.ProviderMisset.Because("the provider sent no ID token; allow the scope openid for its client")
	}
	id, err := provider.VerifierContext(ctx, &oidc.Config{ClientID: o.ClientID}).Verify(ctx, raw)
	if err == nil {
		err = id.Claims(&said)
	}
	party, _ := said["azp"].(string)
	switch {
	case err != nil:
		return "", nil, domain.ProviderDoubted.Because("the ID token is refused; check both clocks, TODOLIST_OIDC_CLIENT_ID, and that the provider signs with a published key (%.300v)", err)
	case id.Nonce != nonce:
		return "", nil, domain.ProviderDoubted.Because("the ID token has another sign-in's nonce; check that nothing caches the provider's answers")
	case cmp.Or(party, o.ClientID) != o.ClientID:
		return "", nil, domain.ProviderDoubted.Because("the ID token was issued to the client %q; check TODOLIST_OIDC_CLIENT_ID", party)
	case id.Subject == "" || len(id.Subject) > maxSubject || !domain.Storable(id.Subject):
		return "", nil, domain.ProviderDoubted.Because("the ID token has no usable sub claim; have the provider send one")
	}
	return id.Subject, said, nil
}

// userInfo fails rather than go on with half of the claims, which could take someone's role away.
func userInfo(ctx context.Context, provider *oidc.Provider, token *oauth2.Token, subject string) (said map[string]any, err error) {
	if provider.UserInfoEndpoint() == "" {
		return nil, nil
	}
	info, err := provider.UserInfo(ctx, oauth2.StaticTokenSource(token))
	if err == nil {
		err = info.Claims(&said)
	}
	if err != nil {
		return nil, domain.ProviderDown.Because("the provider's userinfo endpoint has failed; check that this server can reach it (%.200v)", err)
	}
	if info.Subject != subject {
		return nil, domain.ProviderDoubted.Because("userinfo is about another subject than the ID token; check that nothing caches the provider's answers")
	}
	return said, nil
}
