package markdown

import "strings"

// The bounds within which parsing stays quick and its result small.
const (
	maxLines = 3000
	maxAts   = 2000
	// maxMarks is for one run of lines without a blank one: each unclosed mark searches the rest of it.
	maxMarks = 1500
	// maxSearched is the bytes that those searches could read in the whole text.
	maxSearched = 25_000_000
	// maxIndent is the length of what opens a line of a list or a quotation, and so bounds nesting.
	maxIndent = 60
	// maxCells counts the cells that a table adds to its short rows too.
	maxCells = 20_000
	// maxExpansion is the bytes of address that references could repeat.
	maxExpansion = 500_000
)

// tooIntricate reports whether parsing could take quadratic time or give a huge page.
// Such a text is shown as it was typed.
func tooIntricate(source string) bool {
	if strings.Count(source, "\n") >= maxLines || strings.Count(source, "@") > maxAts {
		return true
	}
	var marks, searched, columns, cells, longestDefinition int
	previous := ""
	for line := range strings.Lines(source) {
		if strings.Trim(line, " \t\r\n") == "" { // Other spaces do not end a paragraph.
			marks, columns = 0, 0
		}
		for _, mark := range []string{"*", "_", "[", "]", "`", "~", "<"} {
			marks += strings.Count(line, mark)
		}
		columns = max(columns, strings.Count(line, "|"))
		cells, searched = cells+columns, searched+marks*len(line)
		opening := line[:len(line)-len(strings.TrimLeft(line, " \t>-+*0123456789.)"))]
		if marks > maxMarks || searched > maxSearched || cells > maxCells || (len(opening) > maxIndent && nests(opening)) {
			return true
		}
		// A reference's address follows its label, or is on the next line.
		if strings.Contains(line, "]:") || strings.Contains(previous, "]:") {
			longestDefinition = max(longestDefinition, len(line))
		}
		previous = line
	}
	return longestDefinition*strings.Count(source, "[") > maxExpansion
}

// nests tells the opening of a nested block from a long rule or number.
func nests(opening string) bool {
	return strings.Count(opening, " ")+strings.Count(opening, "\t")+strings.Count(opening, ">") > maxIndent/3
}
