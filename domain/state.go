package domain

// State names the database as it is at one moment.
type State struct {
	// Revision rises with every commit that a page may show.
	Revision int64
	// TeamStamp changes with anything in [Team].
	TeamStamp string
}
