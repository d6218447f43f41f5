package store

import "github.com/uptrace/bun/dialect/pgdialect"

// dialect quotes JSON as any other string. bun's own quoting takes the six characters \u0000,
// typed by a user, for an escaped NUL and turns them into one, which PostgreSQL refuses.
type dialect struct{ *pgdialect.Dialect }

func (d dialect) AppendJSON(b, json []byte) []byte {
	return d.AppendString(b, string(json))
}
