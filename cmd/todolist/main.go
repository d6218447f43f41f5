// Command todolist is a self-hosted team task manager.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/alecthomas/kong"
)

type commandLine struct {
	settings `group:"Settings of every command:"`

	Serve   serveCommand   `cmd:"" default:"withargs" help:"Migrate the database and serve the application (the default)."`
	User    userCommand    `cmd:"" help:"Manage accounts, whether or not the server is running."`
	Token   tokenCommand   `cmd:"" help:"Manage API tokens."`
	Backup  backupCommand  `cmd:"" help:"Save the whole installation to a file, whether or not the server is running."`
	Restore restoreCommand `cmd:"" help:"Bring back a whole installation from a backup."`
	Import  importCommand  `cmd:"" help:"Bring in tasks from elsewhere. 'todolist import file --help' lists the flags for a file."`
	Export  exportCommand  `cmd:"" help:"Write the tasks to standard output."`
	Version versionCommand `cmd:"" help:"Print the version."`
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
	if os.Getenv("TODOLIST_DEMO") == "" {
		_ = os.Unsetenv("TODOLIST_DEMO") // Empty means unset, as for the other variables, but kong would refuse it.
	}
	var line commandLine
	command := kong.Parse(&line,
		kong.Name("todolist"), kong.Description("A self-hosted team task manager."),
		kong.BindTo(ctx, (*context.Context)(nil)))
	return command.Run(&line.settings)
}
