package embeddedpg

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestNoClusterNeedsAZoneFile(t *testing.T) {
	t.Parallel()
	o := quick(privateDir(t))
	const zones = "SELECT current_setting('timezone') || ' ' || current_setting('log_timezone')"
	c := mustOpen(t, Start, o)
	expect(t, c.URL(), zones, "GMT GMT")
	check(t, c.Stop())

	// Earlier versions created their clusters in UTC.
	path := filepath.Join(folder{o.DataDir}.cluster(), "postgresql.conf")
	text, err := os.ReadFile(path)
	check(t, err)
	write(t, path, strings.ReplaceAll(string(text), "'GMT'", "'UTC'")+"log_timezone = 'UTC'\n")
	expect(t, mustOpen(t, Start, o).URL(), zones, "GMT GMT")
}
