package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"todolist/internal/transfer/foreigndb"
	"todolist/internal/transfer/importer"
)

// openImportSource opens a file or a database's address, and the folder of Kanboard's attachments if one is named.
func openImportSource(ctx context.Context, source, folder string) (importer.File, func(), error) {
	file, closeFile, err := openFileOrDatabase(ctx, source)
	if err != nil || folder == "" {
		return file, closeFile, err
	}
	if !isKanboard(file) {
		closeFile()
		return file, nil, errors.New("--kanboard-files goes only with Kanboard's database")
	}
	// A root keeps every path and every symbolic link within the folder.
	root, err := os.OpenRoot(folder)
	if err != nil {
		closeFile()
		return file, nil, fmt.Errorf("cannot read the folder %s: %w", folder, errors.Unwrap(err))
	}
	file.Folder = root.FS()
	return file, func() { closeFile(); _ = root.Close() }, nil
}

func openFileOrDatabase(ctx context.Context, source string) (importer.File, func(), error) {
	if !foreigndb.IsAddress(source) {
		return openImport(source)
	}
	db, err := foreigndb.Connect(ctx, source)
	if err != nil {
		return importer.File{}, nil, err
	}
	return importer.File{ReaderAt: strings.NewReader(""), Database: db}, db.Close, nil
}

func isKanboard(file importer.File) bool {
	return file.Database != nil || importer.IsDatabase(file)
}
