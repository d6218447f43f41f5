package importer

import (
	"cmp"
	"errors"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"
	"time"

	"todolist/domain"
	"todolist/internal/transfer/taskfile"
)

// FormatTodoTxt is one task per line.
const FormatTodoTxt Format = "todotxt"

var (
	todoSyntax = regexp.MustCompile(`^(?:x |\([A-Z]\) |\d{4}-\d\d-\d\d )|\s(?:[+@]\pL|due:\d)`)
	todoMarkup = regexp.MustCompile(`^\s*(?:<[?!]|<\w+[^@\n]*>\s*<|\{\\rtf|BEGIN:V)`)
	// todoOutline starts a line of Markdown, Org or TaskPaper, which have @tags too.
	todoOutline  = regexp.MustCompile(`^\s*(?:[-+]|\*+|#+) `)
	todoPriority = regexp.MustCompile(`^\([A-Z]\)$`)
	todoDay      = regexp.MustCompile(`^\d{4}[-/.]\d\d?[-/.]\d\d?$`)
	todoDated    = regexp.MustCompile(`^X +\d{4}-\d\d-\d\d `)
	todoRec      = regexp.MustCompile(`^(\+?)(\d*)([dwmyb])$`)

	todoFrequencies = map[string]string{"d": "DAILY", "w": "WEEKLY", "m": "MONTHLY", "y": "YEARLY"}
)

// isTodoTxt takes any text that is named as such, and other text if half of its lines use the syntax.
func isTodoTxt(j *job, head string) bool {
	if todoMarkup.MatchString(head) {
		return false
	}
	if extension := strings.ToLower(path.Ext(j.file.Name)); extension == ".txt" || extension == "" {
		return true
	}
	marked, bare := countTodoLines(head)
	return marked >= bare
}

// isSurelyTodoTxt takes text whose every line uses the syntax, before its commas can make it a table.
func isSurelyTodoTxt(j *job, head string) bool {
	extension := strings.ToLower(path.Ext(j.file.Name))
	_, bare := countTodoLines(head)
	return bare == 0 && !todoMarkup.MatchString(head) && j.Columns == nil && extension != ".csv" && extension != ".tsv"
}

func countTodoLines(head string) (marked, bare int) {
	for line := range strings.FieldsFuncSeq(head, func(r rune) bool { return r == '\n' || r == '\r' }) {
		if todoSyntax.MatchString(line) && !todoOutline.MatchString(line) {
			marked++
		} else if strings.TrimSpace(line) != "" {
			bare++
		}
	}
	return marked, bare
}

func readTodoTxt(j *job) error {
	s := j.source()
	var buffer []byte
	for {
		d := j.draftAt(s.line)
		var err error
		if buffer, err = s.appendLine(buffer[:0]); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		// Files that were joined have a byte-order mark in the middle.
		line := domain.CleanLine(strings.TrimPrefix(string(buffer), "\ufeff"))
		if line == "" {
			continue
		}
		if strings.Count(line, " ") > maxEntryParts {
			return entryTooLarge(d.Line)
		}
		d.Plain = true
		d.identifyByText(line)
		d.todoWords(d.todoStart(line))
		if err := d.send(); err != nil {
			return err
		}
	}
}

// todoStart reads the state, the priority and the dates that start a line, and returns the rest.
func (d *recordDraft) todoStart(line string) string {
	take := func(matches func(string) bool) string {
		word, rest, _ := strings.Cut(line, " ")
		if rest == "" || !matches(word) {
			return ""
		}
		line = strings.TrimLeft(rest, " ")
		return word
	}
	priority := func() {
		if word := take(todoPriority.MatchString); word != "" {
			d.Priority = todoPriorityOf(word[1])
		}
	}
	// A capital X starts a title, unless a date follows.
	d.Done = take(func(word string) bool {
		return word == "x" || (word == "X" && todoDated.MatchString(line))
	}) != ""
	priority()
	if d.Done {
		d.DoneAt = d.instant("x", take(todoDay.MatchString))
		if d.Priority == domain.PriorityNone {
			priority()
		}
	}
	d.CreatedAt = d.instant("created", take(todoDay.MatchString))
	return line
}

