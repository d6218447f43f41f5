package tasks

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"todolist/domain"
	"todolist/internal/markdown"
)

// maxMissingNamed is how many people without an account a refusal names.
const maxMissingNamed = 200

// person is the account that stands for someone whom the file names, or nil. It is the one chosen for them, or else the
// one with that username, their address or, if no one else has it, that display name.
func (r *importRun) person(record *domain.Record, name string) *domain.User {
	user, met := r.people[name]
	if met || name == "" {
		return user
	}
	shown := domain.ImportPerson{Name: domain.CleanSearch(name), Email: domain.CleanSearch(record.Emails[name])}
	only := func(is func(*domain.User) bool) *domain.User {
		if found := slices.DeleteFunc(slices.Clone(r.team.Users), func(u *domain.User) bool { return !is(u) }); len(found) == 1 {
			return found[0]
		}
		return nil
	}
	if id, chosen := r.Settings.People[shown.Name]; chosen {
		user = r.team.User(id)
	} else if user = r.team.UserNamed(name); user == nil && !record.Own {
		// Only those who can read the accounts' addresses may learn whose one is.
		user = cmp.Or(
			only(func(u *domain.User) bool {
				return r.Trusted && domain.FoldCase(u.Email) == domain.FoldCase(cmp.Or(shown.Email, name))
			}),
			only(func(u *domain.User) bool {
				return u.DisplayName != "" && domain.FoldCase(u.DisplayName) == domain.FoldCase(name)
			}),
		)
	}
	if len(r.report.People) < domain.MaxReportPeople {
		shown.UserID = cmp.Or(user, &domain.User{}).ID
		r.people[name], r.report.People = user, append(r.report.People, shown)
	}
	return user
}

// awaits reports whether the import will stop for want of that person's account. It does for the product's own
// exports: their people had accounts, and a second import would leave the tasks as the first made them.
func (r *importRun) awaits(record *domain.Record, name string) bool {
	if !record.Own || r.Settings.WithoutMissingPeople {
		return false
	}
	if key := domain.FoldCase(name); len(r.missing) <= maxMissingNamed {
		r.missing[key] = cmp.Or(r.missing[key], domain.CleanSearch(name))
	}
	// The rest of the file is read only for its people.
	r.DryRun = true
	return true
}

// missingPeople is nil if the import awaits no one.
func (r *importRun) missingPeople() error {
	if len(r.missing) == 0 {
		return nil
	}
	names := slices.SortedFunc(maps.Values(r.missing), domain.CompareNames)
	if len(names) > maxMissingNamed {
		names[maxMissingNamed] = "…"
	}
	return &domain.ImportRefusal{Code: domain.RefusedMissingPeople, Value: strings.Join(names, ", ")}
}

// noteOnce reports something about a person at the first line that shows it.
func (r *importRun) noteOnce(line int, code domain.NoteCode, name string) {
	if key := (domain.ImportNote{Code: code, Value: name}); !r.noted[key] {
		r.noted[key] = true
		r.note(domain.ImportNote{Line: line, Code: code, Value: name})
	}
}

// author is the person that the file names, where that is possible and allowed, and otherwise the import's owner.
func (r *importRun) author(record *domain.Record, name string, anonymous bool) (person *domain.Person, asNamed bool) {
	user := r.person(record, name)
	switch {
	case anonymous && r.Trusted:
		return nil, true
	case name == "":
		return r.Owner.Person(), true
	case user == nil:
		// An account would change nothing for someone who cannot import in others' names.
		if !r.Trusted || !r.awaits(record, name) {
			r.noteOnce(record.Line, domain.NoteUnknownPerson, name)
		}
	case user.ID == r.Owner.ID || r.Trusted:
		return user.Person(), true
	default:
		r.noteOnce(record.Line, domain.NoteNotYourself, name)
	}
	return r.Owner.Person(), false
}

// comment starts with its author's name if it cannot be theirs, and has room for it.
func (r *importRun) comment(record *domain.Record, c domain.RecordComment) *domain.Comment {
	comment := &domain.Comment{Body: c.Body, CreatedAt: c.CreatedAt, EditedAt: c.EditedAt}
	author, asNamed := r.author(record, c.Author, c.Anonymous)
	if author != nil {
		comment.AuthorID = author.ID
	}
	if !asNamed && c.Author != "" {
		comment.Body = joinWithin(domain.MaxComment, c.Body, domain.CleanSearch(c.Author)+":\n", "")
	}
	if !r.DryRun {
		comment.Mentions = markdown.Mentions(comment.Body, r.team)
	}
	return comment
}

// assign gives the task its assignees. The names of those who cannot be go in its content, if it has room.
func (r *importRun) assign(task *domain.Task, record *domain.Record, list *domain.List) {
	var ids []int64
	var left []string
	for _, name := range record.Assignees {
		switch user := r.person(record, name); {
		case domain.Can(user, domain.ListView, list) && len(ids) < domain.MaxAssignees:
			ids = append(ids, user.ID)
		case user != nil || !r.awaits(record, name):
			left = append(left, "@"+domain.CleanSearch(name))
			r.note(domain.ImportNote{Line: record.Line, Code: domain.NoteNotAssigned, Value: name})
		}
	}
	slices.Sort(ids)
	task.Assignees = slices.Compact(ids)
	if names := strings.Join(left, " "); names != "" {
		if task.Content != "" {
			names = "\n\n" + names
		}
		task.Content = joinWithin(domain.MaxContent, task.Content, "", names)
	}
}

// members are those of the record's list who have an account.
func (r *importRun) members(record *domain.Record) (ids []int64) {
	for _, name := range record.List.Members {
		if member := r.person(record, name); member != nil {
			ids = append(ids, member.ID)
		} else if !r.awaits(record, name) {
			r.noteOnce(record.Line, domain.NoteNotAMember, name)
		}
	}
	return ids
}

// joinWithin adds to a text, unless it would then have more characters than the limit.
func joinWithin(limit int, text, before, after string) string {
	if utf8.RuneCountInString(before+after)+utf8.RuneCountInString(text) > limit {
		return text
	}
	return before + text + after
}
