package main

import (
	"net"
	"path/filepath"
	"runtime"
	"testing"

	"todolist/internal/testkit/apptest"
)

func TestEmptyAddressIsTheLoopbackDefault(t *testing.T) {
	t.Parallel()
	if got := apptest.Must(new(settings).address())(t).String(); got != "127.0.0.1:8080" {
		t.Errorf("address = %s", got)
	}
}

func TestBaseURLAndItsSender(t *testing.T) {
	t.Parallel()
	for _, row := range []struct{ setting, listening, want, domain string }{
		{"", "127.0.0.1", "http://127.0.0.1:81", "localhost"},
		{"", "::1", "http://[::1]:81", "localhost"},
		{"", "0.0.0.0", "http://localhost:81", "localhost"},
		{"https://example.org/", "::", "https://example.org", "example.org"},
		{"HTTPS://example.org.:8443/a/b/", "::", "https://example.org.:8443/a/b", "example.org"},
		{setting: "ftp://example.org"},
		{setting: "https://"},
		{setting: "https://example.org:0"},
		{setting: "https://example.org:65536"},
		{setting: "https://example.org?"},
		{setting: "https://example.org/#"},
		{setting: "https://example.org/a%2Fb"},
		{setting: "https://example.org/:id"},
		{setting: "https://example.org/../a"},
	} {
		s := &settings{BaseURL: row.setting}
		base, err := s.baseURL(&net.TCPAddr{IP: net.ParseIP(row.listening), Port: 81})
		switch {
		case (err != nil) != (row.want == ""):
			t.Errorf("%q gives %v, %v; want %q", row.setting, base, err, row.want)
		case err == nil && (base.String() != row.want || s.mailFrom(base) != `"ToDo & Co" <todolist@`+row.domain+">"):
			t.Errorf("%q gives %s and %s; want %s and %s", row.setting, base, s.mailFrom(base), row.want, row.domain)
		}
	}
}

func TestDatabaseURLIsPassedOnOnlyIfUnambiguous(t *testing.T) {
	t.Parallel()
	for setting, want := range map[string]string{
		"postgres://u:p%2F@h/d":     "postgresql://u:p%2F@h/d",
		"pdo-pgsql://u:p@h":         "postgresql://u:p@h",
		"postgresql://h/d?user=u@h": "postgresql://h/d?user=u@h",
		"postgresql://u:1/p@h/d":    "",
		"postgresql://u:1?p@h/d":    "",
		"postgresql://u:1#p@h/d":    "",
		"sqlite:///data.db?a=b":     "",
		"host=h password=p":         "",
	} {
		if got, err := (&settings{DatabaseURL: setting}).databaseURL(); got != want || (err != nil) != (want == "") {
			t.Errorf("%q gives %q, %v; want %q", setting, got, err, want)
		}
	}
}

func TestDataFolderFollowsXDGWhenAbsolute(t *testing.T) {
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		t.Skip("this system has its own convention")
	}
	t.Setenv("HOME", "/home/member")
	for xdg, parent := range map[string]string{"/srv/data": "/srv/data", "relative": "/home/member/.local/share"} {
		t.Setenv("XDG_DATA_HOME", xdg)
		if got := apptest.Must(new(settings).dataDir(false))(t); got != filepath.Join(parent, "todolist") {
			t.Errorf("XDG_DATA_HOME=%s gives %s", xdg, got)
		}
	}
}
