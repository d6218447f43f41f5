package embeddedpg

import (
	"context"
	"errors"
	"io"
	"net/http"
	"time"
)

const (
	// stallTimeout ends a download that has gone silent. A slow one may go on.
	stallTimeout = 20 * time.Second
	megabyte     = 1e6
)

var errStalled = errors.New("the server stopped answering")

// progressTransport reports a download in whole lines, which read as well in a
// service's log as in a terminal.
type progressTransport struct {
	*http.Transport
	options  Options
	announce func()
}

func newProgressClient(o Options, what string) *http.Client {
	return &http.Client{Transport: &progressTransport{
		Transport: &http.Transport{Proxy: http.ProxyFromEnvironment},
		options:   o,
		announce:  o.once(what + " is not installed; downloading it once..."),
	}}
}

func (t *progressTransport) RoundTrip(request *http.Request) (*http.Response, error) {
	t.announce()
	ctx, cancel := context.WithCancelCause(request.Context())
	body := &progressBody{options: t.options, cancel: cancel}
	body.watchdog = time.AfterFunc(stallTimeout, func() { cancel(errStalled) })
	response, err := t.Transport.RoundTrip(request.WithContext(ctx))
	if err != nil {
		body.finish()
		return nil, err
	}
	body.source, body.total = response.Body, response.ContentLength
	body.quiet = response.StatusCode != http.StatusOK
	response.Body = body
	return response, nil
}

type progressBody struct {
	source   io.ReadCloser
	options  Options
	watchdog *time.Timer
	cancel   context.CancelCauseFunc
	quiet    bool // the body is a redirection or an error page
	total    int64
	received int64
}

// Read says a line at every tenth of the file, or every 5 MB if its size is unknown.
func (b *progressBody) Read(p []byte) (int, error) {
	n, err := b.source.Read(p)
	b.watchdog.Reset(stallTimeout)
	before := b.received
	b.received += int64(n)
	switch {
	case b.quiet:
	case b.total > 0 && b.received*10/b.total > before*10/b.total:
		b.options.say("  %3d%% of %.1f MB", b.received*100/b.total, float64(b.total)/megabyte)
	case b.total < 0 && b.received/(5*megabyte) > before/(5*megabyte):
		b.options.say("  %d MB", b.received/megabyte)
	}
	return n, err
}

func (b *progressBody) Close() error {
	defer b.finish()
	return b.source.Close()
}

func (b *progressBody) finish() {
	b.watchdog.Stop()
	b.cancel(nil)
}
