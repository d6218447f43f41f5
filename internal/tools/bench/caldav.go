package main

import (
	"bufio"
	"bytes"
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"time"
)

var syncToken = regexp.MustCompile(`urn:todolist:sync:[0-9:]+`)

// calDAV compares two lists of one database, and then has the larger one sent whole.
func (b *bench) calDAV() {
	database := b.scratch()
	server := b.product(database)
	secret := strings.TrimSpace(string(must(b.command(database, "token", "create", "--user", username(1)).Output())))
	// sync returns how many tasks came, and the next token.
	sync := func(list int, token string) (tasks int, next string) {
		body := `<sync-collection xmlns="DAV:"><sync-token>` + token + `</sync-token><prop><getetag/><calendar-data xmlns="urn:ietf:params:xml:ns:caldav"/></prop></sync-collection>`
		request := must(http.NewRequestWithContext(b.ctx, "REPORT", fmt.Sprint("http://", server.addr, "/dav/lists/list-", list, "/"), strings.NewReader(body)))
		request.SetBasicAuth(username(1), secret)
		response, err := http.DefaultClient.Do(request)
		check(err)
		defer func() { check(response.Body.Close()) }()
		expect(response.StatusCode == http.StatusMultiStatus, "a sync got %s", response.Status)
		var part []byte
		for reader := bufio.NewReader(response.Body); err == nil; {
			if part, err = reader.ReadBytes('<'); bytes.Contains(part, []byte("BEGIN:VTODO")) {
				tasks++
			} else if found := syncToken.Find(part); found != nil {
				next = string(found)
			}
		}
		expect(next != "", "a sync ended with no token: %v", err)
		return tasks, next
	}
	var idle [2]func() time.Duration
	for i, size := range []int{100, 100_000} {
		var list int
		b.sql(database, fmt.Sprintf("INSERT INTO lists (name) VALUES ('Synced %d') RETURNING id", i), &list)
		b.sql(database, fmt.Sprintf(`INSERT INTO tasks (list_id, owner_id, title, content, due_day)
			SELECT %d, 1, 'Task ' || n, repeat('Some notes. ', 20), current_date + n %% 300 FROM generate_series(1, %d) n`, list, size))
		b.sql(database, "VACUUM ANALYZE")
		before, began := memoryOf(server.cmd.Process.Pid, "VmHWM"), time.Now()
		tasks, token := sync(list, "")
		expect(tasks == size, "a first sync sent %d tasks of %d", tasks, size)
		if i == 1 {
			atMost("A first CalDAV sync of 100,000 tasks, MB added", memoryOf(server.cmd.Process.Pid, "VmHWM")-before, 30, detail{time.Since(began).Seconds(), "s"})
		}
		idle[i] = func() time.Duration {
			asked := time.Now()
			tasks, _ := sync(list, token)
			expect(tasks == 0, "a sync with nothing new sent %d tasks", tasks)
			return time.Since(asked)
		}
	}
	ratio, details := alternate(idle[1], idle[0])
	atMost("A sync with nothing new, 100,000 tasks against 100", ratio, 1.5, details...)
}
