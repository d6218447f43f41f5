package sso

import (
	"cmp"
	"slices"
	"strings"

	"todolist/domain"
)

// claims are those of the ID token, then those of userinfo. The first that has a claim gives its value.
type claims []map[string]any

// lookUp takes the name as it is, since some are URLs, and failing that as a path with dots.
func lookUp(object map[string]any, name string) any {
	if value, found := object[name]; found {
		return value
	}
	first, rest, _ := strings.Cut(name, ".")
	if inner, isObject := object[first].(map[string]any); isObject {
		return lookUp(inner, rest)
	}
	return nil
}

// textsOf reads a string, a list of them, or the keys of an object.
func textsOf(value any) (texts []string) {
	switch value := value.(type) {
	case string:
		texts = append(texts, value)
	case []any:
		for _, item := range value {
			if text, isText := item.(string); isText {
				texts = append(texts, text)
			}
		}
	case map[string]any:
		for key := range value {
			texts = append(texts, key)
		}
		slices.Sort(texts)
	}
	return texts
}

func (c claims) texts(name string) (texts []string) {
	for _, source := range c {
		texts = append(texts, textsOf(lookUp(source, name))...)
	}
	return texts
}

func (c claims) text(name string) string {
	return domain.CleanLine(domain.MakeStorable(cmp.Or(c.texts(name)...)))
}

// verified has three answers, as Entra sends no email_verified, and its xms_edov only on request.
// Each source speaks only for the address that it holds itself.
func (c claims) verified(email string) (verified, told bool) {
	for _, source := range c {
		if !strings.EqualFold(claims{source}.text("email"), email) {
			continue
		}
		for _, name := range []string{"email_verified", "xms_edov"} {
			switch source[name] {
			case nil:
			case true, "true", "True", "1", 1.0:
				verified, told = true, true
			default:
				return false, true
			}
		}
	}
	return verified, told
}

func (o *OIDC) person(subject string, said claims) Person {
	p := Person{
		Identity: domain.Identity{Issuer: o.StoredIssuer(), Subject: subject},
		Username: said.text(cmp.Or(o.UsernameClaim, "preferred_username")),
		Name:     cmp.Or(said.text(cmp.Or(o.NameClaim, "name")), strings.TrimSpace(said.text("given_name")+" "+said.text("family_name"))),
	}
	stated := firstEmail(said.text(cmp.Or(o.EmailClaim, "email")))
	verified, told := said.verified(stated)
	verified = stated != "" && (verified || (!told && o.TrustEmail))
	// Entra's usernames are addresses. They will do for mail, but prove nothing.
	p.Email = firstEmail(stated, said.text("upn"), p.Username)
	p.EmailVerified = verified

	groupsClaim := cmp.Or(o.GroupsClaim, "groups")
	groups := said.texts(groupsClaim)
	// Past 200 groups, Entra only says where they could be read.
	untold := len(groups) == 0 && (slices.Contains(said.texts("_claim_names"), groupsClaim) || said[0]["hasgroups"] != nil)
	if o.AdminGroup != "" && !untold {
		p.Role = roleOf(inGroup(groups, o.AdminGroup))
	}

	switch {
	case !o.LinkByEmail:
		p.NoLinking = "TODOLIST_OIDC_LINK_BY_EMAIL is not set"
	case !verified:
		p.NoLinking = "the provider does not say that the address is verified (see TODOLIST_OIDC_TRUST_EMAIL)"
	}
	inDomain := func(name string) bool { return strings.HasSuffix(strings.ToLower(p.Email), "@"+strings.ToLower(name)) }
	switch {
	case !o.CreateAccounts:
		p.NoAccount = domain.NoAccount.Because("no account is linked to the subject %q; set TODOLIST_OIDC_CREATE_ACCOUNTS, or link one with: todolist user link", subject)
	case o.CreateGroup != "" && !inGroup(groups, o.CreateGroup):
		p.NoAccount = domain.NotAdmitted.Because("the claim %q of the subject %q lacks TODOLIST_OIDC_CREATE_GROUP; it holds %q", groupsClaim, subject, groups)
	case len(o.CreateDomains) > 0 && (!verified || !slices.ContainsFunc(o.CreateDomains, inDomain)):
		p.NoAccount = domain.NotAdmitted.Because("the subject %q has no verified address in TODOLIST_OIDC_CREATE_DOMAINS (address %q, verified: %t)", subject, p.Email, verified)
	}
	return p
}

// inGroup forgives the slash that Keycloak puts before a top-level group. Letter case counts, as it does there.
func inGroup(groups []string, wanted string) bool {
	return slices.ContainsFunc(groups, func(group string) bool { return strings.TrimPrefix(group, "/") == strings.TrimPrefix(wanted, "/") })
}
