package embeddedpg

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// missingPrograms says why no programs could be had, and what to install. major is
// the version of the existing cluster, or 0.
func missingPrograms(major int, reasons []string) error {
	why, how := strings.Join(reasons, "; "), thisSystem().installAdvice(major)
	if major == 0 {
		return fmt.Errorf("PostgreSQL %d or later is needed (%s); install it %s, or set DATABASE_URL", oldestMajor, why, how)
	}
	return fmt.Errorf("this data folder's database opens only with PostgreSQL %d (%s); install it %s", major, why, how)
}

// system is what the advice depends on.
type system struct {
	goos string
	// release is the text of os-release, on Linux.
	release string
	onPath  func(name string) bool
}

func thisSystem() system {
	release, _ := os.ReadFile("/etc/os-release") // A system that does not name itself gets the most careful advice.
	return system{goos: runtime.GOOS, release: string(release), onPath: func(name string) bool {
		_, err := exec.LookPath(name)
		return err == nil
	}}
}

func (s system) field(name string) string {
	for line := range strings.Lines(s.release) {
		if value, ok := strings.CutPrefix(line, name+"="); ok {
			return strings.Trim(value, "\"'\r\n")
		}
	}
	return ""
}

// is reports whether this is the distribution, at that version or a later one.
func (s system) is(id string, since ...int) bool {
	var version []int
	for part := range strings.SplitSeq(s.field("VERSION_ID"), ".") {
		number, _ := strconv.Atoi(part)
		version = append(version, number)
	}
	return s.field("ID") == id && slices.Compare(version, since) >= 0
}

// enterpriseLinux is the version of Red Hat's system that this one is or copies, or 0.
func (s system) enterpriseLinux() int {
	version, _ := strconv.Atoi(strings.TrimPrefix(s.field("PLATFORM_ID"), "platform:el"))
	return version
}

// installAdvice completes "install it ..." for this machine's package manager. It names a package without a version
// only where that is known to be recent enough: on Ubuntu 22.04, Debian 11 and RHEL 9 it is 13 or 14.
func (s system) installAdvice(major int) string {
	const (
		ownRepository = ", after adding PostgreSQL's own repository (https://www.postgresql.org/download/) if that package is not found"
		// widespread is the version that most systems offer beside their default one.
		widespread = 16
	)
	with := func(command string, version ...any) string { return "with `" + fmt.Sprintf(command, version...) + "`" }
	anyVersion, newest, common := major == 0, cmp.Or(major, newestPinned), cmp.Or(major, widespread)
	switch enterprise := s.enterpriseLinux(); {
	case s.goos == "darwin":
		return with("brew install postgresql@%d", newest)
	case s.goos == "windows":
		return with("winget install PostgreSQL.PostgreSQL.%d", newest)
	case anyVersion && (s.is("debian", 12) || s.is("ubuntu", 23, 4)):
		return with("apt-get install postgresql")
	case s.onPath("apt-get"):
		return with("apt-get install postgresql-%d", newest) + ownRepository
	case anyVersion && (s.is("fedora", 38) || enterprise >= 10):
		return with("dnf install postgresql-server")
	case (enterprise == 8 || enterprise == 9) && common <= widespread:
		return with("dnf module reset postgresql && dnf module install postgresql:%d", common)
	case s.onPath("dnf"):
		return with("dnf install postgresql%d-server", common) + ownRepository
	case s.onPath("zypper"):
		return with("zypper install postgresql%d-server", common)
	case anyVersion && s.is("alpine", 3, 17):
		return with("apk add postgresql")
	case s.onPath("apk"):
		return with("apk add postgresql%d", common) + ", on a release of Alpine that has it"
	case anyVersion && s.onPath("pacman"):
		return with("pacman -S postgresql")
	default:
		return "so that `postgres` and `initdb` are on the PATH"
	}
}
