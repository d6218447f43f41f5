package bintest

import "syscall"

// attributes have the kernel stop the process if the test binary dies without its cleanups.
func attributes() *syscall.SysProcAttr { return &syscall.SysProcAttr{Pdeathsig: syscall.SIGTERM} }
