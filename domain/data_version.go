package domain

// DataVersion names the database as it is at one moment.
type DataVersion struct {
	// Revision rises with every commit that a page may show.
	Revision int64
	// TeamStamp changes with anything in [Team].
	TeamStamp string
}
