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
	"slices"
	"strconv"
	"strings"
	"time"

	"todolist/domain"
)

// settings are shared by every command. Each is a flag and an environment variable.
type settings struct {
	DatabaseURL string `name:"database-url" env:"DATABASE_URL" placeholder:"URL" help:"An existing PostgreSQL 15 or later. Unset: a private one in the data folder."`
	AppSecret   string `name:"app-secret" env:"APP_SECRET" placeholder:"TEXT" help:"Signs cookies and forms, and encrypts authenticator keys. Unset: made once, and kept in DATABASE_URL's database or else the data folder."`
	MailerDSN   string `name:"mailer-dsn" env:"MAILER_DSN" placeholder:"URL" help:"smtp://…, smtps://…, or null://null to discard mail. Unset: mail is written to outbox/ in the data folder."`
	MailFrom    string `name:"mail-from" env:"TODOLIST_MAIL_FROM" placeholder:"ADDRESS" help:"The sender of mail. Unset: todolist@ the base URL's host."`
	DataDir     string `name:"data-dir" env:"TODOLIST_DATA_DIR" placeholder:"DIR" help:"The data folder. Unset: the platform's per-user one."`
	Addr        string `name:"addr" env:"TODOLIST_ADDR" default:"127.0.0.1:8080" help:"The address to listen on."`
	BaseURL     string `name:"base-url" env:"TODOLIST_BASE_URL" placeholder:"URL" help:"The public address, used in mail. Unset: the one listened on."`

	SessionLifetime string `name:"session-lifetime" env:"TODOLIST_SESSION_LIFETIME" placeholder:"SPAN" help:"How long a session lasts even in use, such as 30d or 12h. Unset: 90d."`

	MaxFileMB  int64 `name:"max-file-mb" env:"TODOLIST_MAX_FILE_MB" default:"100" help:"The largest attachment, in megabytes."`
	MaxFilesMB int64 `name:"max-files-mb" env:"TODOLIST_MAX_FILES_MB" default:"10000" help:"The size of all attachments together, in megabytes."`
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

// makeDataDir is dataDir for those who write there. A folder that exists keeps its permissions.
func (s *settings) makeDataDir(demo bool) (string, error) {
	dir, err := s.dataDir(demo)
	if err != nil {
		return "", err
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return "", fmt.Errorf("cannot create the data folder (%w); choose another with --data-dir", err)
	}
	return dir, nil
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

// defaultAddr is also in the tag of settings.Addr, for the help.
const defaultAddr = "127.0.0.1:8080"

// address takes an empty setting as unset. Go would take it as any port of every interface.
func (s *settings) address() (*net.TCPAddr, error) {
	address, err := net.ResolveTCPAddr("tcp", cmp.Or(s.Addr, defaultAddr))
	if err != nil {
		return nil, fmt.Errorf("%q is not an address to listen on, such as %s", s.Addr, defaultAddr)
	}
	return address, nil
}

// postgresSchemes are Doctrine's names for PostgreSQL.
var postgresSchemes = []string{"postgresql", "postgres", "pgsql", "pdo-pgsql"}

// databaseURL is DATABASE_URL as pgx reads it, or empty. It refuses what pgx would misread, since the
// password would then be sent, or quoted in an error, as a host's or a parameter's name.
func (s *settings) databaseURL() (string, error) {
	if s.DatabaseURL == "" {
		return "", nil
	}
	scheme, rest, isURL := strings.Cut(s.DatabaseURL, "://")
	if !isURL || !slices.Contains(postgresSchemes, scheme) {
		return "", errors.New("DATABASE_URL is not a PostgreSQL address such as postgresql://user:password@host:5432/database")
	}
	if end := strings.IndexAny(rest, "/?#"); end >= 0 {
		if beforeValues, _, _ := strings.Cut(rest[end:], "="); strings.Contains(beforeValues, "@") {
			return "", errors.New("the special characters of the password in DATABASE_URL must be URL-encoded, such as %2F for /")
		}
	}
	return "postgresql://" + rest, nil
}

// plainPath leaves out the characters that the router or a cookie would give a meaning to.
var plainPath = regexp.MustCompile(`^(/[\w~-][\w.~-]*)*$`)

// baseURL is the public address, without a trailing slash.
func (s *settings) baseURL(listening *net.TCPAddr) (*url.URL, error) {
	if s.BaseURL == "" {
		host := listening.String()
		if listening.IP == nil || listening.IP.IsUnspecified() {
			host = fmt.Sprintf("localhost:%d", listening.Port)
		}
		return &url.URL{Scheme: "http", Host: host}, nil
	}
	base, err := url.Parse(strings.TrimRight(s.BaseURL, "/"))
	if err != nil || (base.Scheme != "http" && base.Scheme != "https") || base.Hostname() == "" || !validPort(base.Port()) ||
		base.User != nil || strings.ContainsAny(s.BaseURL, "?#") || !plainPath.MatchString(base.EscapedPath()) {
		// The value is not quoted: it may hold a password.
		return nil, errors.New("the base URL must be an address such as https://example.org or https://example.org/todo; check --base-url")
	}
	return base, nil
}

// commandBaseURL is baseURL for a command, which does not listen.
func (s *settings) commandBaseURL() (*url.URL, error) {
	address, err := s.address()
	if err != nil {
		return nil, err
	}
	return s.baseURL(address)
}

// sessionLimit is zero when the setting is unset.
func (s *settings) sessionLimit() (time.Duration, error) {
	if s.SessionLifetime == "" {
		return 0, nil
	}
	limit, err := time.ParseDuration(s.SessionLifetime)
	if digits, inDays := strings.CutSuffix(s.SessionLifetime, "d"); inDays {
		var days int64
		days, err = strconv.ParseInt(digits, 10, 16)
		limit = time.Duration(days) * 24 * time.Hour
	}
	if err != nil || limit < time.Second {
		return 0, fmt.Errorf("%q is not a session lifetime, such as 30d or 12h; check --session-lifetime", s.SessionLifetime)
	}
	return limit, nil
}

func validPort(port string) bool {
	number, err := strconv.ParseUint(port, 10, 16)
	return port == "" || err == nil && number > 0
}

func (s *settings) mailFrom(base *url.URL) string {
	host := strings.TrimSuffix(base.Hostname(), ".")
	if net.ParseIP(host) != nil {
		host = "localhost"
	}
	return cmp.Or(s.MailFrom, `"ToDo & Co" <todolist@`+host+">")
}

func (s *settings) fileLimits() (domain.FileLimits, error) {
	const most = 1_000_000_000
	if min(s.MaxFileMB, s.MaxFilesMB) < 1 || max(s.MaxFileMB, s.MaxFilesMB) > most {
		return domain.FileLimits{}, fmt.Errorf("a limit on attachments is from 1 to %d megabytes; check --max-file-mb and --max-files-mb", most)
	}
	return domain.FileLimits{PerFile: s.MaxFileMB * domain.Megabyte, Total: s.MaxFilesMB * domain.Megabyte}, nil
}
