package store

import (
	"strings"

	"todolist/domain"
)

// Keys are written as tsvector and tsquery literals, not through PostgreSQL's text parser,
// so that matching is the same under every locale and needs no extension.
var lexemeEscaper = strings.NewReplacer(`\`, `\\`, `'`, `''`)

// maxVector is below the 1 MB of keys that a tsvector holds. Only text whose folding is longer than itself reaches it.
const maxVector = 1_000_000

func searchVector(task *domain.Task) string {
	keys, size := domain.SearchKeys(task.Title+"\n"+task.Content), 0
	for i, key := range keys {
		if size += len(key); size > maxVector {
			keys = keys[:i]
			break
		}
	}
	return joinLexemes(keys, "", " ")
}

// searchQuery is empty when the search holds nothing to look for.
func searchQuery(search string) string {
	return joinLexemes(domain.SearchPrefixes(search), ":*", " & ")
}

func joinLexemes(lexemes []string, suffix, separator string) string {
	for i, lexeme := range lexemes {
		lexemes[i] = "'" + lexemeEscaper.Replace(lexeme) + "'" + suffix
	}
	return strings.Join(lexemes, separator)
}
