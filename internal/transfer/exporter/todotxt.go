package exporter

import (
	"bufio"
	"cmp"
	"io"
	"regexp"
	"strings"
	"time"

	"todolist/domain"
	"todolist/internal/transfer/taskfile"
)

var (
	priorityLetters = map[domain.Priority]string{
		domain.PriorityHigh: "A", domain.PriorityMedium: "B", domain.PriorityLow: "C",
	}
	simpleRule = regexp.MustCompile(`^FREQ=([DWMY])[A-Z]+(?:;INTERVAL=(\d+))?$`)
)

// TodoTxt writes one line per task. The format has no place for content, checklists, comments, people,
// sections, subtasks or reminders.
func TodoTxt(w io.Writer, records Records, o Options) error {
	out := bufio.NewWriter(w)
	for record, err := range records {
		if err != nil {
			return err
		}
		if _, err := out.WriteString(todoLine(record, o.Now.Location()) + "\n"); err != nil {
			return err
		}
	}
	return out.Flush()
}

func todoLine(r domain.Record, zone *time.Location) string {
	var words []string
	add := func(prefix, value string) {
		if value != "" {
			words = append(words, prefix+value)
		}
	}
	day := func(t time.Time) string {
		if t.IsZero() {
			return ""
		}
		return t.In(zone).Format(time.DateOnly)
	}
	letter := priorityLetters[r.Priority]
	if r.Done {
		add("", "x")
		add("", day(r.DoneAt))
	} else if letter != "" {
		add("", "("+letter+")")
	}
	// A lone date after the x is that of completion.
	createdLast := r.Done && r.DoneAt.IsZero()
	if !createdLast {
		add("", day(r.CreatedAt))
	}
	for i, word := range strings.Split(domain.CleanLine(r.Title), " ") {
		words = append(words, taskfile.EscapeWord(word, i == 0))
	}
	add("+", taskfile.EscapeTag(domain.CleanLine(r.List.Name)))
	for _, label := range r.Labels {
		add("@", taskfile.EscapeTag(domain.CleanLine(label)))
	}
	if r.Due.Timed() {
		// An offset is written in whole minutes, which those of a century ago were not.
		_, offset := r.Due.At.In(zone).Zone()
		at := r.Due.At.In(time.FixedZone("", offset/60*60))
		add("due:", at.Format(time.DateOnly))
		add("time:", at.Format(taskfile.TimeLayout))
	} else {
		add("due:", r.Due.String())
	}
	add("t:", r.Start.String())
	add(todoRepeat(r.Repeat))
	if r.Done {
		add("pri:", letter)
	}
	if createdLast {
		add("created:", day(r.CreatedAt))
	}
	return strings.Join(words, " ")
}

// todoRepeat uses rec:, which other programs know, for the rules that it can say.
func todoRepeat(repeat domain.Repeat) (key, value string) {
	key = "rec:+"
	if repeat.AfterCompletion {
		key = "rec:"
	}
	if repeat.Rule == (domain.RepeatChoice{Kind: domain.RepeatWeekdays}).Text() {
		return key, "1b"
	}
	if parts := simpleRule.FindStringSubmatch(repeat.Rule); parts != nil {
		return key, cmp.Or(parts[2], "1") + strings.ToLower(parts[1])
	}
	return "rrule:", strings.ReplaceAll(repeat.String(), " ", "_")
}
