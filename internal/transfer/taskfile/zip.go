package taskfile

import (
	"crypto/sha256"
	"fmt"
	"strings"
)

// ZipTasks is the entry of the zip export that holds the JSON.
const ZipTasks = "tasks.json"

// Attachment is a [domain.RecordAttachment]. Path is its entry in the zip export; the JSON alone has no content.
type Attachment struct {
	Name      string `json:"name"`
	Size      int64  `json:"size"`
	Author    Person `json:"author"`
	CreatedAt string `json:"created_at,omitzero"`
	Path      string `json:"path"`
}

// ZipPath is the entry of a task's file. It is the same in every installation, and any system can unpack it,
// even one that ignores case.
func ZipPath(taskUID string, index int, name string) string {
	const mostBytes = 200
	name = strings.Map(func(r rune) rune {
		if strings.ContainsRune(`/\<>:"|?*`, r) {
			return '_'
		}
		return r
	}, name)
	name = strings.ToValidUTF8(name[max(len(name)-mostBytes, 0):], "")
	folder := sha256.Sum256([]byte(taskUID))
	return fmt.Sprintf("files/%x/%d-%s", folder[:8], index+1, strings.TrimRight(name, ". "))
}
