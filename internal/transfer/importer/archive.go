package importer

import (
	"archive/zip"
	"errors"
	"io"
	"path"
	"strconv"
	"strings"

	"todolist/domain"
)

// Limits on a zip archive. Its size as a whole has none, since it may hold any number of large attachments.
const (
	maxArchiveEntries = 200_000
	// maxArchiveDirectory is the size of its table of entries, which is held in memory.
	maxArchiveDirectory = 32 << 20
	// An archive may unpack to unpackedAllowance bytes, plus maxUnpackedRatio times its own size.
	unpackedAllowance = 1_000_000_000
	maxUnpackedRatio  = 20
)

// Why an archive is refused.
const (
	RefusedDamagedArchive  domain.RefusalCode = "damaged_archive"
	RefusedTooManyEntries  domain.RefusalCode = "too_many_entries"
	RefusedArchiveTooLarge domain.RefusalCode = "archive_too_large"
)

// archiveFormat is a kind of zip archive, told by the names of its entries.
type archiveFormat struct {
	Format
	detect func(a *archive) bool
	read   func(j *job, a *archive) error
}

// archiveFormats are tried in order. An archive that none detects is taken for a workbook.
var archiveFormats = []archiveFormat{
	{FormatZip, isOwnZip, readOwnZip},
	{FormatVikunja, isVikunjaArchive, readVikunjaArchive},
	{FormatGoogleTasks, isTakeout, readTakeout},
}

// archive is a zip file within the limits. Nothing in it is ever written to disk, so its names are only keys.
type archive struct {
	// entries holds the files by name. If all lie in one folder, as when an export was unpacked and packed
	// again, the names leave that folder out.
	entries map[string]*zip.File
	// left is how many more bytes open may unpack.
	left int64
}

// IsArchive reports whether a file starts as a zip archive does. [MaxSize] bounds the text inside such a file.
func IsArchive(file io.ReaderAt) bool {
	start := make([]byte, len(zipMark))
	n, _ := file.ReadAt(start, 0) // A file that cannot be read fails again when it is imported.
	return string(start[:n]) == zipMark
}

func (j *job) readArchive() error {
	a, err := openArchive(j.file)
	if err != nil {
		if j.startsAsWorkbook() {
			return j.readSmallWorkbook()
		}
		return err
	}
	for _, f := range archiveFormats {
		if f.detect(a) {
			j.summary.Format = f.Format
			return f.read(j, a)
		}
	}
	return j.readSmallWorkbook()
}

// startsAsWorkbook goes by the name of the first entry, which a file that is cut short still has.
func (j *job) startsAsWorkbook() bool {
	const nameOffset = 30
	start, _ := io.ReadAll(io.NewSectionReader(j.file, nameOffset, 16)) // It is empty if it cannot be read.
	for _, name := range []string{"[Content_Types]", "_rels/", "xl/", "docProps/"} {
		if strings.HasPrefix(string(start), name) {
			return true
		}
	}
	return false
}

func (j *job) readSmallWorkbook() error {
	if j.file.Size > MaxSize {
		return tooLarge()
	}
	return j.readWorkbook()
}

func openArchive(file File) (*archive, error) {
	source := &archiveSource{ReaderAt: file, left: maxArchiveDirectory}
	reader, err := zip.NewReader(source, file.Size)
	if err != nil {
		return nil, damagedArchive(err)
	}
	if source.opened = true; len(reader.File) > maxArchiveEntries {
		return nil, tooManyEntries()
	}
	a := &archive{entries: map[string]*zip.File{}, left: unpackedAllowance + maxUnpackedRatio*file.Size}
	folders := map[string]bool{}
	for _, entry := range reader.File {
		name := path.Clean("/" + strings.ReplaceAll(entry.Name, `\`, "/"))[1:]
		if entry.FileInfo().IsDir() || strings.HasPrefix(name, "__MACOSX/") || path.Base(name) == ".DS_Store" {
			continue
		}
		a.entries[name], folders[name[:strings.IndexByte(name, '/')+1]] = entry, true
	}
	if len(folders) == 1 && !folders[""] {
		inside := make(map[string]*zip.File, len(a.entries))
		for name, entry := range a.entries {
			_, name, _ = strings.Cut(name, "/")
			inside[name] = entry
		}
		a.entries = inside
	}
	return a, nil
}

func (a *archive) has(name string) bool {
	return a.entries[name] != nil
}

// size is that of an entry once unpacked, or 0 if there is none. archive/zip never gives more than it.
func (a *archive) size(name string) int64 {
	if !a.has(name) {
		return 0
	}
	return int64(min(a.entries[name].UncompressedSize64, 1<<62))
}

// open unpacks an entry. Each opening counts towards the limit, so entries that share their data or that many
// tasks name cannot multiply the work. Its errors, and the reader's, are refusals or come from the file's ReadAt.
func (a *archive) open(name string) (io.ReadCloser, error) {
	if !a.has(name) {
		return nil, damagedArchive(zip.ErrFormat)
	}
	if a.size(name) > a.left {
		return nil, refuse(0, RefusedArchiveTooLarge, "")
	}
	a.left -= a.size(name)
	return unpack(a.entries[name]), nil
}

// attachment is the entry as a task's file.
func (a *archive) attachment(entry, name string) domain.RecordAttachment {
	return domain.RecordAttachment{Name: name, Size: a.size(entry), Open: func() (io.ReadCloser, error) { return a.open(entry) }}
}

// enter makes an entry of at most limit bytes the text that the job reads, as often as it needs.
func (j *job) enter(a *archive, name string, limit int64) error {
	if a.size(name) > limit {
		return tooLarge()
	}
	content, err := a.open(name)
	if err != nil {
		return err
	}
	start, err := io.ReadAll(io.LimitReader(content, startSize))
	if err != nil {
		return err
	}
	j.entry = a.entries[name]
	return j.chooseEncoding(start)
}

// unpack reads an entry. It holds nothing but memory, so it need not be closed.
func unpack(entry *zip.File) io.ReadCloser {
	content, err := entry.Open()
	return io.NopCloser(&unpacking{content, err})
}

// unpacking turns the errors of unpacking into refusals.
type unpacking struct {
	content io.Reader
	err     error
}

func (u *unpacking) Read(p []byte) (n int, err error) {
	if u.err != nil {
		return 0, damagedArchive(u.err)
	}
	if n, err = u.content.Read(p); err != nil && err != io.EOF { //nolint:errorlint // A reader ends with io.EOF itself.
		err = damagedArchive(err)
	}
	return n, err
}

// archiveSource bounds what is read until the archive is opened, and marks the file's own errors.
type archiveSource struct {
	io.ReaderAt
	left   int64
	opened bool
}

// sourceError is a failure to read the file, as opposed to a fault in it.
type sourceError struct{ error }

func (s *archiveSource) ReadAt(p []byte, at int64) (int, error) {
	if s.left -= int64(len(p)); s.left < 0 && !s.opened {
		return 0, sourceError{tooManyEntries()}
	}
	if at < 0 {
		return 0, zip.ErrFormat
	}
	n, err := s.ReaderAt.ReadAt(p, at)
	if err != nil && !errors.Is(err, io.EOF) {
		err = sourceError{err}
	}
	return n, err
}

func damagedArchive(err error) error {
	if source, ok := errors.AsType[sourceError](err); ok {
		return source.error
	}
	return refuse(0, RefusedDamagedArchive, "")
}

func tooManyEntries() error {
	return refuse(0, RefusedTooManyEntries, strconv.Itoa(maxArchiveEntries))
}
