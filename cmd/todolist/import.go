package main

type importCommand struct {
	File    importFileCommand    `cmd:"" default:"withargs" help:"Import the tasks of a file (the default)."`
	Undo    importUndoCommand    `cmd:"" help:"Remove the tasks of an import, except those changed since."`
	Symfony importSymfonyCommand `cmd:"" help:"Copy the accounts and tasks of the Symfony application into an empty installation."`
}
