package main

type importCommand struct {
	Symfony importSymfonyCommand `cmd:"" help:"Copy the accounts and tasks of the Symfony application into an empty installation."`
}
