package domain

import (
	"hash/fnv"
	"slices"
	"strconv"
	"strings"
)

// Base is a fingerprint of each field as it was when an edit began. A form carries it, so the server
// can tell who changed what without keeping anything. Its text is "title:1x9k,content:8f2a".
type Base string

// Base fingerprints the given fields, or every editable field if none is given.
func (s *TaskState) Base(only ...Field) Base {
	var parts []string
	for _, field := range taskFields {
		if field.parse != nil && (len(only) == 0 || slices.Contains(only, field.name)) {
			parts = append(parts, field.fingerprint(s))
		}
	}
	return Base(strings.Join(parts, ","))
}

func (f taskField) fingerprint(s *TaskState) string {
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(f.text(s))) // A hash never fails to write.
	return string(f.name) + ":" + strconv.FormatUint(hash.Sum64(), 36)
}

// of returns the fingerprint that the base holds for a field.
func (b Base) of(field Field) (fingerprint string, known bool) {
	for part := range strings.SplitSeq(string(b), ",") {
		if strings.HasPrefix(part, string(field)+":") {
			return part, true
		}
	}
	return "", false
}

// Merge combines an edit with what others have saved since it began. A field that only one side
// changed takes that side's value. A field that both changed differently takes mine and is reported
// as a clash. Where the base does not know a field, mine wins.
func Merge(base Base, mine, theirs TaskState) (merged TaskState, clashes []Field) {
	merged = theirs
	for _, field := range taskFields {
		original, known := base.of(field.name)
		if !field.differs(&mine, &theirs) || field.fingerprint(&mine) == original {
			continue
		}
		field.copy(&merged, &mine)
		if known && field.fingerprint(&theirs) != original {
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
