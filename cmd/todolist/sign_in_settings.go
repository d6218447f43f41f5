package main

import (
	"cmp"
	"crypto/x509"
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/go-ldap/ldap/v3"

	"todolist/internal/accounts"
	"todolist/internal/accounts/sso"
	"todolist/views/route"
)

// signInSettings choose the ways in.
type signInSettings struct {
	OIDC        oidcSettings `embed:"" prefix:"oidc-" envprefix:"TODOLIST_OIDC_" group:"OpenID Connect:"`
	LDAP        ldapSettings `embed:"" prefix:"ldap-" envprefix:"TODOLIST_LDAP_" group:"LDAP and Active Directory:"`
	NoPasswords bool         `env:"TODOLIST_NO_PASSWORDS" help:"Turn off the accounts' own passwords. It needs OpenID Connect or LDAP."`
}

type oidcSettings struct {
	Issuer         string `env:"ISSUER" placeholder:"URL" help:"The provider's issuer."`
	ClientID       string `env:"CLIENT_ID" placeholder:"TEXT" help:"The id of todolist's client at the provider."`
	ClientSecret   string `env:"CLIENT_SECRET" placeholder:"TEXT" help:"That client's secret."`
	Name           string `env:"NAME" placeholder:"TEXT" help:"What the pages call the provider. Unset: the issuer's host."`
	Scopes         string `env:"SCOPES" placeholder:"LIST" help:"Unset: openid profile email."`
	UsernameClaim  string `env:"USERNAME_CLAIM" placeholder:"CLAIM" help:"Unset: preferred_username."`
	NameClaim      string `env:"NAME_CLAIM" placeholder:"CLAIM" help:"Unset: name."`
	EmailClaim     string `env:"EMAIL_CLAIM" placeholder:"CLAIM" help:"Unset: email."`
	GroupsClaim    string `env:"GROUPS_CLAIM" placeholder:"CLAIM" help:"Unset: groups."`
	CreateAccounts bool   `env:"CREATE_ACCOUNTS" help:"Create an account at someone's first sign-in."`
	CreateGroup    string `env:"CREATE_GROUP" placeholder:"GROUP" help:"Create accounts only for this group."`
	CreateDomains  string `env:"CREATE_DOMAINS" placeholder:"LIST" help:"Create accounts only for verified addresses in these domains."`
	LinkByEmail    bool   `env:"LINK_BY_EMAIL" help:"Link an existing account that has the same verified address."`
	TrustEmail     bool   `env:"TRUST_EMAIL" help:"Count an address as verified when the provider does not say."`
	AdminGroup     string `env:"ADMIN_GROUP" placeholder:"GROUP" help:"Make its members administrators, and no others. Unset: roles are set by hand."`
}

type ldapSettings struct {
	URL             string `env:"URL" placeholder:"URL" help:"ldaps://HOST, or ldap://HOST for StartTLS."`
	CAFile          string `name:"ca-file" env:"CA_FILE" placeholder:"FILE" help:"The authorities to trust, in PEM. Unset: the system's."`
	PlainText       bool   `env:"PLAIN_TEXT" help:"Leave StartTLS out, and send passwords without encryption."`
	BindDN          string `env:"BIND_DN" placeholder:"DN" help:"The account that searches. Unset: searches are anonymous."`
	BindPassword    string `env:"BIND_PASSWORD" placeholder:"TEXT" help:"That account's password."`
	BaseDN          string `env:"BASE_DN" placeholder:"DN" help:"Where people are searched for."`
	UserFilter      string `env:"USER_FILTER" placeholder:"FILTER" help:"Who may sign in. Unset: (objectClass=person)."`
	LoginAttributes string `env:"LOGIN_ATTRIBUTES" placeholder:"LIST" help:"What people type. Unset: uid, sAMAccountName, userPrincipalName, mail."`
	IDAttribute     string `env:"ID_ATTRIBUTE" placeholder:"NAME" help:"What never changes. Unset: entryUUID, objectGUID or nsUniqueId."`
	EmailAttribute  string `env:"EMAIL_ATTRIBUTE" placeholder:"NAME" help:"Unset: mail."`
	CreateAccounts  bool   `env:"CREATE_ACCOUNTS" default:"true" help:"Create an account at someone's first sign-in. Unset: true."`
	LinkByEmail     bool   `env:"LINK_BY_EMAIL" help:"Link an existing account that has the same address."`
	AdminGroup      string `env:"ADMIN_GROUP" placeholder:"DN" help:"Make its members administrators, and no others. Unset: roles are set by hand."`
}

// config checks all that can be checked without the network.
func (s signInSettings) config(base *url.URL) (cfg accounts.SignInConfig, err error) {
	if cfg.OIDC, err = s.OIDC.provider(base); err != nil {
		return cfg, err
	}
	if cfg.LDAP, err = s.LDAP.directory(); err != nil {
		return cfg, err
	}
	if cfg.NoPasswords = s.NoPasswords; s.NoPasswords && cfg.OIDC == nil && cfg.LDAP == nil {
		return cfg, errors.New("with TODOLIST_NO_PASSWORDS no one could sign in; also set TODOLIST_OIDC_ISSUER or TODOLIST_LDAP_URL")
	}
	return cfg, nil
}

