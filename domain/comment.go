package domain

import (
	"strings"
	"time"
)

// Limits on comments.
const (
	MaxComment = 20_000
	// MaxComments is how many one task takes.
	MaxComments = 1000
)

// FieldBody is a comment's text.
const FieldBody Field = "body"

// Comment is a remark on a task, in Markdown.
type Comment struct {
	ID   int64
	Task *Task
	// AuthorID is 0 once that account is deleted.
	AuthorID  int64
	Body      string
	Mentions  Mentions
	CreatedAt time.Time
	// EditedAt is zero until the text is changed.
	EditedAt time.Time
}

// Mentions holds the ids of the users whom a comment names, by the username that each had when it was written.
type Mentions map[string]int64

// CleanComment returns a comment's text as it is stored, or an [Invalid].
func CleanComment(body string) (string, error) {
	body = CleanText(body)
	problems := Invalid{}
	problems.Add(FieldBody, checkRequired(body, MaxComment))
	return body, problems.Err()
}

// MentionAt returns the user named by the "@" that opens the text, and the length of the mention. See [Names.At].
func (t *Team) MentionAt(text string) (user *User, length int) {
	rest, isMention := strings.CutPrefix(text, "@")
	name, length := t.usernames.At(rest)
	if !isMention || length == 0 {
		return nil, 0
	}
	return t.UserNamed(name), 1 + length
}
