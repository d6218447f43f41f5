package domain

import "strings"

// TaskInput is a task as typed: the text of each field that was sent. A field left out is not changed.
type TaskInput map[Field]string

// Input returns the editable fields as a form shows them.
func (s *TaskState) Input() TaskInput {
	input := TaskInput{}
	for _, field := range taskFields {
		if field.parse != nil {
			input[field.name] = field.text(s)
		}
	}
	return input
}

// ApplyTo returns the state with the input's values, or an [Invalid].
func (in TaskInput) ApplyTo(state TaskState) (TaskState, error) {
	problems := Invalid{}
	for _, field := range taskFields {
		if text, sent := in[field.name]; sent && field.parse != nil {
			problems.Add(field.name, field.parse(&state, text))
		}
	}
	if state.Title == "" {
		problems.Add(FieldTitle, &Problem{Code: Blank})
	}
	return state, problems.Err()
}

// FieldQuick is the one line that adds a task.
const FieldQuick Field = "quick"

// MaxQuickLine is the longest line that quick add reads, in characters: a title and all that can follow it.
const MaxQuickLine = 2000

// QuickLines returns the lines of a text that each add a task, without their bullets and boxes.
func QuickLines(text string) ([]string, *Problem) {
	var lines []string
	for line := range strings.SplitSeq(CleanText(text), "\n") {
		line = CleanLine(line)
		if line = line[len(itemBox.FindString(line)):]; line == "" {
			continue
		}
		if lines = append(lines, line); len(lines) > MaxBulk {
			return nil, &Problem{Code: TooMany, Limit: MaxBulk}
		}
	}
	if len(lines) == 0 {
		return nil, &Problem{Code: Blank}
	}
	return lines, nil
}

// CheckQuickLine refuses a line that is not worth reading.
func CheckQuickLine(line string) *Problem {
	problem := checkRequired(line, MaxQuickLine)
	if problem != nil && problem.Code == TooLong {
		problem.Limit = MaxTitle // That is the limit which the user has to get under.
	}
	return problem
}

// InLine makes a problem with one of several lines name that line.
func (p *Problem) InLine(line string) *Problem {
	return p.about(line, LineTooLong)
}
