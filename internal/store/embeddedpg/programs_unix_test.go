//go:build unix

package embeddedpg

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// publicDir is a folder that PostgreSQL's account can enter, whatever TMPDIR is.
func publicDir(t *testing.T) string {
	t.Helper()
	dir, err := os.MkdirTemp("/tmp", "pg-")
	check(t, err)
	t.Cleanup(func() { check(t, os.RemoveAll(dir)) })
	check(t, makeReadable(dir))
	return dir
}

func writeScript(t *testing.T, path, body string) {
	t.Helper()
	writeProgram(t, path, "#!/bin/sh\n"+body+"\n")
}

// writeProgram holds off forks: one that copied the open descriptor would make
// the program too busy to run.
func writeProgram(t *testing.T, path, text string) {
	t.Helper()
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	check(t, os.WriteFile(path, []byte(text), 0o700)) //nolint:gosec // It has to be executable.
}

func TestProgramsMatchTheCluster(t *testing.T) {
	t.Parallel()
	base := publicDir(t)
	for _, version := range []string{"14.9", "15.4", "16.1", "17beta1", "19.0-without-initdb"} {
		bin := filepath.Join(base, version)
		check(t, os.Mkdir(bin, 0o700))
		writeScript(t, program(bin, "postgres"), "echo 'postgres (PostgreSQL) "+version+"'")
		if !strings.HasSuffix(version, "without-initdb") {
			writeScript(t, program(bin, "initdb"), "")
		}
	}

	for _, tc := range []struct {
		name      string
		installed []string
		cluster   int
		want      string
	}{
		{"a new cluster takes the newest", []string{"15.4", "17beta1", "16.1"}, 0, "17beta1"},
		{"an existing cluster takes its own", []string{"17beta1", "15.4", "16.1"}, 15, "15.4"},
		{"no other version will do", []string{"15.4", "17beta1"}, 16, ""},
		{"too old", []string{"14.9"}, 0, ""},
		{"incomplete and absent ones are skipped", []string{"19.0-without-initdb", "absent", "15.4"}, 0, "15.4"},
	} {
		t.Run(tc.name, func(t *testing.T) {
			r := &runner{major: tc.cluster}
			for _, version := range tc.installed {
				r.options.programDirs = append(r.options.programDirs, filepath.Join(base, version))
			}
			bin, err := r.installed(t.Context())
			check(t, err)
			if _, got := filepath.Split(bin); got != tc.want {
				t.Errorf("chose %q, want %q", got, tc.want)
			}
		})
	}
}

func TestClusterOfAMissingVersionSaysWhichToInstall(t *testing.T) {
	t.Parallel()
	f := folder{privateDir(t)}
	check(t, os.MkdirAll(f.cluster(), 0o700))
	write(t, filepath.Join(f.cluster(), "PG_VERSION"), "99\n")
	_ = expectRefusal(t, quick(f.dataDir), "opens only with PostgreSQL 99", "install it")
}

func TestAdviceNamesNoPackageThatIsTooOld(t *testing.T) {
	release := func(id, version, platform string) string {
		return "NAME=\"Some Linux\"\nVERSION_ID=\"" + version + "\"\nID=" + id + "\nPLATFORM_ID=\"" + platform + "\"\n"
	}
	const aptRepository = "`apt-get install postgresql-18`, after adding PostgreSQL's own repository"
	for _, tc := range []struct {
		goos, tool, release string
		major               int
		want                string
	}{
		{"linux", "apt-get", release("debian", "11", ""), 0, aptRepository},
		{"linux", "apt-get", release("debian", "12", ""), 0, "`apt-get install postgresql`"},
		{"linux", "apt-get", release("debian", "12", ""), 16, "`apt-get install postgresql-16`, after adding"},
		{"linux", "apt-get", release("ubuntu", "22.04", ""), 0, aptRepository},
		{"linux", "apt-get", release("ubuntu", "24.04", ""), 0, "`apt-get install postgresql`"},
		{"linux", "apt-get", release("linuxmint", "21.3", ""), 0, aptRepository},
		{"linux", "apt-get", "", 0, aptRepository},
		{"linux", "dnf", release("rhel", "8.10", "platform:el8"), 0, "dnf module install postgresql:16`"},
		{"linux", "dnf", release("rocky", "9.4", "platform:el9"), 0, "dnf module install postgresql:16`"},
		{"linux", "dnf", release("rocky", "9.4", "platform:el9"), 15, "dnf module install postgresql:15`"},
		{"linux", "dnf", release("rocky", "9.4", "platform:el9"), 17, "`dnf install postgresql17-server`, after adding"},
		{"linux", "dnf", release("almalinux", "10.0", "platform:el10"), 0, "`dnf install postgresql-server`"},
		{"linux", "dnf", release("fedora", "42", "platform:f42"), 0, "`dnf install postgresql-server`"},
		{"linux", "dnf", release("amzn", "2023", "platform:al2023"), 0, "`dnf install postgresql16-server`"},
		{"linux", "zypper", release("opensuse-leap", "15.6", ""), 0, "`zypper install postgresql16-server`"},
		{"linux", "apk", release("alpine", "3.9.6", ""), 0, "`apk add postgresql16`, on a release"},
		{"linux", "apk", release("alpine", "3.16.9", ""), 0, "`apk add postgresql16`, on a release"},
		{"linux", "apk", release("alpine", "3.21.0", ""), 0, "`apk add postgresql`"},
		{"linux", "apk", release("alpine", "3.21.0", ""), 17, "`apk add postgresql17`"},
		{"linux", "pacman", "ID=arch\n", 0, "`pacman -S postgresql`"},
		{"linux", "pacman", "ID=arch\n", 15, "on the PATH"},
		{"linux", "yum", release("centos", "7", ""), 0, "on the PATH"},
		{"darwin", "", "", 0, "`brew install postgresql@18`"},
		{"windows", "", "", 16, "`winget install PostgreSQL.PostgreSQL.16`"},
	} {
		got := system{tc.goos, tc.release, func(name string) bool { return name == tc.tool }}.installAdvice(tc.major)
		if !strings.Contains(got, tc.want) {
			t.Errorf("%+v: got %q", tc, got)
		}
	}
}
