package exporter

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"time"

	"todolist/internal/transfer/taskfile"
)

// JSON writes everything about the tasks, one per line. After an error the document is left unclosed,
// so that it cannot pass for a whole export.
func JSON(w io.Writer, records Records, o Options) error {
	out := bufio.NewWriter(w)
	_, _ = fmt.Fprintf(out, `{"format":%q,"version":%d,"exported_at":%q,"tasks":[`, // out keeps its first error.
		taskfile.JSONFormat, taskfile.JSONVersion, o.Now.UTC().Format(time.RFC3339))
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	// write leaves off the value's ending.
	write := func(before string, value any, ending string) error {
		text.Reset()
		text.WriteString(before)
		if err := encoder.Encode(value); err != nil {
			return err
		}
		_, err := out.Write(bytes.TrimSuffix(text.Bytes(), []byte(ending)))
		return err
	}
	separator := "\n"
	for record, err := range records {
		if err != nil {
			return err
		}
		task := taskfile.TaskOf(record)
		comments, before, end := task.Comments, `,"comments":[`, "}"
		task.Comments = nil
		if err := write(separator, task, "}\n"); err != nil {
			return err
		}
		for _, comment := range comments {
			if err := write(before, comment, "\n"); err != nil {
				return err
			}
			before, end = ",", "]}"
		}
		_, _ = out.WriteString(end)
		separator = ",\n"
	}
	_, _ = out.WriteString("\n]}\n")
	return out.Flush()
}
