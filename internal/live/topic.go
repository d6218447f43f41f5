package live

import (
	"strconv"

	"todolist/domain"
)

// A topic names something that pages show. The triggers announce topics, and each region of a page follows some.
const (
	// All is the accounts, the lists, the labels' colours and the present minute, which any region may show.
	All = "all"
	// Mail is the mail that is failing.
	Mail = "mail"
	// Webhooks is all the webhooks, with their deliveries.
	Webhooks = "webhooks"
	// Security is everyone's sessions and factors, and the audit log.
	Security = "security"
)

// Tasks are the topics of the tasks in those lists, with their comments and history.
func Tasks(lists ...*domain.List) []string { return ofLists("tasks:", lists) }

// Counts are the topics of the numbers of tasks in those lists: by state, person, label or due date.
func Counts(lists ...*domain.List) []string { return ofLists("counts:", lists) }

// User is the topic of a user's notifications, tokens, devices and upload.
func User(user *domain.User) string { return "user:" + strconv.FormatInt(user.ID, 10) }

// Account is the topic of a user's settings, and of the end of any of their sessions.
func Account(user *domain.User) string { return "account:" + strconv.FormatInt(user.ID, 10) }

func ofLists(prefix string, lists []*domain.List) (topics []string) {
	for _, list := range lists {
		topics = append(topics, prefix+strconv.FormatInt(list.ID, 10))
	}
	return topics
}
