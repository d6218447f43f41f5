package store

import (
	"context"
	"strings"

	"todolist/domain"
)

// probeRows is how far down a list a search looks before it turns to the index.
const probeRows = 1500

// Search returns, in order, the ids of the first tasks that pass a filter with a search, up to the limit.
//
// The index gives every match before any can be sorted, which is slow for a common word. So it first looks down
// the list itself, and stops there if that gives enough. Partial then reports that there may be more than it returns.
func (s *Store) Search(ctx context.Context, f TaskFilter, after domain.Cursor, enough, limit int) (ids []int64, partial bool, err error) {
	query, whole := searchQuery(f.Search), f
	whole.Search = ""
	if query != "" && enough < probeRows {
		// The subquery keeps the planner from choosing the index after all.
		err = s.db.NewRaw(`SELECT id FROM unnest(ARRAY(?)) top (id)
			WHERE (SELECT search @@ ?::tsquery FROM tasks WHERE id = top.id) LIMIT ?`,
			s.windowIDs(whole, Window{Limit: probeRows, After: after}), query, limit).Scan(ctx, &ids)
		if err != nil || len(ids) >= enough {
			return ids, true, wrapReadError("a search", err)
		}
	}
	ids = nil
	err = s.db.NewRaw("?", s.windowIDs(f, Window{Limit: limit, After: after})).Scan(ctx, &ids)
	return ids, len(ids) == limit, wrapReadError("a search", err)
}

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
