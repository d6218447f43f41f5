package domain

import "strings"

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
