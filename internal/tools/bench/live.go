package main

import (
	"bytes"
	"fmt"
	"html"
	"net"
	"net/url"
	"regexp"
	"strconv"
	"sync"
	"time"
)

const (
	openPageCount = 1000
	changeEvery   = 200 * time.Millisecond
	// Each change gives a task the title marker+number+"!", and each batch of events ends with batchEnd.
	marker, batchEnd = "Change-", "event: synced\n"
)

// page is one that is open.
type page struct {
	conn net.Conn
	// list is the one that it shows, or 0 for all.
	list int
	mu   sync.Mutex
	// shown is when each change, by its number, first stood in a whole batch. Number 0 is the first batch.
	shown []time.Time
}

var liveKey = regexp.MustCompile(`data-live="([^"]+)"`)

func streamPath(c *client, path string) string {
	keys := url.Values{}
	for _, match := range liveKey.FindAllSubmatch(c.get(path), -1) {
		keys.Add("watch", html.UnescapeString(string(match[1])))
	}
	return "/live?" + keys.Encode()
}

func signInAll(s *server) []*client {
	clients := make([]*client, users)
	for i := range clients {
		clients[i] = signIn(s, username(i+1))
		clients[i].http.CloseIdleConnections()
	}
	return clients
}

func openPage(s *server, c *client, stream string, list int) *page {
	p := &page{conn: must(net.Dial("tcp", s.addr)), list: list}
	must(fmt.Fprintf(p.conn, "GET %s HTTP/1.1\r\nHost: %s\r\nCookie: %s\r\n\r\n", stream, s.addr, c.cookie))
	go p.read()
	return p
}

// openPages spreads pages of /tasks over the users, and returns once each has its first batch.
func openPages(s *server, clients []*client) []*page {
	all, stream := make([]*page, openPageCount), streamPath(clients[0], "/tasks")
	for i := range all {
		all[i] = openPage(s, clients[i%len(clients)], stream, 0)
	}
	for _, p := range all {
		p.await(0)
	}
	return all
}

func (p *page) read() {
	buffer, size, latest := make([]byte, 256<<10), 0, 0
	for {
		n, err := p.conn.Read(buffer[size:])
		if err != nil || n == 0 {
			return
		}
		size += n
		end := bytes.LastIndex(buffer[:size], []byte(batchEnd))
		if end < 0 {
			continue
		}
		end += len(batchEnd)
		for rest := buffer[:end]; ; {
			_, after, found := bytes.Cut(rest, []byte(marker))
			if !found {
				break
			}
			digits, _, _ := bytes.Cut(after[:min(len(after), 12)], []byte("!"))
			number, _ := strconv.Atoi(string(digits))
			latest, rest = max(latest, number), after
		}
		p.mu.Lock()
		for now := time.Now(); len(p.shown) <= latest; {
			p.shown = append(p.shown, now)
		}
		p.mu.Unlock()
		size = copy(buffer, buffer[end:size])
	}
}

// await waits until the page shows the change with that number, and returns when it first did.
func (p *page) await(number int) time.Time {
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(5 * time.Millisecond) {
		p.mu.Lock()
		shown := p.shown
		p.mu.Unlock()
		if len(shown) > number {
			return shown[number]
		}
		expect(time.Now().Before(deadline), "a page never showed change %d", number)
	}
}

func closeAll(all []*page) {
	for _, p := range all {
		_ = p.conn.Close()
	}
}

// broadcast has a task added at each tick, and returns the p99, in ms, of the delays until each page that should show it
// does. So it also checks that every page ends right. add returns the task's list.
func broadcast(all []*page, length time.Duration, add func(number int, title string) (list int)) float64 {
	began, inList := []time.Time{{}}, []int{0}
	for start, number := time.Now(), 1; time.Duration(number)*changeEvery <= length; number++ {
		// A delay counts from when the change was due, so a server that is slow to take it gains nothing.
		began = append(began, start.Add(time.Duration(number)*changeEvery))
		time.Sleep(time.Until(began[number]))
		inList = append(inList, add(number, fmt.Sprint(marker, number, "!")))
	}
	var delays []time.Duration
	for _, p := range all {
		for number := 1; number < len(began); number++ {
			if p.list == 0 || p.list == inList[number] {
				delays = append(delays, p.await(number).Sub(began[number]))
			}
		}
	}
	return milliseconds(percentile(delays, 99))
}

// adding changes every page's rows, order and counts.
func adding(c *client) func(int, string) int {
	return func(_ int, title string) int {
		c.post("/tasks/create", "task[title]", title)
		return 1
	}
}

func (b *bench) live() {
	p99 := func(s *server) float64 {
		defer s.stop()
		clients := signInAll(s)
		all := openPages(s, clients)
		defer closeAll(all)
		return broadcast(all, *liveFor, adding(clients[0]))
	}
	ours, former := p99(b.product(b.scratch())), p99(b.former(b.formerScratch()))
	atMost("A change on 1,000 pages, p99 against "+*against, ours/former, 0.5, detail{ours, "ms"}, detail{former, "for " + *against})
}

// liveLists gives each list as many pages, of users who can see it.
func (b *bench) liveLists() {
	const count = 5000
	database := b.scratch()
	product := b.product(database)
	clients := signInAll(product)
	var all []*page
	writers := map[int]*client{}
	for list := 1; list <= lists; list++ {
		var viewers []int
		b.sql(database, fmt.Sprintf(`SELECT array_agg(u.id ORDER BY md5(l.id || ' ' || u.id)) FROM users u, lists l
			WHERE l.id = %d AND (NOT members_only OR (l.id, u.id) IN (SELECT list_id, user_id FROM list_members))`, list), &viewers)
		writers[list] = clients[viewers[0]-1]
		stream := streamPath(writers[list], fmt.Sprint("/lists/", list))
		for i := range count / lists {
			all = append(all, openPage(product, clients[viewers[i%len(viewers)]-1], stream, list))
		}
	}
	defer closeAll(all)
	for _, p := range all {
		p.await(0)
	}
	p99 := broadcast(all, *liveFor, func(number int, title string) int {
		list := 1 + number%lists
		writers[list].post("/tasks/create", "task[title]", title, "task[list]", fmt.Sprint(list))
		return list
	})
	report("A change with 5,000 pages over 50 lists, p99 in ms", p99, detail{product.resident(), "MB"})
}
