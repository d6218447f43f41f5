package main

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
)

// settings are shared by every command. Each is a flag and an environment variable.
type settings struct {
	DatabaseURL string `name:"database-url" env:"DATABASE_URL" placeholder:"URL" help:"An existing PostgreSQL 15 or later. Unset: a private one in the data folder."`
	AppSecret   string `name:"app-secret" env:"APP_SECRET" placeholder:"TEXT" help:"Signs cookies and forms. Unset: made once and kept in the data folder."`
	MailerDSN   string `name:"mailer-dsn" env:"MAILER_DSN" placeholder:"URL" help:"smtp://… or smtps://…. Unset: mail is written to outbox/ in the data folder."`
	MailFrom    string `name:"mail-from" env:"TODOLIST_MAIL_FROM" placeholder:"ADDRESS" help:"The sender of mail. Unset: todolist@ the base URL's host."`
	DataDir     string `name:"data-dir" env:"TODOLIST_DATA_DIR" placeholder:"DIR" help:"The data folder. Unset: the platform's per-user one."`
	Addr        string `name:"addr" env:"TODOLIST_ADDR" default:"127.0.0.1:8080" help:"The address to listen on."`
	BaseURL     string `name:"base-url" env:"TODOLIST_BASE_URL" placeholder:"URL" help:"The public address, used in mail. Unset: the one listened on."`
}

// dataDir is the data folder's path. The demo's default is a folder of its own.
func (s *settings) dataDir(demo bool) (string, error) {
	if s.DataDir != "" {
		return filepath.Abs(s.DataDir)
	}
	parent, err := userDataDir()
	if err != nil {
		return "", errors.New("this account has no home folder; name a data folder with --data-dir")
	}
	if demo {
		return filepath.Join(parent, "todolist-demo"), nil
	}
	return filepath.Join(parent, "todolist"), nil
}

func userDataDir() (string, error) {
	switch xdg := os.Getenv("XDG_DATA_HOME"); {
	case runtime.GOOS == "windows":
		return os.UserCacheDir() // %LocalAppData%, which does not roam.
	case runtime.GOOS == "darwin":
		return os.UserConfigDir() // ~/Library/Application Support
	case filepath.IsAbs(xdg):
		return xdg, nil
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".local", "share"), err
}

// plainPath leaves out the characters that the router or a cookie would give a meaning to.
var plainPath = regexp.MustCompile(`^(/[\w~-][\w.~-]*)*$`)

// baseURL is the public address, without a trailing slash.
func (s *settings) baseURL(listening *net.TCPAddr) (*url.URL, error) {
	if s.BaseURL == "" {
		host := listening.String()
		if listening.IP.IsUnspecified() {
			host = fmt.Sprintf("localhost:%d", listening.Port)
		}
		return &url.URL{Scheme: "http", Host: host}, nil
	}
	base, err := url.Parse(strings.TrimRight(s.BaseURL, "/"))
	if err != nil || (base.Scheme != "http" && base.Scheme != "https") || base.Hostname() == "" ||
		base.User != nil || base.RawQuery != "" || base.Fragment != "" || !plainPath.MatchString(base.Path) {
		return nil, fmt.Errorf("the base URL %q is not an address such as https://example.org or https://example.org/todo", s.BaseURL)
	}
	return base, nil
}

func (s *settings) mailFrom(base *url.URL) string {
	host := base.Hostname()
	if net.ParseIP(host) != nil {
		host = "localhost"
	}
	return cmp.Or(s.MailFrom, `"ToDo & Co" <todolist@`+host+">")
}
