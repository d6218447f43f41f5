package domain

import (
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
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
	CreatedAt time.Time
	// EditedAt is zero until the text is changed.
	EditedAt time.Time
}

// CleanComment returns a comment's text as it is stored, or an [Invalid].
func CleanComment(body string) (string, error) {
	body = CleanText(body)
	problems := Invalid{}
	problems.Add(FieldBody, checkRequired(body, MaxComment))
	return body, problems.Err()
}

// MentionAt returns the user named by the "@" that opens the text, and the length of the mention.
// Names may hold spaces, so the longest that ends with a word wins.
func (t *Team) MentionAt(text string) (user *User, length int) {
	rest, isMention := strings.CutPrefix(text, "@")
	if !isMention {
		return nil, 0
	}
	longest := FirstRunes(rest, MaxUsername)
	for end := len(longest); end > 0; {
		next, _ := utf8.DecodeRuneInString(rest[end:])
		if !ContinuesWord(next) {
			if user := t.UserNamed(rest[:end]); user != nil {
				return user, 1 + end
			}
		}
		_, size := utf8.DecodeLastRuneInString(rest[:end])
		end -= size
	}
	return nil, 0
}

// ContinuesWord reports whether r, next to a mention, would make it part of a longer word or of an address.
func ContinuesWord(r rune) bool {
	return r == '_' || r == '@' || unicode.In(r, unicode.L, unicode.N, unicode.M)
}
