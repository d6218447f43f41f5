package domain

import "time"

// FieldFile is the file to import.
const FieldFile Field = "file"

// Why the import itself refuses a file.
const (
	// RefusedTooManyLists is for a file that would pass [MaxLists].
	RefusedTooManyLists RefusalCode = "too_many_lists"
	// RefusedMissingPeople names those in one of the product's exports who have no account.
	RefusedMissingPeople RefusalCode = "missing_people"
	// RefusedStorageFull quotes the limit on all attachments, in megabytes.
	RefusedStorageFull RefusalCode = "storage_full"
	// RefusedUnknownZone quotes the zone of the import or of its owner.
	RefusedUnknownZone RefusalCode = "unknown_zone"
)

// Limits on what is kept of an upload.
const (
	// UploadLifetime is how long a file and its report are kept.
	UploadLifetime = 24 * time.Hour
	// MaxReportNotes is how many notes a report holds. The command prints them all.
	MaxReportNotes = 1000
	// ReportSamples is how many tasks a preview shows.
	ReportSamples = 8
)

// ImportSettings is what a user can say about a file. Its zero value leaves everything to the file.
type ImportSettings struct {
	// Language and Zone apply where the file gives none.
	Language, Zone      string
	DateOrder, Encoding string
	// PriorityOrder says which end of a spreadsheet's numbered priorities is the highest.
	PriorityOrder string
	// Columns says what each column of a spreadsheet holds.
	Columns []string
	// ListID takes the tasks that name no list, instead of the default one.
	ListID int64
	// Private makes each new list members-only.
	Private bool
	// WithoutMissingPeople goes on where [RefusedMissingPeople] would stop.
	WithoutMissingPeople bool
	// People gives, by the name that the file has, the id of a person's account, or 0 for none.
	People map[string]int64 `json:",omitzero"`
}

// MaxReportPeople and MaxReportLists are how many a report names.
const (
	MaxReportPeople = 200
	MaxReportLists  = 100
)

// ImportPerson is someone whom a file names.
type ImportPerson struct {
	Name, Email string
	// UserID is the account that stands for them, or 0.
	UserID int64
}

// ImportList is a list that an import adds tasks to.
type ImportList struct {
	// Name is empty for the default list.
	Name     string
	New      bool
	Tasks    int
	Sections []string
}

// PastImport is an import that has added tasks. It can be undone for [TrashLifetime].
type PastImport struct {
	ID, UserID int64
	// Name is that of its file.
	Name      string
	CreatedAt time.Time
	Added     int
	Undone    bool
}

// ImportUndoing is what undoing an import does.
type ImportUndoing struct {
	*PastImport
	// Removed and Spared count tasks. Named are the first spared ones that the user can see.
	Removed, Spared int
	Named           []*Task
}

// ImportReport is what an import did, or would do.
type ImportReport struct {
	Format string
	// Encoding is the code page that the file was read in, or empty for Unicode.
	Encoding        string
	Header, Columns []string
	// Added counts the new tasks, and Known those that an earlier import has brought.
	Added, Known int
	NewLists     []string
	// Files counts the attachments of the new tasks.
	Files  int
	Lists  []ImportList
	People []ImportPerson
	// ImportID names the [PastImport], once tasks have really been added.
	ImportID int64
	// Samples are the first new tasks, without their content.
	Samples []TaskState
	// Notes are the first of NoteCount.
	Notes     []ImportNote
	NoteCount int
	// Refusal is set if the file cannot be imported. Then nothing was.
	Refusal *ImportRefusal
}

// UploadState is how far an uploaded file has got.
type UploadState string

// The states. A file is previewed, as often as its settings change, then imported.
const (
	UploadChecking  UploadState = "checking"
	UploadPreviewed UploadState = "previewed"
	UploadImporting UploadState = "importing"
	UploadImported  UploadState = "imported"
	UploadFailed    UploadState = "failed"
)

// Upload is the file that a user is importing through the pages. Each user has one at most.
type Upload struct {
	ID, UserID int64
	Name       string
	Size       int64
	State      UploadState
	Settings   ImportSettings
	// Progress is how many tasks have been read so far.
	Progress int
	Report   ImportReport
}

// Busy reports whether the server is working on the file.
func (u *Upload) Busy() bool {
	return u.State == UploadChecking || u.State == UploadImporting
}
