package embeddedpg

import (
	"maps"
	"runtime"
	"slices"
)

// arguments gives the settings as command-line options, which outrank every
// configuration file in the cluster.
func (o Options) arguments(extra map[string]string) []string {
	settings := map[string]string{
		"cluster_name":       "todolist",
		"fsync":              "on",
		"full_page_writes":   "on",
		"synchronous_commit": "on",
		"logging_collector":  "off",
		"log_destination":    "stderr",
		"log_checkpoints":    "off",
		// Statements hold their values, password hashes among them.
		"log_min_error_statement": "panic",
	}
	if runtime.GOOS != "windows" {
		// The default keeps segments in a machine-wide place, open to anything that
		// shares PostgreSQL's account. The reserve spares most queries the files.
		settings["dynamic_shared_memory_type"] = "mmap"
		settings["min_dynamic_shared_memory"] = "16MB"
	}
	if runtime.GOOS == "darwin" {
		settings["wal_sync_method"] = "fsync_writethrough" // Plain fsync stops at the drive's cache.
	}
	maps.Copy(settings, o.Settings)
	maps.Copy(settings, extra)

	var args []string
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		args = append(args, "-c", name+"="+settings[name])
	}
	return args
}
