package main

import (
	"fmt"
	"math/rand/v2"
	"time"

	"todolist/domain"
)

// board compares two lists of one database, each with four sections and as many done tasks as open ones.
func (b *bench) board() {
	database := b.scratch()
	server := b.product(database)
	conn := b.connect(database)
	s := site{signIn(server, username(1)), func() { must(conn.Exec(b.ctx, "SELECT announce('all')")) }}
	var opening, listing, moving [2]func() time.Duration
	for i, size := range []int{10_000, 300} {
		var list, section, first int
		b.sql(database, fmt.Sprintf("INSERT INTO lists (name) VALUES ('Board %d') RETURNING id", i), &list)
		b.sql(database, fmt.Sprintf(`WITH made AS (INSERT INTO sections (list_id, name, place)
			SELECT %d, 'Section ' || n, n FROM generate_series(1, %d) n RETURNING id) SELECT min(id) FROM made`, list, sections), &section)
		b.sql(database, fmt.Sprintf(`WITH made AS (INSERT INTO tasks (list_id, section_id, owner_id, title, done, done_at, created_at)
			SELECT %[1]d, %[2]d + n %% %[3]d, 1, 'Card ' || n, n >= %[4]d, CASE WHEN n >= %[4]d THEN now() - n * interval '1 s' END, now() - n * interval '1 minute'
			FROM generate_series(0, 2 * %[4]d - 1) n RETURNING id) SELECT min(id) FROM made`, list, section, sections, size), &first)

		opening[i] = probe{s, fmt.Sprint("/lists/", list, "?layout=board"), (sections + 1) * domain.ColumnPage}.time
		listing[i] = probe{s, fmt.Sprint("/lists/", list), domain.PageSize}.time
		random := rand.New(rand.NewPCG(1, 1)) //nolint:gosec // The moves must repeat.
		moving[i] = func() time.Duration {
			asked := time.Now()
			s.post(fmt.Sprint("/tasks/move?ids=", first+random.IntN(size)), "after", fmt.Sprint(first+random.IntN(size)))
			return time.Since(asked)
		}
	}
	b.sql(database, "VACUUM ANALYZE")
	for _, measure := range []struct {
		name  string
		times [2]func() time.Duration
	}{{"Opening a board", opening}, {"Opening it as a list", listing}, {"A move", moving}} {
		ratio, details := alternate(measure.times[0], measure.times[1])
		atMost(measure.name+", 10,000 open tasks against 300", ratio, 1.5, details...)
	}
}
