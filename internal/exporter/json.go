package exporter

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"time"

	"todolist/internal/taskfile"
)

// JSON writes everything about the tasks, one per line. After an error the document is left unclosed,
// so that it cannot pass for a whole export.
func JSON(w io.Writer, records Records, o Options) error {
	out := bufio.NewWriter(w)
	_, _ = fmt.Fprintf(out, `{"format":%q,"version":%d,"exported_at":%q,"tasks":[`, // out keeps its first error.
		taskfile.JSONFormat, taskfile.JSONVersion, o.Now.UTC().Format(time.RFC3339))
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	separator := "\n"
	for record, err := range records {
		if err != nil {
			return err
		}
		line.Reset()
		line.WriteString(separator)
		if err := encoder.Encode(taskfile.TaskOf(record)); err != nil {
			return err
		}
		if _, err := out.Write(bytes.TrimSuffix(line.Bytes(), []byte("\n"))); err != nil {
			return err
		}
		separator = ",\n"
	}
	_, _ = out.WriteString("\n]}\n")
	return out.Flush()
}
