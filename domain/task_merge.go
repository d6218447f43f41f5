package domain

import (
	"hash/fnv"
	"strconv"
)

// Base holds a fingerprint of each field as it was when an edit began. The form carries it,
// so the server can tell who changed what without keeping anything.
type Base map[Field]string

// Base fingerprints the editable fields.
func (s *TaskState) Base() Base {
	base := Base{}
	for field, text := range s.Input() {
		base[field] = Fingerprint(text)
	}
	return base
}

// Fingerprint is what a [Base] holds for a field with that text.
func Fingerprint(text string) string {
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(text)) // A hash never fails to write.
	return strconv.FormatUint(hash.Sum64(), 36)
}

// Merge combines an edit with what others have saved since it began. A field that only one side
// changed takes that side's value. A field that both changed differently takes mine and is reported
// as a clash. Where the base does not know a field, mine wins.
func Merge(base Base, mine, theirs TaskState) (merged TaskState, clashes []Field) {
	merged = theirs
	for _, field := range taskFields {
		original, known := base[field.name]
		if !field.differs(&mine, &theirs) || Fingerprint(field.text(&mine)) == original {
			continue
		}
		field.copy(&merged, &mine)
		if known && Fingerprint(field.text(&theirs)) != original {
			clashes = append(clashes, field.name)
		}
	}
	return merged, clashes
}

// ConflictCause says what happened to a task while someone was editing it.
type ConflictCause string

// The causes of a conflict.
const (
	ConflictEdited    ConflictCause = "edited"
	ConflictCompleted ConflictCause = "completed"
	ConflictDeleted   ConflictCause = "deleted"
)

// Conflict is the error for an edit that cannot be saved until its author has chosen.
type Conflict struct {
	Cause ConflictCause
	// Theirs is the task as it is now, or nil if it is gone or no longer the author's to see.
	Theirs *Task
	// Mine is the edit, merged with Theirs wherever they do not clash.
	Mine    TaskState
	Clashes []Field
}

func (c *Conflict) Error() string {
	return "the task was " + string(c.Cause) + " meanwhile"
}
