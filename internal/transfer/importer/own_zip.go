package importer

import (
	"math"

	"todolist/domain"
	"todolist/internal/transfer/taskfile"
)

// FormatZip is the product's own export with its files.
const FormatZip Format = "zip"

func isOwnZip(a *archive) bool {
	return a.has(taskfile.ZipTasks)
}

func readOwnZip(j *job, a *archive) error {
	j.own = true
	if err := j.enter(a, taskfile.ZipTasks, math.MaxInt64); err != nil {
		return err
	}
	if format, err := j.jsonFormat(); err != nil {
		return err
	} else if format != FormatJSON {
		return refuse(0, RefusedUnknownJSON, "")
	}
	return readOwnTasks(j, a)
}

// addOwnFiles gives a task its files. Those that the archive lacks, or all without one, cannot be opened.
func (d *recordDraft) addOwnFiles(files []taskfile.Attachment, a *archive) {
	for _, f := range files {
		file := domain.RecordAttachment{Name: f.Name}
		if a != nil && a.has(f.Path) {
			file = a.attachment(f.Path, f.Name)
		}
		file.Author, file.Anonymous, file.CreatedAt = f.Author.Name, f.Author.Anonymous, d.instant("created_at", f.CreatedAt)
		d.Attachments = append(d.Attachments, file)
	}
}
