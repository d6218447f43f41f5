package embeddedpg

import (
	"fmt"
	"os/exec"
	"runtime"
)

// missingPrograms says what to install when the download failed too. major is
// the version of the existing cluster, or 0.
func missingPrograms(major int, cause error) error {
	how := installAdvice(runtime.GOOS, major, func(name string) bool {
		_, err := exec.LookPath(name)
		return err == nil
	})
	if major == 0 {
		return fmt.Errorf("PostgreSQL %d or later is not installed and could not be downloaded (%w); install it %s, or set DATABASE_URL", oldestMajor, cause, how)
	}
	return fmt.Errorf("this data folder's database opens only with PostgreSQL %d, which is not installed and could not be downloaded (%w); install it %s", major, cause, how)
}

// installAdvice completes "install it ..." for this machine's package manager.
func installAdvice(goos string, major int, onPath func(string) bool) string {
	version := major
	if major == 0 {
		version = newestPinned
	}
	command := func(anyVersion, oneVersion string) string {
		if major == 0 && anyVersion != "" {
			return "with `" + anyVersion + "`"
		}
		return "with `" + fmt.Sprintf(oneVersion, version) + "`"
	}
	switch {
	case goos == "darwin":
		return command("", "brew install postgresql@%d")
	case goos == "windows":
		return command("", "winget install PostgreSQL.PostgreSQL.%d")
	case onPath("apt-get"):
		return command("apt-get install postgresql", "apt-get install postgresql-%d")
	case onPath("dnf"):
		return command("dnf install postgresql-server postgresql-contrib", "dnf install postgresql%[1]d-server postgresql%[1]d-contrib")
	case onPath("zypper"):
		return command("zypper install postgresql-server postgresql-contrib", "zypper install postgresql%[1]d-server postgresql%[1]d-contrib")
	case onPath("apk"):
		return command("apk add postgresql postgresql-contrib", "apk add postgresql%[1]d postgresql%[1]d-contrib")
	case onPath("pacman") && major == 0:
		return "with `pacman -S postgresql`"
	default:
		return "so that `postgres` and `initdb` are on the PATH"
	}
}
