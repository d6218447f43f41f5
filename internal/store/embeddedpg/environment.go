package embeddedpg

import (
	"os"
	"strings"
)

// forgetPGVariables unsets variables that were meant for some other database.
// pgx reads them on every parse, and no connection string overrides PGSERVICE.
func forgetPGVariables() {
	for _, entry := range os.Environ() {
		if name, _, _ := strings.Cut(entry, "="); strings.HasPrefix(name, "PG") {
			_ = os.Unsetenv(name)
		}
	}
}

// programEnvironment is only what the programs need to load: the rest holds
// the application's secrets. The C locale keeps their messages recognisable.
func programEnvironment() []string {
	env := []string{"LC_ALL=C", "TZ=" + builtInZone}
	for _, name := range []string{"PATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "SYSTEMROOT", "COMSPEC", "TEMP"} {
		if value, ok := os.LookupEnv(name); ok {
			env = append(env, name+"="+value)
		}
	}
	return env
}
