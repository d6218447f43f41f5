package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"

	"todolist/domain"
	"todolist/internal/accounts/password"
	"todolist/internal/app"
	"todolist/internal/clock"
	"todolist/internal/store"
	"todolist/internal/store/embeddedpg"
	"todolist/migrations"
)

// database is a store, with the embedded cluster behind it if there is one.
type database struct {
	store   *store.Store
	cluster *embeddedpg.Cluster
}

// startCluster is embeddedpg.Start for the server and embeddedpg.Join for other commands.
type startCluster func(context.Context, embeddedpg.Options) (*embeddedpg.Cluster, error)

func (s *settings) openDatabase(ctx context.Context, demo bool, start startCluster) (*database, error) {
	db, err := s.connect(ctx, demo, start)
	if err != nil {
		return nil, err
	}
	if err := db.store.MigrateWithProgress(ctx, migrations.Files, showUpgrade); err != nil {
		return nil, errors.Join(orInterrupted(ctx, db.store.Diagnose(err)), db.close())
	}
	return db, nil
}

func showUpgrade(step, steps int, name string) {
	if step == 1 {
		fmt.Fprintln(os.Stderr, "Upgrading the database. If this is interrupted, nothing is changed.")
	}
	fmt.Fprintf(os.Stderr, "  step %d of %d: %s\n", step, steps, name)
}

// connect is openDatabase without the migrations.
func (s *settings) connect(ctx context.Context, demo bool, start startCluster) (*database, error) {
	url, err := s.databaseURL()
	if err != nil {
		return nil, err
	}
	db := &database{}
	if url == "" {
		dataDir, err := s.makeDataDir(demo)
		if err != nil {
			return nil, err
		}
		if db.cluster, err = start(ctx, embeddedpg.Options{DataDir: dataDir, Progress: os.Stderr}); err != nil {
			return nil, orInterrupted(ctx, err)
		}
		url = db.cluster.URL()
	}
	if db.store, err = store.Open(ctx, url); err != nil {
		return nil, errors.Join(orInterrupted(ctx, err), db.close())
	}
	if db.cluster != nil {
		db.store.WatchDisk(db.cluster.DiskFull)
	}
	return db, nil
}

// orInterrupted keeps the database from being blamed for a Ctrl-C.
func orInterrupted(ctx context.Context, err error) error {
	if err != nil && ctx.Err() != nil {
		return errInterrupted
	}
	return err
}

// lacksCluster reports whether opening the database would create an embedded one.
func (s *settings) lacksCluster(demo bool) (dataDir string, lacks bool) {
	dataDir, err := s.dataDir(demo)
	if err == nil {
		_, err = os.Stat(filepath.Join(dataDir, "postgres", "data"))
	}
	return dataDir, s.DatabaseURL == "" && errors.Is(err, fs.ErrNotExist)
}

// requireDatabase keeps a command that is given the wrong folder from working on a new, empty database.
func (s *settings) requireDatabase() error {
	if dataDir, lacks := s.lacksCluster(false); lacks {
		return fmt.Errorf("there is no database in %s; give the server's --data-dir or DATABASE_URL", dataDir)
	}
	return nil
}

// folderInUse returns the refusal of a second server on one embedded database, or nil. It creates no cluster.
func (s *settings) folderInUse(ctx context.Context, demo bool) error {
	dataDir, lacks := s.lacksCluster(demo)
	if lacks || s.DatabaseURL != "" {
		return nil
	}
	cluster, err := embeddedpg.Start(ctx, embeddedpg.Options{DataDir: dataDir, Download: embeddedpg.Download{Offline: true}})
	if err == nil {
		return cluster.Stop()
	}
	if errors.Is(err, embeddedpg.ErrInUse) {
		return err
	}
	return nil
}

func (db *database) close() (err error) {
	if db.store != nil {
		err = db.store.Close()
	}
	if db.cluster != nil {
		err = errors.Join(err, db.cluster.Stop())
	}
	return err
}

// died is closed if the embedded cluster exits by itself.
func (db *database) died() <-chan struct{} {
	if db.cluster == nil {
		return nil
	}
	return db.cluster.Done()
}

// withUseCases runs a command on the database, beside the server or without it.
func (s *settings) withUseCases(ctx context.Context, command func(*app.UseCases) error) error {
	limits, err := s.fileLimits()
	if err != nil {
		return err
	}
	db, err := s.openDatabase(ctx, false, embeddedpg.Join)
	if err != nil {
		return err
	}
	u := app.NewUseCases(app.Config{
		Store: db.store, Clock: clock.System{}, Hasher: password.NewHasher(password.Default), Log: slog.Default(), FileLimits: limits,
	})
	return errors.Join(orInterrupted(ctx, explain(db.store.Diagnose(command(u)))), db.close())
}

// withExisting is withUseCases for a command that has nothing to do on a new database.
func (s *settings) withExisting(ctx context.Context, command func(*app.UseCases) error) error {
	if err := s.requireDatabase(); err != nil {
		return err
	}
	return s.withUseCases(ctx, command)
}

// withAccount is withExisting for a command about the account of that name.
func (s *settings) withAccount(ctx context.Context, name string, command func(*app.UseCases) error) error {
	err := s.withExisting(ctx, command)
	if errors.Is(err, domain.ErrNotFound) {
		return fmt.Errorf("there is no user named %q", name)
	}
	return err
}
