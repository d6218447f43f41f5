package embeddedpg

import (
	"errors"
	"io"
	"os"
	"regexp"
)

// builtInZone is UTC under the one name that PostgreSQL knows without zone files.
const builtInZone = "GMT"

var utcSetting = regexp.MustCompile(`(?m)^(?:log_)?timezone = '(UTC)'`)

// useBuiltInZone renames UTC in the configuration of a cluster that was created under that name. Without zone files
// PostgreSQL refuses to start on it, even if an option overrules it. The two names are as long, so the file is
// changed in place, which keeps its owner and needs no room.
func useBuiltInZone(cluster string) error {
	root, err := os.OpenRoot(cluster)
	if err != nil {
		return err
	}
	defer func() { _ = root.Close() }()
	file, err := root.OpenFile("postgresql.conf", os.O_RDWR, 0)
	if err != nil {
		return nil // The operator has made it read-only or a link, and so keeps it.
	}
	text, err := io.ReadAll(file)
	for _, match := range utcSetting.FindAllSubmatchIndex(text, -1) {
		if err == nil {
			_, err = file.WriteAt([]byte(builtInZone), int64(match[2]))
		}
	}
	return errors.Join(err, file.Close())
}
