package embeddedpg

import (
	"context"
	"crypto/rand"
	"os"
	"strings"
)

const (
	role     = "todolist"
	database = "todolist"

	// accessRules ask everyone for the password. Only Windows listens on TCP.
	accessRules = "local all all scram-sha-256\nhost all all 127.0.0.1/32 scram-sha-256\n"
)

// prepare leaves a complete cluster whose password is on file.
func (r *runner) prepare(ctx context.Context) error {
	if r.major == 0 {
		if err := r.create(ctx); err != nil {
			return err
		}
	} else if err := r.account.takeOwnership(r.folder.cluster()); err != nil {
		return err
	} else if err := useBuiltInZone(r.folder.cluster()); err != nil {
		return unusable(err)
	}
	if info, err := os.Stat(r.folder.password()); err == nil && info.Size() > 0 {
		return nil
	}
	return r.setPassword(ctx)
}

// create builds the cluster under another name and renames it when complete,
// so an interruption leaves only a draft for the next start to discard.
func (r *runner) create(ctx context.Context) error {
	f := r.folder
	r.options.say("Creating the database in %s...", f.dir())
	if err := removeIfPresent(f.password()); err != nil {
		return unusable(err)
	}
	if err := os.RemoveAll(f.draft()); err != nil {
		return unusable(err)
	}
	if err := os.Mkdir(f.draft(), 0o700); err != nil {
		return unusable(err)
	}
	if err := r.account.takeOwnership(f.draft()); err != nil {
		return err
	}

	args := []string{"--username=" + role, "--auth=reject", "--encoding=UTF8", "--locale=C", "--data-checksums", "--no-instructions"}
	if r.options.Settings["fsync"] == "off" {
		args = append(args, "--no-sync")
	}
	if err := r.complete(r.command(ctx, r.bin, "initdb", args...), f.draft()); err != nil {
		return r.explain("create the database", err)
	}
	if err := r.execute(ctx, f.draft(), "CREATE DATABASE "+database); err != nil {
		return r.explain("create the database", err)
	}
	if err := writeSynced(f.draft(), "pg_hba.conf", accessRules); err != nil {
		return unusable(err)
	}
	return unusable(f.publish(f.draft(), f.cluster()))
}

// setPassword files the password only once the cluster has it, so the two
// cannot disagree, and a lost file is simply replaced.
func (r *runner) setPassword(ctx context.Context) error {
	f, password := r.folder, rand.Text()
	if err := r.execute(ctx, f.cluster(), "ALTER ROLE "+role+" PASSWORD '"+password+"'"); err != nil {
		return r.explain("set its password", err)
	}
	const draft = "password.new"
	if err := writeSynced(f.dir(), draft, password+"\n"); err != nil {
		return unusable(err)
	}
	return unusable(f.publish(f.file(draft), f.password()))
}

// execute runs one statement in single-user mode, which needs no password and
// opens no socket.
func (r *runner) execute(ctx context.Context, dir, statement string) error {
	args := append([]string{"--single"}, r.options.arguments(map[string]string{"exit_on_error": "on"})...)
	cmd := r.command(ctx, r.bin, "postgres", append(args, "postgres")...)
	cmd.Stdin = strings.NewReader(statement + "\n")
	return r.complete(cmd, dir)
}
