//go:build !linux

package ldaptest

import (
	"syscall"
	"testing"
)

var serverAttributes syscall.SysProcAttr

func reserveAddress(t testing.TB) string {
	t.Skip("the tests know only Debian's slapd")
	return ""
}
