//go:build unix

package embeddedpg

import (
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	embedded "github.com/fergusstrange/embedded-postgres/v2"
)

// withMirror gives options for a machine with no PostgreSQL and a mirror on loopback.
func withMirror(t *testing.T, mirror http.HandlerFunc) (Options, *strings.Builder) {
	t.Helper()
	server := httptest.NewServer(mirror)
	t.Cleanup(server.Close)
	progress := new(strings.Builder)
	o := quick(privateDir(t))
	o.Progress, o.programDirs = progress, []string{}
	o.Download = Download{baseURL: server.URL, cacheDir: filepath.Join(publicDir(t), "cache")}
	return o, progress
}

// serveZeros announces a size and sends so many bytes of it.
func serveZeros(announced, sent int) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		if announced > 0 {
			w.Header().Set("Content-Length", strconv.Itoa(announced))
		}
		_, _ = w.Write(make([]byte, sent))
	}
}

func TestFailedDownloadSaysWhatToInstall(t *testing.T) {
	t.Parallel()
	for _, tc := range []struct {
		name            string
		mirror          http.HandlerFunc
		cause, progress string
	}{
		{"wrong checksum", serveZeros(2e6, 2e6), "SHA-256 mismatch", "100% of 2.0 MB"},
		{"unknown size", serveZeros(0, 6e6), "SHA-256 mismatch", "  5 MB"},
		{"cut short", serveZeros(2e6, 1e6), "unexpected EOF", "50% of 2.0 MB"},
		{"not found", http.NotFound, "HTTP 404", "downloading"},
	} {
		t.Run(tc.name, func(t *testing.T) {
			o, progress := withMirror(t, tc.mirror)
			_ = expectRefusal(t, o, "PostgreSQL 15 or later", tc.cause, "install it", "DATABASE_URL")
			if !strings.Contains(progress.String(), tc.progress) {
				t.Errorf("progress %q lacks %q", progress, tc.progress)
			}
			kept, err := os.ReadDir(o.Download.cacheDir)
			check(t, err)
			for _, entry := range kept {
				if filepath.Ext(entry.Name()) != ".lock" {
					t.Errorf("the cache kept %s", entry.Name())
				}
			}
		})
	}
}

func TestExistingClusterDownloadsItsOwnVersion(t *testing.T) {
	t.Parallel()
	o, _ := withMirror(t, http.NotFound)
	f := folder{o.DataDir}
	check(t, os.MkdirAll(f.cluster(), 0o700))
	write(t, filepath.Join(f.cluster(), "PG_VERSION"), "16\n")
	_ = expectRefusal(t, o, "opens only with PostgreSQL 16", o.Download.baseURL+"/"+string(embedded.V16)+"/")
}

// The stand-in fetches through the real client, then lays out a build as the
// library does, privately, from scripts that call the real programs.
func TestDownloadedBuildRunsTheCluster(t *testing.T) {
	t.Parallel()
	installed := query(t, mustOpen(t, Start, quick(privateDir(t))).URL(), "SELECT setting FROM pg_config WHERE name = 'BINDIR'")
	o, progress := withMirror(t, serveZeros(2e6, 2e6))
	var released bool
	o.Download.provider = func(library embedded.DownloadProvider) embedded.BinaryProvider {
		return embedded.ProviderFunc(func(ctx context.Context, _ embedded.BinaryRequest) (*embedded.Installation, error) {
			request, err := http.NewRequestWithContext(ctx, http.MethodGet, library.BaseURL, nil)
			check(t, err)
			response, err := library.Client.Do(request)
			check(t, err)
			_, err = io.Copy(io.Discard, response.Body)
			check(t, err)
			check(t, response.Body.Close())

			dir := filepath.Join(library.CacheDir, "entry", "postgresql")
			check(t, os.MkdirAll(filepath.Join(dir, "bin"), 0o700))
			for _, name := range []string{"initdb", "postgres"} {
				writeScript(t, filepath.Join(dir, "bin", name), `exec '`+program(installed, name)+`' "$@"`)
			}
			return &embedded.Installation{Dir: dir, Release: func() error { released = true; return nil }}, nil
		})
	}

	c := mustOpen(t, Start, o)
	expect(t, c.URL(), "SELECT 1", "1")
	check(t, c.Stop())
	if !released {
		t.Error("the build was not released")
	}
	if !strings.Contains(progress.String(), "100% of 2.0 MB") {
		t.Errorf("progress = %q", progress)
	}
}

func TestProgramsThatWillNotDoAreNamedWithTheReason(t *testing.T) {
	t.Parallel()
	const oldLibrary = "/lib/libc.so.6: version `GLIBC_2.36' not found"
	for name, tc := range map[string]struct{ postgres, want string }{
		"an old C library": {"#!/bin/sh\ncat >&2 <<END\n$0: " + strings.ReplaceAll(oldLibrary, "`", "\\`") + "\nand another\nEND\nexit 1\n", oldLibrary + ")"},
		"no loader":        {"#!/absent/ld-linux.so\n", "this system lacks the loader"},
		"no words":         {"#!/bin/sh\nexit 3\n", "exit status 3"},
	} {
		t.Run(name, func(t *testing.T) {
			o, _ := withMirror(t, http.NotFound)
			old := publicDir(t)
			writeScript(t, program(old, "postgres"), "echo 'postgres (PostgreSQL) 14.9'")
			writeScript(t, program(old, "initdb"), "")
			check(t, makeReadable(old))
			o.programDirs = []string{old}
			o.Download.provider = func(library embedded.DownloadProvider) embedded.BinaryProvider {
				return embedded.ProviderFunc(func(context.Context, embedded.BinaryRequest) (*embedded.Installation, error) {
					dir := filepath.Join(library.CacheDir, "entry", "postgresql")
					check(t, os.MkdirAll(filepath.Join(dir, "bin"), 0o700))
					writeScript(t, filepath.Join(dir, "bin", "initdb"), "")
					writeProgram(t, filepath.Join(dir, "bin", "postgres"), tc.postgres)
					return &embedded.Installation{Dir: dir}, nil
				})
			}
			_ = expectRefusal(t, o, old+" is version 14", "does not run on this system: "+tc.want, "install it")
		})
	}
}
