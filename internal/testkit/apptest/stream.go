package apptest

import (
	"bufio"
	"encoding/json"
	"io"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"testing"
)

// Stream is an open connection to /live.
type Stream struct {
	t       testing.TB
	body    io.Closer
	mu      sync.Mutex
	regions map[string]string
	all     strings.Builder
	batches int
	ended   bool
}

// LiveKeys are the data-live keys of the page's regions.
func (r *Response) LiveKeys() []string {
	var keys []string
	for _, region := range r.Find("[data-live]").EachIter() {
		keys = append(keys, region.AttrOr("data-live", ""))
	}
	return keys
}

// Watch opens a stream of the regions with those keys, and waits for its first batch.
func (c *Client) Watch(keys ...string) *Stream {
	t := c.server.t
	t.Helper()
	response, err := c.HTTP.Do(c.request(http.MethodGet, "/live?"+url.Values{"watch": keys}.Encode(), nil)) //nolint:bodyclose // Stream.Close closes it.
	Check(t, err)
	s := &Stream{t: t, body: response.Body, regions: map[string]string{}}
	t.Cleanup(s.Close)
	if response.StatusCode != http.StatusOK {
		t.Fatalf("/live: status %d", response.StatusCode)
	}
	go s.read(bufio.NewReader(response.Body))
	Eventually(t, "the stream's first batch arrives", func() bool { return s.Batches() > 0 })
	return s
}

func (s *Stream) read(reader *bufio.Reader) {
	var event string
	var data []string
	for ended := false; !ended; {
		line, err := reader.ReadString('\n')
		ended = err != nil
		s.mu.Lock()
		s.all.WriteString(line)
		s.ended = ended
		switch field, value, _ := strings.Cut(strings.TrimSuffix(line, "\n"), ": "); {
		case field == "event":
			event, data = value, nil
		case field == "data":
			data = append(data, value)
		case line == "\n":
			s.receive(event, data)
			event = ""
		}
		s.mu.Unlock()
	}
}

func (s *Stream) receive(event string, data []string) {
	var key string
	if event == "synced" {
		s.batches++
	} else if event == "region" && json.Unmarshal([]byte(data[0]), &key) == nil {
		s.regions[key] = strings.Join(data[1:], "\n")
	} else if event == "patch" {
		s.patch(data[0])
	}
}

// patch does as worker.js does.
func (s *Stream) patch(data string) {
	const separator = ` id="`
	var parts []any
	if err := json.Unmarshal([]byte(data), &parts); err != nil {
		s.t.Error(err)
		return
	}
	key := parts[0].(string)
	var patched []string
	for _, part := range parts[1:] {
		if run, old := part.([]any); old {
			patched = append(patched, strings.Split(s.regions[key], separator)[int(run[0].(float64)):int(run[1].(float64))]...)
		} else {
			patched = append(patched, part.(string))
		}
	}
	s.regions[key] = strings.Join(patched, separator)
}

func locked[V any](s *Stream, get func() V) V {
	s.mu.Lock()
	defer s.mu.Unlock()
	return get()
}

// Region is the latest HTML received for a key.
func (s *Stream) Region(key string) string { return locked(s, func() string { return s.regions[key] }) }

// Batches counts the updates received.
func (s *Stream) Batches() int { return locked(s, func() int { return s.batches }) }

// Ended reports whether the server has closed the stream.
func (s *Stream) Ended() bool { return locked(s, func() bool { return s.ended }) }

// All is every byte received.
func (s *Stream) All() string { return locked(s, s.all.String) }

// Await waits until a region contains the text.
func (s *Stream) Await(key, text string) {
	s.t.Helper()
	Eventually(s.t, key+" shows "+text, func() bool { return strings.Contains(s.Region(key), text) })
}

// AwaitGone waits until a region no longer contains the text.
func (s *Stream) AwaitGone(key, text string) {
	s.t.Helper()
	Eventually(s.t, key+" drops "+text, func() bool { return !strings.Contains(s.Region(key), text) })
}

// Close leaves the stream.
func (s *Stream) Close() {
	_ = s.body.Close()
}
