package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"

	"todolist/internal/clock"
	"todolist/internal/embeddedpg"
	"todolist/internal/password"
	"todolist/internal/service"
	"todolist/internal/store"
	"todolist/migrations"
)

// database is a migrated store, with the embedded cluster behind it if there is one.
type database struct {
	store   *store.Store
	cluster *embeddedpg.Cluster
}

// startCluster is embeddedpg.Start for the server and embeddedpg.Join for other commands.
type startCluster func(context.Context, embeddedpg.Options) (*embeddedpg.Cluster, error)

func (s *settings) openDatabase(ctx context.Context, demo bool, start startCluster) (db *database, err error) {
	db = &database{}
	url := s.DatabaseURL
	if url == "" {
		dataDir, err := s.dataDir(demo)
		if err != nil {
			return nil, err
		}
		if err := os.MkdirAll(dataDir, 0o700); err != nil {
			return nil, fmt.Errorf("cannot create the data folder (%w); choose another with --data-dir", err)
		}
		if db.cluster, err = start(ctx, embeddedpg.Options{DataDir: dataDir, Progress: os.Stderr}); err != nil {
			return nil, err
		}
		url = db.cluster.URL()
	}
	if db.store, err = store.Open(ctx, url); err == nil {
		err = db.store.Migrate(ctx, migrations.Files)
	}
	if err != nil {
		return nil, errors.Join(err, db.close())
	}
	return db, nil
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

// withService runs a command on the database, beside the server or without it.
func (s *settings) withService(ctx context.Context, command func(*service.Service) error) error {
	db, err := s.openDatabase(ctx, false, embeddedpg.Join)
	if err != nil {
		return err
	}
	svc := service.New(service.Config{
		Store: db.store, Clock: clock.System{}, Hasher: password.NewHasher(password.Default), Log: slog.Default(),
	})
	return errors.Join(explain(command(svc)), db.close())
}