func todoPriorityOf(letter byte) domain.Priority {
	switch letter {
	case 'A':
		return domain.PriorityHigh
	case 'B':
		return domain.PriorityMedium
	}
	return domain.PriorityLow
}

// todoWords reads the title, the tags and the keys. A tag within the sentence also stays in the title.
func (d *recordDraft) todoWords(text string) {
	var title []string
	var clock string
	end := 0
	for word := range strings.SplitSeq(text, " ") {
		key, value, _ := strings.Cut(word, ":")
		key = strings.ToLower(key)
		switch {
		case key == "time" && clock == "" && isTodoClock(value):
			clock = value
		case value != "" && d.todoKey(key, value):
		case word == "" || d.todoTag(word):
			if len(title) > 0 {
				title = append(title, word)
			}
		default:
			title = append(title, taskfile.UnescapeWord(word, len(title) == 0))
			end = len(title)
		}
	}
	d.Title = cmp.Or(strings.Join(title[:end], " "), text)
	if clock != "" && !d.Due.Day.IsZero() {
		d.setDue("due", d.Due.String()+"T"+clock, d.job.Now.Location())
	} else {
		d.keep("time", clock)
	}
}

func isTodoClock(text string) bool {
	return slices.ContainsFunc([]string{taskfile.TimeLayout, "15:04"}, func(layout string) bool {
		_, err := time.Parse(layout, text)
		return err == nil
	})
}

// todoTag takes the first +project as the list, and other projects and each @context as labels.
func (d *recordDraft) todoTag(word string) bool {
	if len(word) < 2 || (word[0] != '+' && word[0] != '@') || taskfile.IsNumber(word[1:]) {
		return false
	}
	if name := taskfile.UnescapeTag(word[1:]); word[0] == '+' && d.List.Name == "" {
		d.List.Name = name
	} else {
		d.Labels = append(d.Labels, name)
	}
	return true
}

// todoKey reads a key:value that it knows. Any other, like a URL, belongs to the title.
func (d *recordDraft) todoKey(key, value string) bool {
	switch key {
	case "due":
		if d.Due.IsZero() {
			d.setDue(key, value, d.job.Now.Location())
			return true
		}
	case "rec", "rrule":
		if d.Repeat.IsZero() {
			d.setRepeat(key, value, todoRule(key, value))
			return true
		}
	case "pri":
		if letter := strings.ToUpper(value); !todoPriority.MatchString("(" + letter + ")") {
			d.unread(NoteUnreadPriority, key, value)
			return true
		} else if d.Priority == domain.PriorityNone {
			d.Priority = todoPriorityOf(letter[0])
			return true
		}
	case "created":
		if d.CreatedAt.IsZero() {
			d.CreatedAt = d.instant(key, value)
			return true
		}
	case "t":
		if !todoDay.MatchString(value) {
			return false
		}
		if d.Start.IsZero() {
			start, _ := parseStampDue(value, time.UTC)
			d.startOn(start, time.UTC, key, value)
			return true
		}
	default:
		return false
	}
	d.keep(key, value)
	return true
}

// todoRule reads rec:, which counts from completion unless it starts with +, and the product's rrule:.
func todoRule(key, value string) string {
	if key == "rrule" {
		return strings.ReplaceAll(value, "_", " ")
	}
	parts := todoRec.FindStringSubmatch(strings.ToLower(value))
	if parts == nil {
		return ""
	}
	repeat := domain.Repeat{AfterCompletion: parts[1] == ""}
	if count := cmp.Or(parts[2], "1"); parts[3] != "b" {
		repeat.Rule = "FREQ=" + todoFrequencies[parts[3]] + ";INTERVAL=" + count
	} else if count == "1" {
		repeat.Rule = domain.RepeatChoice{Kind: domain.RepeatWeekdays}.Text()
	}
	return repeat.String()
}
