package tasks

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"todolist/domain"
	"todolist/domain/quickadd"
)

// Quick is how to read lines that add tasks.
type Quick struct {
	Language string
	// In is the view that they were typed in, which gives the fields that a line leaves out.
	In domain.TaskQuery
	// ParentID makes them subtasks, in its list whatever they say.
	ParentID int64
	// Plain holds the parts that the user has turned back into plain text.
	Plain []string
	// TeamList is what the default list is called in that language.
	TeamList string
	// TypedAt, if set, is the moment that "today" and "tomorrow" count from.
	TypedAt time.Time
}

// QuickAdd creates a task from each line, as one action. Problems are reported on [domain.FieldQuick].
func (s *Service) QuickAdd(ctx context.Context, by Caller, lines []string, quick Quick) (Outcome, error) {
	return s.act(ctx, by, func(a *action) error {
		// Lists show the newest first, so the last line is created first.
		for _, line := range slices.Backward(lines) {
			err := a.createFromLine(ctx, line, quick)
			if problems, invalid := errors.AsType[domain.Invalid](err); invalid {
				problem := problems.First()
				if len(lines) > 1 {
					problem = *problem.InLine(line)
				}
				return domain.Invalid{domain.FieldQuick: problem}
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

func (a *action) createFromLine(ctx context.Context, line string, quick Quick) error {
	if problem := domain.CheckQuickLine(line); problem != nil {
		return domain.Invalid{domain.FieldQuick: *problem}
	}
	_, state := quick.read(a.team, a.User, a.now, line)
	state, err := domain.TaskInput{domain.FieldTitle: state.Title}.ApplyTo(state)
	if err != nil {
		return err
	}
	return a.create(ctx, state)
}

// Preview says what QuickAdd would understand in a line.
func (r *Reader) Preview(line string, quick Quick) quickadd.Result {
	if domain.CheckQuickLine(line) != nil {
		return quickadd.Result{}
	}
	result, _ := quick.read(r.Team, r.user, r.Now, line)
	return result
}

// Defaults are [domain.TaskQuery.Defaults], with the view's assignee.
func Defaults(team *domain.Team, in domain.TaskQuery, now time.Time) domain.TaskState {
	state := in.Defaults(now)
	if section := team.Section(state.SectionID); section == nil || section.ListID != state.ListID {
		state.SectionID = 0
	}
	if user := team.UserNamed(in.Assignee); domain.Can(user, domain.ListView, team.List(state.ListID)) && !user.Disabled {
		state.Assignees = []int64{user.ID}
	}
	return state
}

func (q Quick) read(team *domain.Team, user *domain.User, now time.Time, line string) (quickadd.Result, domain.TaskState) {
	if !q.TypedAt.IsZero() {
		now = q.TypedAt.In(now.Location())
	}
	options := quickadd.Options{Language: q.Language, Now: now, Plain: q.Plain}
	for _, other := range team.Users {
		if !other.Disabled {
			options.Users = append(options.Users, other.Username)
		}
	}
	lists := map[string]int64{}
	for _, list := range team.ListsFor(user, domain.ListAdd) {
		if q.ParentID != 0 {
			break
		}
		name := cmp.Or(list.Name, q.TeamList)
		options.Lists, lists[name] = append(options.Lists, name), cmp.Or(lists[name], list.ID)
	}
	result := quickadd.Parse(domain.CleanLine(line), options)

	state := Defaults(team, q.In, now)
	state.Title, state.Repeat = result.Title, result.Repeat
	state.Due, state.Priority = cmp.Or(result.Due, state.Due), cmp.Or(result.Priority, state.Priority)
	if result.List != "" {
		q.In.ListID = lists[result.List]
		there := Defaults(team, q.In, now)
		state.ListID, state.SectionID, state.Assignees = there.ListID, there.SectionID, there.Assignees
	}
	if state.ParentID = q.ParentID; q.ParentID != 0 {
		state.ListID = 0
	}
	domain.SetLabels(result.Labels, true).Apply(&state, now)
	for _, name := range result.Assignees {
		domain.SetAssignee(team.UserNamed(name).ID, true).Apply(&state, now)
	}
	return result, state
}
