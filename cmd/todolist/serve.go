package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/url"
	"path/filepath"
	"syscall"

	"todolist/internal/accounts/password"
	"todolist/internal/app"
	"todolist/internal/app/demo"
	"todolist/internal/clock"
	"todolist/internal/mail"
	"todolist/internal/store/embeddedpg"
)

type serveCommand struct {
	Demo bool `env:"TODOLIST_DEMO" help:"Fill an empty database with two accounts and sample tasks. Loopback only, in a data folder of its own."`
	operations
	signInSettings
}

var errDatabaseDied = errors.New("the embedded PostgreSQL has stopped by itself; start todolist again")

func (c *serveCommand) Run(ctx context.Context, s *settings) (err error) {
	address, err := s.address()
	if err != nil {
		return err
	}
	if c.Demo && !address.IP.IsLoopback() {
		return fmt.Errorf("the demo's passwords are public, so it listens on a loopback address only, not on %s", s.Addr)
	}
	listener, err := listen(address)
	if err != nil {
		// A second server on one folder should hear about the folder: another port would not help it.
		return cmp.Or(s.folderInUse(ctx, c.Demo), err)
	}
	defer func() { _ = listener.Close() }()
	cfg, err := c.configure(s, listener.Addr().(*net.TCPAddr))
	if err != nil {
		return err
	}
	if err := c.apply(&cfg); err != nil {
		return err
	}
	if cfg.Metrics != nil {
		defer func() { _ = cfg.Metrics.Close() }()
	}
	// The database comes last, so that a bad setting creates no cluster and migrates nothing.
	db, err := s.openDatabase(ctx, c.Demo, func(ctx context.Context, o embeddedpg.Options) (*embeddedpg.Cluster, error) {
		o.Warn = func(message string) { cfg.Log.Warn(message) }
		return embeddedpg.Start(ctx, o)
	})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, db.close()) }()
	cfg.Store = db.store
	if c.Demo {
		err = demo.Seed(ctx, cfg.Store, cfg.Hasher, cfg.Clock.Now())
	} else {
		err = guardFormerDemo(ctx, cfg, address)
	}
	if err != nil {
		return orInterrupted(ctx, err)
	}
	if s.sharesSecret() {
		if cfg.Secret, err = cfg.Store.ShareSecret(ctx, cfg.Secret); err != nil {
			return orInterrupted(ctx, err)
		}
	}
	if s.AppSecret != "" && len(s.AppSecret) < shortSecret {
		cfg.Log.Warn("APP_SECRET is short enough to be guessed; use a long random one", "wanted_characters", shortSecret)
	}
	if err := c.greet(ctx, app.New(cfg), cfg, listener.Addr()); err != nil {
		return orInterrupted(ctx, err)
	}

	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	go func() {
		select {
		case <-db.died():
			stop(errDatabaseDied)
		case <-ctx.Done():
		}
	}()
	if err := c.runUnderKeptSecret(ctx, s, cfg, listener); err != nil || !errors.Is(context.Cause(ctx), errDatabaseDied) {
		return err
	}
	return errDatabaseDied
}

func listen(address *net.TCPAddr) (net.Listener, error) {
	listener, err := net.Listen("tcp", address.String())
	if errors.Is(err, syscall.EADDRINUSE) {
		return nil, fmt.Errorf("the address %s is already in use; stop the program that has it, or choose another with --addr", address)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot listen on %s (%w); choose another address with --addr", address, errors.Unwrap(err))
	}
	return listener, nil
}

func (c *serveCommand) configure(s *settings, listening *net.TCPAddr) (cfg app.Config, err error) {
	cfg = app.Config{
		Clock: clock.System{}, Hasher: password.NewHasher(password.Default), ShowLinks: s.MailerDSN == "",
	}
	if cfg.FileLimits, err = s.fileLimits(); err != nil {
		return cfg, err
	}
	if cfg.SessionLimit, err = s.sessionLimit(); err != nil {
		return cfg, err
	}
	if cfg.BaseURL, err = s.baseURL(listening); err != nil {
		return cfg, err
	}
	if cfg.SignIn, err = c.config(cfg.BaseURL); err != nil {
		return cfg, err
	}
	if cfg.Sender, err = c.sender(s, cfg.BaseURL); err != nil {
		return cfg, err
	}
	cfg.Secret, err = s.ownSecret(c.Demo)
	return cfg, err
}

func (c *serveCommand) sender(s *settings, base *url.URL) (mail.Sender, error) {
	if s.MailerDSN != "" {
		return mail.NewSMTP(s.MailerDSN, s.mailFrom(base))
	}
	dataDir, err := s.makeDataDir(c.Demo)
	if err != nil {
		return nil, err
	}
	return mail.NewFolder(filepath.Join(dataDir, "outbox"), s.mailFrom(base))
}

// greet prints the address and how to get in.
func (c *serveCommand) greet(ctx context.Context, server *app.App, cfg app.Config, listening net.Addr) error {
	empty, err := server.Accounts.NeedsSetup(ctx)
	if err != nil {
		return err
	}
	greeting := "todolist is running at " + cfg.BaseURL.String()
	if cfg.BaseURL.Host != listening.String() {
		greeting += " (listening on " + listening.String() + ")"
	}
	if cfg.Metrics != nil {
		greeting += "\nMetrics are at http://" + cfg.Metrics.Addr().String() + "/metrics"
	}
	switch {
	case c.Demo:
		greeting += "\nSign in as admin or user, with the password " + demo.Password
	case empty:
		greeting += "\nThere is no account yet. Create the first administrator at " + server.HTTP.SetupURL()
	}
	_, err = fmt.Println(greeting)
	return err
}
