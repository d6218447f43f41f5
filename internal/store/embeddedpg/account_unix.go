//go:build unix

package embeddedpg

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/user"
	"strconv"
	"syscall"
)

// privateGID is a group that no distribution hands out. Linux lets a process
// inspect another only if both user and group match, so with this group other
// processes of a borrowed account cannot reach the cluster through /proc.
const privateGID = 65520

// account is who PostgreSQL runs as when the caller is root, which it refuses.
type account struct{ uid uint32 }

// chooseAccount returns nil for an ordinary user. Root keeps the owner of an
// existing cluster, so a command run with sudo takes it from no one.
func chooseAccount(f folder) (*account, error) {
	if os.Geteuid() != 0 {
		return nil, nil
	}
	if !hasProcFD() {
		return nil, cannotLeaveRoot(errors.New("this system has no /proc/self/fd"))
	}
	if info, err := os.Stat(f.cluster()); err == nil && owner(info) != 0 {
		return &account{uid: owner(info)}, nil
	}
	return firstAccount("postgres", "nobody", "daemon")
}

// firstAccount needs a named account because initdb looks its own name up.
func firstAccount(names ...string) (*account, error) {
	for _, name := range names {
		found, err := user.Lookup(name)
		if err != nil {
			continue
		}
		if uid, err := strconv.ParseUint(found.Uid, 10, 32); err == nil && uid != 0 {
			return &account{uid: uint32(uid)}, nil
		}
	}
	return nil, errors.New("PostgreSQL cannot run as root and there is no other account for it; create one with `useradd --system postgres`, or run todolist as an ordinary user")
}

// takeOwnership gives a cluster the owner and mode that PostgreSQL insists on, which a
// copy or a restored backup may have lost.
func (a *account) takeOwnership(dir string) error {
	info, err := os.Stat(dir)
	if err != nil {
		return unusable(err)
	}
	if a != nil && owner(info) != a.uid {
		if err := a.takeOver(dir); err != nil {
			return cannotLeaveRoot(err)
		}
	}
	if info.Mode().Perm() == 0o700 {
		return nil
	}
	return unusable(os.Chmod(dir, 0o700)) //nolint:gosec // A folder needs its search bit.
}

// takeOver changes the top folder last, so an interrupted run is repeated.
func (a *account) takeOver(dir string) error {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer func() { _ = root.Close() }()
	err = fs.WalkDir(root.FS(), ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || path == "." {
			return err
		}
		return root.Lchown(path, int(a.uid), privateGID)
	})
	if err != nil {
		return err
	}
	return os.Chown(dir, int(a.uid), privateGID)
}

// refused reports whether err is the system forbidding the change of account.
func (a *account) refused(err error) error {
	if a != nil && (errors.Is(err, syscall.EPERM) || errors.Is(err, syscall.EINVAL)) {
		return cannotLeaveRoot(err)
	}
	return nil
}

func cannotLeaveRoot(err error) error {
	return fmt.Errorf("PostgreSQL cannot run as root and cannot be given another account here (%w); run todolist as an ordinary user, or set DATABASE_URL", err)
}

func owner(info fs.FileInfo) uint32 { return info.Sys().(*syscall.Stat_t).Uid }
