package symfony

import (
	"database/sql"
	"flag"
	"fmt"
	"net/url"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"todolist/domain"
	"todolist/internal/transfer/foreigndb"
)

func TestAddressesAreReadAsDoctrineWritesThem(t *testing.T) {
	for text, want := range map[string]string{
		"mysql://app:pw@db.example.org/todo?serverVersion=mariadb-10.5.8&charset=utf8mb4": "app pw tcp db.example.org:3306 todo",
		"pdo_mysql://app:a+b%40%2F@[::1]:3307/to%20do":                                    "app a+b@/ tcp [::1]:3307 to do",
		"mysql://app:a%%40b@db.example.org/todo":                                          "app a@b tcp db.example.org:3306 todo",
		"mysql://app:a@b!@db.example.org/todo":                                            "app a@b! tcp db.example.org:3306 todo",
		"mysql://root@localhost/todo?unix_socket=/run/old.sock":                           "root  unix /run/old.sock todo",
		"mysql://app:12/34@db.example.org/todo":                                           foreigndb.ErrNotMySQL.Error(),
		"mysql://app:12/34#56@db.example.org/todo":                                        foreigndb.ErrNotMySQL.Error(),
		"mysql://app:12/34?56@db.example.org/todo":                                        foreigndb.ErrMySQLParameter.Error(),
		"mysql://app:pw@db.example.org":                                                   foreigndb.ErrNotMySQL.Error(),
		"mysql:///todo":                                                                   foreigndb.ErrNotMySQL.Error(),
		"postgresql://app:pw@db.example.org/todo":                                         foreigndb.ErrNotMySQL.Error(),
		"mysql://app:pw@db.example.org/todo?ssl-mode=VERIFY_CA":                           foreigndb.ErrMySQLParameter.Error(),
		"mysql://app:pw@db.example.org/todo?charset=a%20b":                                foreigndb.ErrMySQLParameter.Error(),
	} {
		config, err := foreigndb.ParseMySQLAddress(text)
		got := fmt.Sprint(err)
		if err == nil {
			got = strings.Join([]string{config.User, config.Passwd, config.Net, config.Addr, config.DBName}, " ")
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestAnyEncodedPasswordIsReadBack(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		password := rapid.String().Draw(t, "password")
		config, err := foreigndb.ParseMySQLAddress("mysql://" + url.UserPassword("app", password).String() + "@db.example.org/todo")
		if err != nil || config.Passwd != password {
			t.Fatalf("got %+v, %v", config, err)
		}
	})
}

// awkwardText often repeats itself, and is often too long, blank or unreadable.
func awkwardText(t *rapid.T, label string) sql.NullString {
	piece := rapid.SampledFrom([]string{
		"a", "A", "ß", "ss", "é", "e\u0301", " ", "\t", "\r\n", "\x00", "\xff", "\u200b", "-1", "-2", "user",
		"@todolist.invalid", strings.Repeat("n", 24), strings.Repeat("é", 254),
	})
	return sql.NullString{String: strings.Join(rapid.SliceOfN(piece, 0, 3).Draw(t, label), ""), Valid: true}
}

func notingSource(notes *string) *Source {
	return &Source{options: Options{Zone: time.UTC, Now: time.Unix(0, 0), Report: func(note Note) { *notes += note.String() + "\n" }}}
}

func TestAnyUsersBecomeValidAndDistinctAndEachChangeIsNoted(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		rows := make([]userRow, rapid.IntRange(1, 30).Draw(t, "users"))
		for i := range rows {
			rows[i] = userRow{id: int64(i + 1), username: awkwardText(t, "name"), email: awkwardText(t, "address")}
		}
		var notes string
		seen := map[string]bool{}
		for i, user := range notingSource(&notes).fitUsers(rows) {
			name, address := "name "+domain.FoldCase(user.Username), "address "+domain.FoldCase(user.Email)
			if err := user.Problems().Err(); err != nil || user.Clean() != user.Profile || seen[name] || seen[address] {
				t.Fatalf("%+v is invalid (%v) or repeated", user.Profile, err)
			}
			seen[name], seen[address] = true, true
			noted := func(what string) bool { return strings.Contains(notes, fmt.Sprintf("user %d: the %s", user.ID, what)) }
			if noted("username") != (user.Username != rows[i].username.String) ||
				noted("address") != (user.Email != domain.CleanLine(rows[i].email.String)) {
				t.Fatalf("%+v became %+v, with the notes:\n%s", rows[i], user.Profile, notes)
			}
		}
	})
}

func TestAnyTaskBecomesValidAndEachChangeIsNoted(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		row := taskRow{id: 1, title: awkwardText(t, "title"), content: awkwardText(t, "content")}
		var notes string
		task := notingSource(&notes).fitTask(row, nil)
		saved, err := domain.TaskInput{domain.FieldTitle: task.Title, domain.FieldContent: task.Content}.ApplyTo(domain.TaskState{})
		if err != nil || saved.Title != task.Title || saved.Content != task.Content {
			t.Fatalf("the form would not save %+v as it is: %v", task, err)
		}
		if same := task.Title == domain.CleanLine(row.title.String) && task.Content == domain.CleanText(row.content.String); same != (notes == "") {
			t.Fatalf("%+v became %+v, with the notes %q", row, task, notes)
		}
	})
}

// checkSeeded draws the same cases on every run, unless -rapid.seed says otherwise.
func checkSeeded(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		if err := seed.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}
