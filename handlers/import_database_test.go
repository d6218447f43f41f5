package handlers_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/ncruces/go-sqlite3"

	"todolist/internal/testkit/apptest"
)

func TestKanboardsDownloadIsImportedByUploadWithoutItsFiles(t *testing.T) {
	path := filepath.Join(t.TempDir(), "db.sqlite")
	script := apptest.Must(os.ReadFile("../internal/transfer/importer/testdata/switching/kanboard.sql"))(t)
	conn := apptest.Must(sqlite3.Open(path))(t)
	apptest.Check(t, errors.Join(conn.Exec(string(script)), conn.Close()))
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	apptest.Must(w.Write(apptest.Must(os.ReadFile(path))(t)))(t)
	apptest.Check(t, w.Close())

	s := newTeam(t)
	result := uploadText(s.importFile(s.SignIn("member"), "db.sqlite.gz", packed.String()))
	contains(t, "the result", result, "Imported 5 tasks (Kanboard database)")
	contains(t, "the result", result, "“pipe.txt” was not found")
	equal(t, "sections", s.count("sections"), 3)
}
