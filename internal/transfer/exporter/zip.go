package exporter

import (
	"archive/zip"
	"io"

	"todolist/domain"
	"todolist/internal/transfer/taskfile"
)

// Zip writes the JSON export, then the files that it names. Nothing is compressed: most files are already, and an
// import refuses an archive that unpacks to many times its size. After an error the archive is left unclosed.
func Zip(w io.Writer, records Records, o Options) error {
	archive := zip.NewWriter(w)
	text, err := archive.CreateHeader(&zip.FileHeader{Name: taskfile.ZipTasks, Modified: o.Now})
	if err != nil {
		return err
	}
	var files []domain.RecordAttachment
	err = JSON(text, func(yield func(domain.Record, error) bool) {
		for record, err := range records {
			for i, file := range record.Attachments {
				file.Name = taskfile.ZipPath(record.UID, i, file.Name)
				files = append(files, file)
			}
			if !yield(record, err) {
				return
			}
		}
	}, o)
	for i := 0; i < len(files) && err == nil; i++ {
		err = zipFile(archive, files[i])
	}
	if err != nil {
		return err
	}
	return archive.Close()
}

func zipFile(archive *zip.Writer, file domain.RecordAttachment) error {
	content, err := file.Open()
	if err != nil {
		return err
	}
	defer func() { _ = content.Close() }() // It was only read.
	entry, err := archive.CreateHeader(&zip.FileHeader{Name: file.Name, Modified: file.CreatedAt})
	if err == nil {
		_, err = io.Copy(entry, content)
	}
	return err
}
