package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"strings"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/internal/app/demo"
)

// demoMark is the setting that demo.Seed leaves in its database.
const demoMark = "demo"

// guardFormerDemo keeps the demo's public password off the network when its database is served without --demo.
func guardFormerDemo(ctx context.Context, cfg app.Config, address *net.TCPAddr) error {
	names, err := accountsWithDemoPassword(ctx, cfg)
	if err != nil || len(names) == 0 {
		return err
	}
	problem := "the demo's public password still opens " + strings.Join(names, " and ")
	const remedy = "change it with `todolist user password NAME --password-stdin`"
	if !address.IP.IsLoopback() {
		return fmt.Errorf("%s, so this database is served on a loopback address only; %s", problem, remedy)
	}
	_, err = fmt.Fprintf(os.Stderr, "Warning: %s; %s.\n", problem, remedy)
	return err
}

// accountsWithDemoPassword tries every account of a demo's database, since its two may have been renamed.
func accountsWithDemoPassword(ctx context.Context, cfg app.Config) (names []string, err error) {
	if _, err := cfg.Store.Setting(ctx, demoMark); errors.Is(err, domain.ErrNotFound) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	users, err := cfg.Store.Users(ctx)
	if err != nil {
		return nil, err
	}
	for _, user := range users {
		opens, err := cfg.Hasher.Verify(ctx, user.PasswordHash, demo.Password)
		if err != nil {
			return nil, err
		}
		if opens {
			names = append(names, user.Username)
		}
	}
	return names, nil
}