func (s oidcSettings) provider(base *url.URL) (*sso.OIDC, error) {
	if s.Issuer == "" && s.ClientID == "" && s.ClientSecret == "" {
		return nil, nil
	}
	if s.Issuer == "" || s.ClientID == "" || s.ClientSecret == "" {
		return nil, errors.New("OpenID Connect needs all of TODOLIST_OIDC_ISSUER, TODOLIST_OIDC_CLIENT_ID and TODOLIST_OIDC_CLIENT_SECRET")
	}
	// Providers show the address of their description more readily than their issuer.
	s.Issuer = strings.TrimSuffix(strings.TrimSpace(s.Issuer), "/.well-known/openid-configuration")
	issuer, err := url.Parse(s.Issuer)
	if err != nil || issuer.Hostname() == "" || issuer.User != nil || strings.ContainsAny(s.Issuer, "?#") ||
		(issuer.Scheme != "https" && (issuer.Scheme != "http" || !isLoopback(issuer.Hostname()))) {
		return nil, errors.New("TODOLIST_OIDC_ISSUER must be an address such as https://id.example.org; http is taken only on loopback")
	}
	domains := splitList(strings.ReplaceAll(s.CreateDomains, "@", ""))
	return &sso.OIDC{
		Issuer: s.Issuer, ClientID: s.ClientID, ClientSecret: s.ClientSecret, Name: cmp.Or(s.Name, issuer.Hostname()),
		RedirectURL: base.String() + route.OIDCCallback.Path(), Scopes: splitList(s.Scopes),
		UsernameClaim: s.UsernameClaim, NameClaim: s.NameClaim, EmailClaim: s.EmailClaim, GroupsClaim: s.GroupsClaim,
		CreateAccounts: s.CreateAccounts, CreateGroup: s.CreateGroup, CreateDomains: domains,
		LinkByEmail: s.LinkByEmail, TrustEmail: s.TrustEmail, AdminGroup: s.AdminGroup,
	}, nil
}

func isLoopback(host string) bool {
	address, err := netip.ParseAddr(host)
	return host == "localhost" || (err == nil && address.IsLoopback())
}

func splitList(text string) []string {
	return strings.Fields(strings.ReplaceAll(text, ",", " "))
}

// attributeName keeps out what would change the meaning of a filter.
var attributeName = regexp.MustCompile(`^[A-Za-z0-9.;-]*$`)

func (s ldapSettings) directory() (*sso.LDAP, error) {
	if s.URL == "" && s.BaseDN == "" && s.BindDN == "" {
		return nil, nil
	}
	address, err := url.Parse(s.URL)
	if err != nil || (address.Scheme != "ldap" && address.Scheme != "ldaps") || address.Hostname() == "" || !validPort(address.Port()) ||
		address.User != nil || strings.Trim(address.Path, "/") != "" {
		return nil, errors.New("TODOLIST_LDAP_URL must be an address such as ldaps://ldap.example.org, or ldap://ldap.example.org for StartTLS")
	}
	if _, err := ldap.ParseDN(s.BaseDN); err != nil || s.BaseDN == "" {
		return nil, errors.New("TODOLIST_LDAP_BASE_DN must be a DN such as ou=people,dc=example,dc=org")
	}
	if _, err := ldap.ParseDN(s.AdminGroup); err != nil {
		return nil, errors.New("TODOLIST_LDAP_ADMIN_GROUP must be a DN such as cn=admins,ou=groups,dc=example,dc=org")
	}
	if (s.BindDN == "") != (s.BindPassword == "") {
		return nil, errors.New("set both TODOLIST_LDAP_BIND_DN and TODOLIST_LDAP_BIND_PASSWORD, or neither for anonymous searches")
	}
	if s.UserFilter != "" && !strings.HasPrefix(s.UserFilter, "(") {
		s.UserFilter = "(" + s.UserFilter + ")"
	}
	if _, err := ldap.CompileFilter(s.UserFilter); s.UserFilter != "" && (err != nil || strings.Contains(s.UserFilter, "%s")) {
		return nil, errors.New("TODOLIST_LDAP_USER_FILTER must be a filter such as (objectClass=person), with no place for the login")
	}
	logins := splitList(s.LoginAttributes)
	for _, name := range slices.Concat(logins, []string{s.IDAttribute, s.EmailAttribute}) {
		if !attributeName.MatchString(name) {
			return nil, fmt.Errorf("%q is not the name of an LDAP attribute; check the TODOLIST_LDAP_ settings for attributes", name)
		}
	}
	authorities, err := readAuthorities(s.CAFile)
	return &sso.LDAP{
		URL: address, PlainText: s.PlainText, Authorities: authorities, BindDN: s.BindDN, BindPassword: s.BindPassword, BaseDN: s.BaseDN,
		UserFilter: s.UserFilter, LoginAttributes: logins, IDAttribute: s.IDAttribute, EmailAttribute: s.EmailAttribute,
		AdminGroup: s.AdminGroup, CreateAccounts: s.CreateAccounts, LinkByEmail: s.LinkByEmail,
	}, err
}

func readAuthorities(file string) (*x509.CertPool, error) {
	if file == "" {
		return nil, nil
	}
	pem, err := os.ReadFile(file) //nolint:gosec // The operator names it.
	if err != nil {
		return nil, fmt.Errorf("cannot read TODOLIST_LDAP_CA_FILE: %w", err)
	}
	pool := x509.NewCertPool()
	if !pool.AppendCertsFromPEM(pem) {
		return nil, fmt.Errorf("%s holds no certificate in PEM; check TODOLIST_LDAP_CA_FILE", file)
	}
	return pool, nil
}
