package embeddedpg

import (
	"context"
	"fmt"
	"os"
	"syscall"
)

// stopWithParent has the kernel ask for a fast shutdown if this process dies.
func stopWithParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGINT }

func hasProcFD() bool {
	_, err := os.Stat("/proc/self/fd")
	return err == nil
}

func isPostgres(_ context.Context, pid int) bool {
	name, _ := os.ReadFile(fmt.Sprintf("/proc/%d/comm", pid))
	return string(name) == "postgres\n"
}
