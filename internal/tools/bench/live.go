package main

import (
	"bytes"
	"fmt"
	"net"
	"net/url"
	"regexp"
	"strconv"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/valyala/fasthttp"
)

const (
	pages       = 1000
	changeEvery = 200 * time.Millisecond
	// Each change gives a task the title marker+number+"!", and each batch of events ends with batchEnd.
	marker, batchEnd = "Change-", "event: synced\n"
)

// page is one open /tasks.
type page struct {
	conn net.Conn
	mu   sync.Mutex
	// shown is when each change, by its number, first stood in a whole batch. Number 0 is the first batch.
	shown []time.Time
	// batch is the latest, kept by one page only.
	batch []byte
}

var liveKey = regexp.MustCompile(`data-live="([^"]+)"`)

func streamPath(c *client) string {
	keys := url.Values{}
	for _, match := range liveKey.FindAllSubmatch(c.get("/tasks"), -1) {
		keys.Add("watch", string(match[1]))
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

// openPages spreads the pages over the users, and returns once each has its first batch.
func openPages(s *server, clients []*client, path string) []*page {
	all := make([]*page, pages)
	for i := range all {
		all[i] = &page{conn: must(net.Dial("tcp", s.addr))}
		must(fmt.Fprintf(all[i].conn, "GET %s HTTP/1.1\r\nHost: %s\r\nCookie: %s\r\n\r\n", path, s.addr, clients[i%len(clients)].cookie))
		go all[i].read(i == 0)
	}
	awaitAll(all, 0)
	return all
}

func (p *page) read(keep bool) {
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
		if keep {
			p.batch = append(p.batch[:0], buffer[:end]...)
		}
		p.mu.Unlock()
		size = copy(buffer, buffer[end:size])
	}
}

// awaitAll waits until every page shows the change with that number.
func awaitAll(all []*page, number int) {
	deadline := time.Now().Add(time.Minute)
	for _, p := range all {
		for {
			p.mu.Lock()
			reached := len(p.shown) > number
			p.mu.Unlock()
			if reached {
				break
			}
			expect(time.Now().Before(deadline), "a page never showed change %d", number)
			time.Sleep(5 * time.Millisecond)
		}
	}
}

func closeAll(all []*page) {
	for _, p := range all {
		_ = p.conn.Close()
	}
}

// broadcast commits a change at each tick, and returns the delay from each commit to each page that shows it.
// The statement takes the change's title. tick, if set, is called after each.
func (b *bench) broadcast(database, statement string, all []*page, length time.Duration, tick func()) (delays []time.Duration) {
	conn := must(pgx.Connect(b.ctx, database))
	defer func() { _ = conn.Close(b.ctx) }()
	committed := []time.Time{{}}
	for start, ticks := time.Now(), time.Tick(changeEvery); time.Since(start) < length; <-ticks {
		// The clock is read before the commit, which a page can otherwise see first.
		committed = append(committed, time.Now())
		must(conn.Exec(b.ctx, statement, fmt.Sprint(marker, len(committed)-1, "!")))
		if tick != nil {
			tick()
		}
	}
	awaitAll(all, len(committed)-1)
	for _, p := range all {
		p.mu.Lock()
		for number := 1; number < len(committed); number++ {
			delays = append(delays, p.shown[number].Sub(committed[number]))
		}
		p.mu.Unlock()
	}
	return delays
}

// addTask changes every page's rows, order and counts.
const addTask = "INSERT INTO tasks (owner_id, title) VALUES (1, $1)"

func (b *bench) live() {
	database := b.scratch()
	product := b.product(database)
	clients := signInAll(product)
	path := streamPath(clients[0])
	all := openPages(product, clients, path)
	delays := b.broadcast(database, addTask, all, *liveFor, nil)
	closeAll(all)

	bare := b.bare(database)
	all[0].mu.Lock()
	payload := bytes.ReplaceAll(all[0].batch, []byte(marker), []byte("Former-"))
	all[0].mu.Unlock()
	clients[0].on(bare).do(fasthttp.MethodPost, "/payload", string(payload), fasthttp.StatusOK)
	all = openPages(bare, clients, path)
	bareDelays := b.broadcast(database, "WITH written AS (INSERT INTO bare (title) VALUES ($1)) SELECT pg_notify('bare', $1)", all, *liveFor, nil)
	closeAll(all)

	ours, theirs := percentile(delays, 99).Seconds()*1000, percentile(bareDelays, 99).Seconds()*1000
	atMost("Commit to 1,000 pages, p99 against bare", ours/theirs, 5,
		fmt.Sprintf("%.0f against %.0f ms, %d KB a page; every page ended right", ours, theirs, len(payload)>>10))
}
