package main

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"

	"todolist/handlers"
	"todolist/internal/app"
	"todolist/internal/iprange"
)

// operations are the settings that only a server has.
type operations struct {
	TrustedProxies string `env:"TODOLIST_TRUSTED_PROXIES" placeholder:"LIST" help:"Addresses and CIDR ranges whose X-Forwarded-For counts, with commas between. Unset: none."`
	OutboundAllow  string `env:"TODOLIST_OUTBOUND_ALLOW" placeholder:"LIST" help:"Addresses and CIDR ranges that pushes and webhooks may be sent to although they are not public, with commas between. Unset: none."`
	LogFormat      string `env:"TODOLIST_LOG_FORMAT" placeholder:"FORMAT" help:"text or json. Unset: text."`
	LogLevel       string `env:"TODOLIST_LOG_LEVEL" placeholder:"LEVEL" help:"debug, info, warn or error. Unset: info, which has a line for each request."`
	MetricsAddr    string `env:"TODOLIST_METRICS_ADDR" placeholder:"ADDRESS" help:"Where to serve Prometheus metrics, to anyone who can reach it. Unset: nowhere."`
}

// apply listens for metrics last, so the caller has a listener to close only if there is no error.
func (o operations) apply(cfg *app.Config) (err error) {
	if cfg.Proxies, err = handlers.ParseProxies(o.TrustedProxies); err != nil {
		return fmt.Errorf("%w; check --trusted-proxies", err)
	}
	if cfg.Outbound.Allowed, err = iprange.Parse(o.OutboundAllow); err != nil {
		return fmt.Errorf("%w; check --outbound-allow", err)
	}
	if cfg.Log, err = o.logger(); err != nil || o.MetricsAddr == "" {
		return err
	}
	address, err := net.ResolveTCPAddr("tcp", o.MetricsAddr)
	if err != nil {
		return fmt.Errorf("%q is not an address to listen on, such as 127.0.0.1:9464; check --metrics-addr", o.MetricsAddr)
	}
	if cfg.Metrics, err = net.Listen("tcp", address.String()); err != nil {
		return fmt.Errorf("cannot listen on %s (%w); choose another address with --metrics-addr", address, errors.Unwrap(err))
	}
	return nil
}

func (o operations) logger() (*slog.Logger, error) {
	var level slog.Level
	if level.UnmarshalText([]byte(cmp.Or(o.LogLevel, "info"))) != nil {
		return nil, fmt.Errorf("%q is not debug, info, warn or error; check --log-level", o.LogLevel)
	}
	options := &slog.HandlerOptions{Level: level}
	switch o.LogFormat {
	case "", "text":
		return slog.New(slog.NewTextHandler(os.Stderr, options)), nil
	case "json":
		return slog.New(slog.NewJSONHandler(os.Stderr, options)), nil
	}
	return nil, fmt.Errorf("%q is not text or json; check --log-format", o.LogFormat)
}
