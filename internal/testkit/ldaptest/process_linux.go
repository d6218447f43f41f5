package ldaptest

import (
	"fmt"
	"syscall"
	"testing"

	"todolist/internal/testkit/apptest"
)

// The kernel stops slapd if the test binary dies without its cleanups.
var serverAttributes = syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}

// reserveAddress binds a port without listening on it. Then slapd can, and no other test gets it while slapd is stopped.
func reserveAddress(t testing.TB) string {
	socket := apptest.Must(syscall.Socket(syscall.AF_INET, syscall.SOCK_STREAM|syscall.SOCK_CLOEXEC, 0))(t)
	t.Cleanup(func() { _ = syscall.Close(socket) })
	apptest.Check(t, syscall.Bind(socket, &syscall.SockaddrInet4{Addr: [4]byte{127, 0, 0, 1}}))
	apptest.Check(t, syscall.SetsockoptInt(socket, syscall.SOL_SOCKET, syscall.SO_REUSEADDR, 1))
	return fmt.Sprint("127.0.0.1:", apptest.Must(syscall.Getsockname(socket))(t).(*syscall.SockaddrInet4).Port)
}
