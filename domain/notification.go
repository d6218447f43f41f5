package domain

import (
	"slices"
	"time"
)

// Topic is something that a user can be told of.
type Topic string

// The topics. All but the digest also go to the inbox.
const (
	TopicAssigned  Topic = "assigned"
	TopicMentioned Topic = "mentioned"
	TopicCommented Topic = "commented"
	TopicDue       Topic = "due"
	TopicDigest    Topic = "digest"
	TopicCompleted Topic = "completed"
	// TopicReminder is a task's own [Reminder]. It is mailed to those who have [TopicDue] mailed.
	TopicReminder Topic = "reminder"
	// TopicReplaced tells an author that a device has overwritten their text. It is mailed like [TopicMentioned].
	TopicReplaced Topic = "replaced"
)

// Choice is the topic that a user chooses in order to be told of this one.
func (t Topic) Choice() Topic {
	switch t {
	case TopicReminder:
		return TopicDue
	case TopicReplaced:
		return TopicMentioned
	}
	return t
}

// Topics lists those that a user can choose to have mailed.
var Topics = []Topic{TopicAssigned, TopicMentioned, TopicCommented, TopicCompleted, TopicDue, TopicDigest}

// DefaultMailTopics are mailed to a user who has not chosen.
var DefaultMailTopics = []Topic{TopicAssigned, TopicMentioned, TopicCommented, TopicDue}

const (
	// DigestHour is when the morning digest is due, for a user who has not chosen.
	DigestHour = 7
	// NewFor is how long a task stays among the newly assigned.
	NewFor = 3 * 24 * time.Hour
	// InboxLifetime is how long a notification is kept.
	InboxLifetime = 90 * 24 * time.Hour
)

// Notification tells one user of something that happened to a task.
type Notification struct {
	ID     int64
	UserID int64
	Topic  Topic
	Task   *Task
	// ActorID is 0 for a reminder, and once that account is deleted.
	ActorID int64
	// CommentID and Comment are the comment that it is about, if any.
	CommentID int64
	Comment   string
	Mentions  Mentions
	At        time.Time
	Read      bool
}

// Inbox is one page of a user's notifications, newest first.
type Inbox struct {
	Paging
	Notifications []*Notification
}

// Responsible returns the ids of those whose task it is: its assignees, or its owner if it has none.
func (t *Task) Responsible() []int64 {
	if len(t.Assignees) == 0 && t.Owner != nil {
		return []int64{t.Owner.ID}
	}
	return t.Assignees
}

// Followers returns the ids of those who follow the task without having chosen to: its owner and its assignees.
func (t *Task) Followers() []int64 {
	if t.Owner == nil {
		return t.Assignees
	}
	return sortedIDs(append(slices.Clone(t.Assignees), t.Owner.ID))
}

// WantsMail reports whether the user has the topic mailed.
func (p Preferences) WantsMail(topic Topic) bool {
	topic = topic.Choice()
	if p.MailTopics == nil {
		return slices.Contains(DefaultMailTopics, topic)
	}
	return slices.Contains(p.MailTopics, topic)
}
