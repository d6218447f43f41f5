package sso

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"

	"todolist/domain"
)

// Check tries all that can be tried without a user, and says each thing that it finds. It stops at the first fault.
func (o *OIDC) Check(ctx context.Context, say func(string)) error {
	ctx, cancel := context.WithTimeout(ctx, providerTimeout)
	defer cancel()
	provider, err := o.discover(ctx)
	if err != nil {
		return err
	}
	var described struct {
		Issuer string   `json:"issuer"`
		Keys   string   `json:"jwks_uri"`
		Scopes []string `json:"scopes_supported"`
	}
	if err := provider.Claims(&described); err != nil {
		return err
	}
	say("The provider answers, as " + described.Issuer)
	for _, scope := range o.client(provider).Scopes {
		if len(described.Scopes) > 0 && !slices.Contains(described.Scopes, scope) {
			say(fmt.Sprintf("It does not list the scope %q. If signing in fails, check TODOLIST_OIDC_SCOPES.", scope))
		}
	}
	if err := checkKeys(ctx, described.Keys); err != nil {
		return domain.ProviderMisset.Because("no signing key can be read at %q; give the provider's client an RSA or EC key (%v)", described.Keys, err)
	}
	say("It publishes its signing keys.")

	// A provider checks the client before the code, so a refusal of the code alone is a success.
	_, err = o.exchange(ctx, provider, "not-a-code", NewFlow(false).Verifier)
	if failed, ok := errors.AsType[*domain.SignInError](err); ok && failed.Failure != domain.SignInLost {
		return err
	}
	say("It does not refuse the client's id and secret.")
	say("Its client must allow the redirect URI " + o.RedirectURL)
	return nil
}

func checkKeys(ctx context.Context, address string) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	defer func() { _ = response.Body.Close() }()
	var set struct{ Keys []json.RawMessage }
	if err := json.NewDecoder(response.Body).Decode(&set); err != nil || len(set.Keys) > 0 {
		return err
	}
	return errors.New("the set is empty")
}
