package store

import (
	"strings"

	"todolist/domain"
)

// Keys are written as tsvector and tsquery literals, not through PostgreSQL's text parser,
// so that matching is the same under every locale and needs no extension.
var lexemeEscaper = strings.NewReplacer(`\`, `\\`, `'`, `''`)

func searchVector(task *domain.Task) string {
	return joinLexemes(domain.SearchKeys(task.Title+"\n"+task.Content), "", " ")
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
