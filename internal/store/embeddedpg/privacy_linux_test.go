package embeddedpg

import (
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5"
)

func TestClusterIsPrivate(t *testing.T) {
	t.Setenv("APP_SECRET", "not for PostgreSQL")
	f := folder{privateDir(t)}
	secret := filepath.Join(f.dataDir, "secret")
	write(t, secret, "hush")
	address := mustOpen(t, Start, quick(f.dataDir)).URL()

	t.Run("no TCP", func(t *testing.T) { expect(t, address, "SHOW listen_addresses", "") })

	t.Run("no entry without the password", func(t *testing.T) {
		guess, err := url.Parse(address)
		check(t, err)
		guess.User = url.UserPassword(role, "postgres")
		if _, err := pgx.Connect(t.Context(), guess.String()); err == nil || !strings.Contains(err.Error(), "28P01") {
			t.Errorf("err = %v, want a refused password", err)
		}
	})

	t.Run("nothing open to group or others", func(t *testing.T) {
		for _, path := range []string{f.dataDir, f.dir(), f.cluster(), f.password(), f.log(), filepath.Join(f.cluster(), socketName)} {
			info, err := os.Stat(path)
			check(t, err)
			if info.Mode().Perm()&0o077 != 0 {
				t.Errorf("%s has mode %v", path, info.Mode())
			}
		}
	})

	t.Run("no secrets in PostgreSQL's environment", func(t *testing.T) {
		expect(t, address, "CREATE TABLE env (line text); COPY env FROM PROGRAM 'env'; SELECT count(*) FROM env WHERE line LIKE 'APP_SECRET=%'", "0")
	})

	t.Run("closed to other processes of the borrowed account", func(t *testing.T) {
		if os.Geteuid() != 0 {
			t.Skip("only root borrows an account")
		}
		borrowed, err := chooseAccount(f)
		check(t, err)
		viaProc := fmt.Sprintf("/proc/%d/cwd", recordedPID(f.cluster()))
		for path, want := range map[string]bool{
			"/":                                    true,
			secret:                                 false,
			f.password():                           false,
			filepath.Join(f.cluster(), socketName): false,
			filepath.Join(viaProc, socketName):     false,
		} {
			cmd := exec.CommandContext(t.Context(), "test", "-e", path)
			cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: borrowed.uid, Gid: borrowed.uid}}
			if reached := cmd.Run() == nil; reached != want {
				t.Errorf("reached %s = %v, want %v", path, reached, want)
			}
		}
	})

	t.Run("the alias for systems without /proc is private and removed", func(t *testing.T) {
		var c Cluster
		link, err := c.linkAlias(f.cluster())
		check(t, err)
		expect(t, address+"&host="+link, "SELECT 1", "1")
		if info, err := os.Stat(filepath.Dir(link)); err != nil || info.Mode().Perm() != 0o700 {
			t.Errorf("its folder is %v, %v", info, err)
		}
		check(t, c.Stop())
		if _, err := os.Lstat(link); err == nil {
			t.Error("it outlived Stop")
		}
	})
}

func TestRootBorrowsTheFirstOrdinaryAccountThatExists(t *testing.T) {
	if got, err := firstAccount("no-such-account", "root", "nobody"); err != nil || got.uid == 0 {
		t.Errorf("got %v, %v, want nobody", got, err)
	}
	if _, err := firstAccount("no-such-account", "root"); err == nil || !strings.Contains(err.Error(), "useradd") {
		t.Errorf("err = %v, want advice", err)
	}
}

func TestRootLeavesAUsersClusterWithItsOwner(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("needs root")
	}
	t.Parallel()
	f := folder{privateDir(t)}
	check(t, mustOpen(t, Join, quick(f.dataDir)).Stop())
	user := &account{uid: 4242}
	check(t, user.takeOwnership(f.cluster()))

	storeNote(t, mustOpen(t, Join, quick(f.dataDir)).URL())

	info, err := os.Stat(pidFile(f.cluster()))
	check(t, err)
	if owner(info) != user.uid {
		t.Errorf("PostgreSQL runs as %d, want %d", owner(info), user.uid)
	}
}
