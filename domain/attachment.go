package domain

import (
	"fmt"
	"path"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// Limits on attachments.
const (
	// MaxAttachments is for one task.
	MaxAttachments    = 200
	MaxAttachmentName = 200
	// MaxMegapixels bounds the memory that making an image's thumbnails takes.
	MaxMegapixels = 50
	// Megabyte is the unit of the limits on files, wherever they are shown.
	Megabyte = 1_000_000
)

// FileLimits are an installation's, in bytes.
type FileLimits struct {
	PerFile, Total int64
}

// DefaultFileLimits apply unless the operator sets others.
var DefaultFileLimits = FileLimits{PerFile: 100 * Megabyte, Total: 10_000 * Megabyte}

// Check says why a file of that size cannot be stored beside so many bytes of others, if it cannot.
func (l FileLimits) Check(size, stored int64) *Problem {
	switch {
	case size > l.PerFile:
		return &Problem{Code: FileTooLarge, Limit: int(l.PerFile / Megabyte)}
	case size > l.Total-stored:
		return &Problem{Code: StorageFull, Limit: int(l.Total / Megabyte)}
	}
	return nil
}

// File is the content of an attachment. It never changes.
type File struct {
	ID, Size int64
	// SHA256 is in hexadecimal.
	SHA256 string
	// MediaType is what the content shows it to be, whatever its name.
	MediaType string
	// Width and Height are those of its large thumbnail, or 0 if it has none.
	Width, Height int
}

// IsImage reports whether the file has been decoded as a PNG, JPEG, GIF or WebP image. No other is ever shown inline.
func (f File) IsImage() bool {
	return f.Width > 0
}

// Attachment is a file on a task.
type Attachment struct {
	ID   int64
	Task *Task
	// Name differs from those of the task's other attachments, so that its notes and comments can refer to it.
	Name string
	// AuthorID is 0 once that account is deleted.
	AuthorID  int64
	File      File
	CreatedAt time.Time
	// DeletedAt is set once it is removed. That can be undone for [TrashLifetime].
	DeletedAt time.Time
}

// FileName makes a name from what a browser or an archive sent. It has no folder, and no character that could hide
// its real extension. If it is among the taken ones, it gets a number.
func FileName(sent string, taken []string) string {
	name := MakeStorable(sent)
	name = CleanLine(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return -1
		}
		return r
	}, name[strings.LastIndexAny(name, `/\`)+1:]))
	if strings.Trim(name, ". ") == "" {
		name = "file"
	}
	extension := path.Ext(name)
	if len(extension) > 16 {
		extension = ""
	}
	stem := strings.TrimSuffix(name, extension)
	for n, suffix := 2, extension; ; n, suffix = n+1, fmt.Sprintf(" (%d)%s", n, extension) {
		if name := CleanLine(FirstRunes(stem, MaxAttachmentName-utf8.RuneCountInString(suffix)) + suffix); !slices.Contains(taken, name) {
			return name
		}
	}
}
