package main

type importCommand struct {
	File    importFileCommand    `cmd:"" default:"withargs" help:"Import the tasks of a file (the default)."`
	Symfony importSymfonyCommand `cmd:"" help:"Copy the accounts and tasks of the Symfony application into an empty installation."`
}
