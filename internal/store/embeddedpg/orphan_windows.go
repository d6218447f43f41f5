package embeddedpg

import "context"

// clearOrphans stops a PostgreSQL that a killed owner left running.
func (*Cluster) clearOrphans(ctx context.Context, r *runner) error {
	dir := r.folder.cluster()
	if recordedPID(dir) == 0 {
		return unusable(removeIfPresent(pidFile(dir)))
	}
	// This fails when the file is merely stale. If a server does survive it, the
	// new one refuses to start and says so.
	_ = r.command(ctx, r.bin, "pg_ctl", "stop", "--mode=fast", "--wait", "--pgdata", dir).Run()
	return nil
}
