// Command todolist is a self-hosted team task manager.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"
)

type commandLine struct {
	settings `group:"Settings of every command:"`

	Serve       serveCommand       `cmd:"" default:"withargs" help:"Migrate the database and serve the application (the default)."`
	User        userCommand        `cmd:"" help:"Manage accounts, whether or not the server is running."`
	Token       tokenCommand       `cmd:"" help:"Manage API tokens."`
	Backup      backupCommand      `cmd:"" help:"Save the whole installation to a file, whether or not the server is running."`
	Restore     restoreCommand     `cmd:"" help:"Bring back a whole installation from a backup."`
	Import      importCommand      `cmd:"" help:"Bring in tasks from elsewhere. 'todolist import file --help' lists the flags for a file."`
	Export      exportCommand      `cmd:"" help:"Write the tasks to standard output."`
	CheckSignIn checkSignInCommand `cmd:"" help:"Try the settings of OpenID Connect and LDAP, and say what is wrong."`
	Version     versionCommand     `cmd:"" help:"Print the version."`
}

var errInterrupted = errors.New("interrupted")

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "todolist:", err)
		os.Exit(1)
	}
}

func run() error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // A second signal ends the process at once.
	for _, variable := range os.Environ() {
		if name, value, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "TODOLIST_") && value == "" {
			_ = os.Unsetenv(name) // Empty means unset, but kong would refuse it for a number or a switch.
		}
	}
	var line commandLine
	command := kong.Parse(&line,
		kong.Name("todolist"), kong.Description("A self-hosted team task manager."),
		kong.BindTo(ctx, (*context.Context)(nil)))
	return command.Run(&line.settings)
}
