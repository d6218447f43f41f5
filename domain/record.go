package domain

import (
	"io"
	"time"
)

// Record is a task as it travels in a file: people and lists are named, not numbered.
// An importer fills in what its format has, without checking limits; see [Record.Fit].
type Record struct {
	// Line is where the task starts in the file, counted from 1.
	Line int
	// ID is the task's in the installation that exports it. Importing ignores it.
	ID int64
	// UID is set by the product's own exports, and names the task in every installation that it reaches.
	UID string
	// Own is set when the file is one of those exports, so its people had accounts where it was made.
	Own bool
	// Key tells a foreign task from others, and is the same each time that its file is read: the source's
	// own id, or else what the file says of the task, apart from its progress. Equal keys in one file are separate tasks.
	Key string
	// Former holds the task as earlier versions read it, where they read it differently. It may be stored under their keys.
	Former []Record
	// FormerItem is set for a subtask that earlier versions put in a checklist.
	FormerItem *FormerItem
	// Short is set when there is no UID and Key is not an id. Such a key holds only within one list.
	Short *ShortKey

	// TaskState's ListID, SectionID, ParentID and Assignees are not used. A Repeat without an anchor is given one.
	TaskState
	// Owner is a username. Empty is whoever the import is for, unless Anonymous.
	Owner     string
	Anonymous bool
	Assignees []string
	List      RecordList
	// Colors holds the colours of its labels, where they are known.
	Colors   map[string]Color
	Comments []RecordComment
	// Section is the name of one of its list's sections, and ParentUID names the task that it is a subtask of.
	Section, ParentUID string
	// Ref is what the other records of a foreign file call this one, and ParentRef is its parent's. A subtask may come
	// before its parent. They hold only within one reading of the file.
	Ref, ParentRef string
	// Emails holds the addresses of the people whom it names, by those names, where the file has them.
	Emails      map[string]string
	Attachments []RecordAttachment
	// NextUID names the task that completing this one created, if any.
	NextUID string
	// CreatedAt and UpdatedAt are zero when unknown.
	CreatedAt, UpdatedAt time.Time
}

// FormerItem is the checklist item that earlier versions made of a subtask.
type FormerItem struct {
	// Ref is that of the task with the checklist, whose record comes before the subtask's.
	Ref  string
	Text string
}

// ShortKey is a part of a record's key. Databases hold imported tasks whose uid was made from it alone, so its
// text must never change. Different tasks can share it: the rest says how to tell whether one is the record's.
type ShortKey struct {
	Text string
	// Omits are the fields that tell tasks apart and that Text does not cover. With any, it omits the people too.
	Omits []Field
	// Loose are the beginnings of the content's lines that do not tell tasks apart, such as "Status: ".
	Loose []string
}

// RecordList is a record's list. An empty name is the default list.
type RecordList struct {
	Name        string
	MembersOnly bool
	Archived    bool
	// Creator and Members are usernames.
	Creator  string
	Members  []string
	Color    Color
	Sections []RecordSection
}

// RecordSection is a section of a record's list.
type RecordSection struct {
	Name  string `json:"name"`
	Limit int    `json:"limit,omitzero"`
}

// RecordComment is a record's comment. Author and Anonymous work as a record's Owner and Anonymous do.
type RecordComment struct {
	Author              string
	Anonymous           bool
	Body                string
	CreatedAt, EditedAt time.Time
}

// RecordAttachment is a record's file. Author and Anonymous work as a record's Owner and Anonymous do.
type RecordAttachment struct {
	Name      string
	Author    string
	Anonymous bool
	CreatedAt time.Time
	// Size is in bytes, as far as the source says.
	Size int64
	// Open reads the file. An import calls it at most once, and only before its sink's Task returns for this record.
	Open func() (io.ReadCloser, error)
}

// NoteCode names something that an import could not carry over as it was.
// Each has a sentence under "import_note" in the catalogues, which may quote {{.Value}}.
type NoteCode string

// ImportNote reports one such thing.
type ImportNote struct {
	Line  int
	Code  NoteCode
	Value string
	// Instead is what stands in for the value, where the sentence quotes {{.Instead}}.
	Instead string `json:",omitzero"`
}

// RefusalCode names why a file cannot be imported. Each has a sentence under "import_refusal" in the
// catalogues, which may quote {{.Value}} and says what to do.
type RefusalCode string

// ImportRefusal is the error for a file that cannot be imported. Line is 0 when no one line is at fault.
type ImportRefusal struct {
	Line  int
	Code  RefusalCode
	Value string
}

func (r *ImportRefusal) Error() string {
	return "the file is refused (" + string(r.Code) + ")"
}
