package main

import (
	"context"
	"errors"
	"fmt"
)

type checkSignInCommand struct {
	Login string `arg:"" optional:"" help:"Someone to look for in the directory."`
	signInSettings
}

func (c *checkSignInCommand) Run(ctx context.Context, s *settings) error {
	base, err := s.commandBaseURL()
	if err != nil {
		return err
	}
	cfg, err := c.config(base)
	if err != nil {
		return err
	}
	if cfg.OIDC == nil && cfg.LDAP == nil {
		return errors.New("there is nothing to check; set TODOLIST_OIDC_ISSUER or TODOLIST_LDAP_URL, as for the server")
	}
	say := func(line string) { fmt.Println("  " + line) }
	var faults []error
	if cfg.OIDC != nil {
		fmt.Println("OpenID Connect")
		faults = append(faults, cfg.OIDC.Check(ctx, say))
		switch limited := cfg.OIDC.CreateGroup != "" || len(cfg.OIDC.CreateDomains) > 0; {
		case !cfg.OIDC.CreateAccounts:
			say("No accounts are created, as TODOLIST_OIDC_CREATE_ACCOUNTS is not set. People link the ones that they have.")
		case !limited:
			say("Anyone whom the provider signs in gets an account.")
		}
	}
	if cfg.LDAP != nil {
		fmt.Println("LDAP")
		faults = append(faults, cfg.LDAP.Check(ctx, c.Login, say))
	}
	if err := errors.Join(faults...); err != nil {
		return orInterrupted(ctx, err)
	}
	fmt.Println("No fault was found.")
	return nil
}
