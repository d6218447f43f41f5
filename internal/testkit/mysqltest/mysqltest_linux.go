package mysqltest

import "syscall"

// The kernel stops MariaDB if the test binary dies without its cleanups.
func init() { serverAttributes.Pdeathsig = syscall.SIGKILL }
