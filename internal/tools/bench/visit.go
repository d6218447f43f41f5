package main

import (
	"context"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/network"
	cdpage "github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
)

// visitScript runs before the page's own. Its promise gives what happened until the page's scripts had run.
const visitScript = `window.visit = new Promise((resolve) => {
	let shift = 0;
	new PerformanceObserver((list) => list.getEntries().forEach((entry) => { shift += entry.value; })).observe({ type: "layout-shift", buffered: true });
	addEventListener("DOMContentLoaded", () => {
		const ready = performance.now();
		setTimeout(() => resolve({ ready, shift, requests: [...performance.getEntriesByType("navigation"), ...performance.getEntriesByType("resource")]
			.filter((entry) => entry.transferSize > 0 && entry.responseEnd <= ready).map((entry) => [entry.requestStart, entry.responseEnd]) }), 2000);
	});
})`

type visited struct {
	Ready, Shift float64
	Requests     [][2]float64
}

// roundTrips is the longest run of requests in which each was sent only after the one before had ended.
func (v visited) roundTrips() (trips float64) {
	slices.SortFunc(v.Requests, func(a, b [2]float64) int { return int(1000 * (a[1] - b[1])) })
	var ended float64
	for _, request := range v.Requests {
		if request[0] >= ended {
			trips, ended = trips+1, request[1]
		}
	}
	return trips
}

// visit opens the list on a slow phone: with nothing stored, and then as the installed app does, with its files in the cache.
func (b *bench) visit() {
	ours, former := b.visits(b.product(b.scratch())), b.visits(b.former(b.formerScratch()))
	for i, name := range []string{"First visit", "A later start"} {
		atMost(name+", round trips more than "+*against, ours[i].roundTrips()-former[i].roundTrips(), 0,
			detail{ours[i].roundTrips(), "trips"}, detail{ours[i].Ready, "ms"}, detail{former[i].Ready, "ms for " + *against})
		atMost(name+", layout shift", ours[i].Shift, 0, detail{former[i].Shift, "for " + *against})
	}
}

func (b *bench) visits(s *server) (visits [2]visited) {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(must(exec.LookPath("chromium"))),
		chromedp.Flag("no-sandbox", os.Getuid() == 0), chromedp.Flag("disable-component-update", true), chromedp.DisableGPU)
	ctx, cancel := context.WithTimeout(b.ctx, time.Minute)
	defer cancel()
	ctx, stopAllocator := chromedp.NewExecAllocator(ctx, options...)
	defer stopAllocator()
	ctx, stop := chromedp.NewContext(ctx)
	defer stop()
	check(chromedp.Do(ctx))
	name, value, _ := strings.Cut(signIn(s, username(1)).cookie, "=")
	must(chromedp.Call(ctx, network.SetCookie, network.SetCookieParams{Name: name, Value: value, URL: "http://" + s.addr}))
	must(chromedp.Call(ctx, emulation.SetDeviceMetricsOverride, emulation.SetDeviceMetricsOverrideParams{Width: 390, Height: 800, DeviceScaleFactor: 1, Mobile: true}))
	must(chromedp.Call(ctx, emulation.SetTouchEmulationEnabled, emulation.SetTouchEmulationEnabledParams{Enabled: true}))
	must(chromedp.Call(ctx, emulation.SetCPUThrottlingRate, emulation.SetCPUThrottlingRateParams{Rate: 4}))
	must(chromedp.Call(ctx, cdpage.AddScriptToEvaluateOnNewDocument, cdpage.AddScriptToEvaluateOnNewDocumentParams{Source: visitScript}))
	address := "http://" + b.delayed(s.addr, 150*time.Millisecond) + "/tasks"
	for i := range visits {
		check(chromedp.Do(ctx, chromedp.Navigate(address)))
		visits[i] = must(chromedp.Run(ctx, chromedp.Evaluate[visited]("visit", chromedp.EvalAwaitPromise)))
		expect(len(visits[i].Requests) > 0 || i > 0, "a visit made no request")
		check(chromedp.Do(ctx, chromedp.Navigate("about:blank")))
	}
	return visits
}

// delayed returns the address of a proxy that holds each request back. Chromium's own throttling misses a service worker's.
func (b *bench) delayed(target string, latency time.Duration) string {
	proxy := httputil.NewSingleHostReverseProxy(&url.URL{Scheme: "http", Host: target})
	proxy.FlushInterval, proxy.ErrorLog = -1, log.New(io.Discard, "", 0)
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	context.AfterFunc(b.ctx, func() { _ = listener.Close() })
	server := &http.Server{ReadHeaderTimeout: time.Minute, Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		time.Sleep(latency)
		proxy.ServeHTTP(w, r)
	})}
	go func() { _ = server.Serve(listener) }()
	return listener.Addr().String()
}
