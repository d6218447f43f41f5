//go:build !linux

package bintest

import "syscall"

func attributes() *syscall.SysProcAttr { return &syscall.SysProcAttr{} }
