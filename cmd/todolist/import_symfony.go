package main

type importSymfonyCommand struct {
	From     string `required:"" env:"TODOLIST_IMPORT_FROM" placeholder:"URL" help:"The application's DATABASE_URL: mysql://user:password@host:3306/database."`
	Timezone string `default:"UTC" placeholder:"ZONE" help:"The zone that its times are in (PHP's date.timezone), such as Europe/Paris. Unset: UTC."`
	DryRun   bool   `help:"Report what would be imported, and change nothing."`
}
