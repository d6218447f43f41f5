// Package migrations embeds the numbered SQL files that build the schema.
// A released file is never edited: a change is a new file with the next number.
package migrations

import "embed"

// Files holds the migrations, named NNNN_subject.sql.
//
//go:embed *.sql
var Files embed.FS
