package main

import (
	"context"
	"errors"
	"fmt"
	"net/url"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/views/route"
)

type userLinkCommand struct {
	Name        string `arg:"" help:"The username."`
	OIDCSubject string `name:"oidc-subject" xor:"identity" required:"" placeholder:"SUB" help:"Who they are to the provider. A refused sign-in logs it."`
	LDAPLogin   string `name:"ldap-login" xor:"identity" required:"" placeholder:"LOGIN" help:"What they type to sign in to the directory."`
	signInSettings
}

func (c *userLinkCommand) Run(ctx context.Context, s *settings) error {
	identity, err := c.identity(ctx)
	if err != nil {
		return err
	}
	return s.withAccount(ctx, c.Name, func(u *app.UseCases) error {
		err := u.Accounts.LinkAccount(ctx, c.Name, identity)
		if err == nil {
			fmt.Printf("Linked %s, who is signed out everywhere.\n", c.Name)
		}
		return err
	})
}

func (c *userLinkCommand) identity(ctx context.Context) (identity domain.Identity, err error) {
	cfg, err := c.config(&url.URL{})
	switch {
	case err != nil:
		return identity, err
	case c.OIDCSubject != "" && cfg.OIDC != nil:
		return domain.Identity{Issuer: cfg.OIDC.StoredIssuer(), Subject: c.OIDCSubject}, nil
	case c.LDAPLogin == "" || cfg.LDAP == nil:
		return identity, errors.New("give this command the server's TODOLIST_OIDC_ or TODOLIST_LDAP_ settings")
	}
	directory, err := cfg.LDAP.Connect(ctx)
	if err != nil {
		return identity, err
	}
	defer directory.Close()
	entry, err := directory.Named(c.LDAPLogin)
	if errors.Is(err, domain.ErrNotFound) {
		return identity, fmt.Errorf("the directory has no one with the login %q", c.LDAPLogin)
	}
	if err != nil {
		return identity, err
	}
	return entry.Identity, nil
}

type userUnlinkCommand struct {
	Name string `arg:"" help:"The username."`
}

func (c *userUnlinkCommand) Run(ctx context.Context, s *settings) error {
	return s.withAccount(ctx, c.Name, func(u *app.UseCases) error {
		changed, err := u.Accounts.UnlinkAccount(ctx, c.Name)
		if err == nil && changed {
			fmt.Printf("Unlinked %s, who is signed out everywhere.\n", c.Name)
		} else if err == nil {
			fmt.Printf("%s is not linked.\n", c.Name)
		}
		return err
	})
}

type userSignInLinkCommand struct {
	Name string `arg:"" help:"The username."`
}

func (c *userSignInLinkCommand) Run(ctx context.Context, s *settings) error {
	base, err := s.commandBaseURL()
	if err != nil {
		return err
	}
	return s.withAccount(ctx, c.Name, func(u *app.UseCases) error {
		token, err := u.Accounts.MakeSignInLink(ctx, c.Name)
		if errors.Is(err, domain.ErrForbidden) {
			return fmt.Errorf("the account is disabled; first run: todolist user recover %q", c.Name)
		}
		if err == nil {
			fmt.Printf("This link signs %s in once, within %.0f minutes:\n%s%s\n", c.Name, domain.StepLifetime.Minutes(), base, route.LinkLogin.Path(token))
		}
		return err
	})
}
