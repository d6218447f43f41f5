package domain

import (
	"encoding/json"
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
// It is a JSON object, or empty for no one.
type Mentions string

// MentionsOf names the users as they are called now.
func MentionsOf(users ...*User) Mentions {
	if len(users) == 0 {
		return ""
	}
	ids := map[string]int64{}
	for _, user := range users {
		ids[user.Username] = user.ID
	}
	text, _ := json.Marshal(ids) // Strings and numbers always encode.
	return Mentions(text)
}

// Users returns those named, in no order, each with only their id and their name of the time.
func (m Mentions) Users() (users []*User) {
	var ids map[string]int64
	_ = json.Unmarshal([]byte(m), &ids) // Anything else names no one.
	for name, id := range ids {
		users = append(users, &User{ID: id, Profile: Profile{Username: name}})
	}
	return users
}

// IDs returns the ids of those named, in order.
func (m Mentions) IDs() (ids []int64) {
	for _, user := range m.Users() {
		ids = append(ids, user.ID)
	}
	return sortedIDs(ids)
}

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
