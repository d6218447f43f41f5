package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"time"

	"todolist/domain"
	"todolist/internal/accounts/password"
	"todolist/internal/store"
	"todolist/migrations"
)

const (
	small        = 10_000
	users        = 200
	lists        = 50
	labels       = 40
	sections     = 4
	secret       = "a secret that only the benchmark uses"
	userPassword = "the benchmark's password"

	// The rare word is in ten tasks at any size, the middling one in 1 in 200, the common one in 1 in 5.
	rareWord, middlingWord, commonWord = "xylography", "quarantine", "review"
)

func seededName(tasks int) string { return fmt.Sprint("seeded_", tasks) }

func username(i int) string { return fmt.Sprint("user", i) }

// seeded returns the database with that many tasks, after making it if need be.
func (b *bench) seeded(tasks int) string {
	return b.databaseURL(b.made(seededName(tasks), func(database string) { b.seed(database, tasks) }))
}

func (b *bench) seed(database string, tasks int) {
	db := must(store.Open(b.ctx, database))
	defer func() { _ = db.Close() }()
	check(db.Migrate(b.ctx, migrations.Files))
	s := seeder{Rand: rand.New(rand.NewPCG(1, 2)), now: time.Now().UTC(), total: tasks, latest: map[int64]*domain.Task{}} //nolint:gosec // The data must repeat.
	s.words = rand.NewZipf(s.Rand, 1.1, 8, 20_000)

	hash := must(password.NewHasher(password.Default).Hash(b.ctx, userPassword))
	for i := 1; i <= users; i++ {
		user := &domain.User{PasswordHash: hash, CreatedAt: s.now, UpdatedAt: s.now}
		user.Profile = domain.Profile{Username: username(i), Email: username(i) + "@example.org", Role: domain.RoleUser}
		check(db.InsertUser(b.ctx, user))
		s.users = append(s.users, user)
	}
	// Every fifth list is for twenty members.
	s.lists = []*domain.List{{ID: domain.DefaultListID}}
	for i := 2; i <= lists; i++ {
		list := &domain.List{CreatorID: 1 + s.Int64N(users), ListSettings: domain.ListSettings{Name: fmt.Sprint("List ", i), MembersOnly: i%5 == 0}}
		for _, member := range s.Perm(users)[:20] {
			list.Members = append(list.Members, int64(member+1))
		}
		check(db.SaveList(b.ctx, list))
		s.lists = append(s.lists, list)
	}
	b.sql(database, fmt.Sprintf(`INSERT INTO sections (list_id, name, place)
		SELECT l, 'Section ' || n, n FROM generate_series(1, %d) l, generate_series(1, %d) n ORDER BY l, n`, lists, sections))
	b.sql(database, `UPDATE users SET pinned_lists = '{2,3}', display_name = 'Person ' || id`)
	for i := range labels {
		must(db.SpellLabels(b.ctx, "", []string{fmt.Sprint("label", i)}))
	}
	var batch []store.Imported
	for i := range tasks {
		if batch = append(batch, store.Imported{Task: s.task(i)}); len(batch) == 2000 || i == tasks-1 {
			check(db.InsertImported(b.ctx, batch))
			batch = nil
		}
	}
	b.sql(database, fmt.Sprintf("UPDATE tasks SET attachments = 1, comments = 2 WHERE id > %d AND id %% 5 = 0", tasks-1000)) // Rows show only the numbers.
	b.sql(database, "VACUUM FULL tallies, revisions")
	b.sql(database, "VACUUM ANALYZE")
}

type seeder struct {
	*rand.Rand
	words *rand.Zipf
	now   time.Time
	total int
	users []*domain.User
	lists []*domain.List
	// latest is each list's newest task that is not a subtask.
	latest map[int64]*domain.Task
}

// task is the ith oldest, over three years.
func (s seeder) task(i int) *domain.Task {
	list := s.lists[s.IntN(lists)]
	person := func() int64 {
		if list.MembersOnly {
			return list.Members[s.IntN(len(list.Members))]
		}
		return 1 + s.Int64N(users)
	}
	created := s.now.Add(-3 * 365 * 24 * time.Hour / time.Duration(s.total) * time.Duration(s.total-i)).Truncate(time.Microsecond)
	task := &domain.Task{Owner: &domain.Person{ID: person()}, CreatedAt: created, UpdatedAt: created}
	task.ListID, task.Title = list.ID, s.text(3+s.IntN(4))
	for word, present := range map[string]bool{commonWord: s.IntN(5) == 0, middlingWord: s.IntN(200) == 0} {
		if present {
			task.Title += " " + word
		}
	}
	if s.IntN(3) == 0 {
		task.Content = s.text(5 + s.IntN(25))
	}
	if s.IntN(2) == 0 {
		task.Labels = []string{fmt.Sprint("label", s.IntN(labels))}
	}
	if s.IntN(3) == 0 {
		task.Assignees = []int64{person()}
	}
	if s.IntN(4) == 0 {
		task.Priority = domain.Priority(1 + s.IntN(3))
	}
	if s.IntN(10) == 0 {
		task.Checklist = domain.Checklist{{Text: s.text(3), Done: true}, {Text: s.text(3)}}
	}
	switch day := domain.DateOf(s.now).AddDays(s.IntN(100) - 10); s.IntN(10) {
	case 0, 1, 2:
		task.Due = domain.DueOn(day)
	case 3:
		task.Due = domain.DueAt(day.At(time.Duration(8+s.IntN(10))*time.Hour, time.UTC))
	}
	task.SetDone(s.IntN(2) == 0, created)
	if i%(s.total/10) == 0 {
		task.Title, task.ListID = task.Title+" "+rareWord, domain.DefaultListID
		task.SetDone(false, created)
	}
	if section := s.Int64N(sections + 1); section > 0 {
		task.SectionID = (task.ListID-1)*sections + section
	}
	if parent := s.latest[task.ListID]; parent != nil && parent.Done == task.Done && s.IntN(5) == 0 {
		task.ParentID, task.SectionID = parent.ID, parent.SectionID
	} else {
		s.latest[task.ListID] = &domain.Task{ID: int64(i + 1), TaskState: task.TaskState}
	}
	return task
}

var syllables = strings.Fields("re co de pro in ta ma li son ber cha vi mo pa ser ter ran bu fi gou lan pré sé tu")

// text draws made-up words, a few often and most seldom, as in a real language.
func (s seeder) text(words int) string {
	var text []string
	for range words {
		word := ""
		for n := s.words.Uint64() + uint64(len(syllables)); n > 0; n /= uint64(len(syllables)) {
			word += syllables[n%uint64(len(syllables))]
		}
		text = append(text, word)
	}
	return strings.Join(text, " ")
}
