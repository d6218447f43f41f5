package store

import (
	"context"
	"slices"
	"strings"

	"github.com/uptrace/bun"

	"todolist/domain"
)

// probeRows is how far down a list a search looks before it turns to the index.
const probeRows = 1500

// Search returns, in order, the ids of the first tasks that pass a filter with a search, up to the limit.
//
// The index gives every match before any can be sorted, which is slow for a common word. So it first looks down
// the list itself, and stops there if that gives enough. Partial then reports that there may be more than it returns.
func (s *Store) Search(ctx context.Context, f TaskFilter, after domain.Cursor, enough, limit int) (ids []int64, partial bool, err error) {
	query, whole := searchQuery(f.Search, f.SearchTextOnly), f
	whole.Search, whole.SearchTextOnly = "", false
	if query != "" && enough < probeRows {
		// The subquery keeps the planner from choosing the index after all.
		err = s.db.NewRaw(`SELECT id FROM unnest(ARRAY(?0)) top (id) WHERE (
				SELECT search @@ ?1::tsquery OR (?2 AND comments > 0 AND (SELECT bool_or(c.search @@ ?1::tsquery) FROM comments c WHERE task_id = top.id))
				FROM tasks WHERE id = top.id) LIMIT ?3`,
			s.windowIDs(whole, Window{Limit: probeRows, After: after}), query, !f.SearchTextOnly, limit).Scan(ctx, &ids)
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

// otherText is what a task can be found by besides its title and content.
func otherText(task *domain.TaskState) string {
	texts := slices.Clone(task.Labels)
	for _, item := range task.Checklist {
		texts = append(texts, item.Text)
	}
	return strings.Join(texts, "\n")
}

// searchVector gives the weight A to the keys that only the other text has. The rest have no weight, and match any.
func searchVector(task *domain.Task) string {
	keys, size := domain.SearchKeys(task.Title+"\n"+task.Content), 0
	others := slices.DeleteFunc(domain.SearchKeys(otherText(&task.TaskState)), func(key string) bool {
		_, both := slices.BinarySearch(keys, key)
		return both
	})
	// A key with a weight takes up to 5 more bytes.
	fitting := func(keys []string, overhead int) []string {
		return slices.DeleteFunc(keys, func(key string) bool { size += len(key) + overhead; return size > maxVector })
	}
	return strings.TrimSpace(joinLexemes(fitting(keys, 0), "", " ") + " " + joinLexemes(fitting(others, 5), ":1A", " "))
}

func commentVector(body string) string {
	return joinLexemes(domain.SearchKeys(body), "", " ")
}

// searchQuery is empty when the search holds nothing to look for.
func searchQuery(search string, textOnly bool) string {
	if textOnly {
		return joinLexemes(domain.SearchPrefixes(search), ":*D", " & ")
	}
	return joinLexemes(domain.SearchPrefixes(search), ":*", " & ")
}

// MatchingComments returns, by task id, the latest comment of each task that matches the search.
func (s *Store) MatchingComments(ctx context.Context, taskIDs []int64, search string) (map[int64]*domain.Comment, error) {
	var rows []commentRow
	err := s.selectComments(&rows).DistinctOn("c.task_id").Where("c.task_id IN (?)", bun.List(taskIDs)).
		Where("c.search @@ ?::tsquery", searchQuery(search, false)).OrderExpr("c.task_id, c.id DESC").Scan(ctx)
	comments := map[int64]*domain.Comment{}
	for _, row := range rows {
		comments[row.TaskID] = row.comment()
	}
	return comments, wrapReadError("comments", err)
}

func joinLexemes(lexemes []string, suffix, separator string) string {
	for i, lexeme := range lexemes {
		lexemes[i] = "'" + lexemeEscaper.Replace(lexeme) + "'" + suffix
	}
	return strings.Join(lexemes, separator)
}
