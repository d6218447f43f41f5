package backup

import (
	"bufio"
	"io"
	"slices"
	"strconv"
	"strings"

	"todolist/internal/store"
)

const authenticators = "authenticators"

// readKeys takes the sealed keys from that table's rows. Neither of its two columns has anything that COPY escapes.
// A row that it cannot read is left for the restore to refuse.
func (f *File) readKeys(table store.Table, rows io.Reader) {
	user, key := slices.Index(table.Columns, "user_id"), slices.Index(table.Columns, "sealed_key")
	for lines := bufio.NewScanner(rows); min(user, key) >= 0 && lines.Scan(); {
		if values := strings.Split(lines.Text(), "\t"); len(values) == len(table.Columns) {
			if id, err := strconv.ParseInt(values[user], 10, 64); err == nil {
				f.SealedKeys[id] = values[key]
			}
		}
	}
}
