package importer

import (
	"regexp"
	"strings"

	"todolist/domain"
)

// cellLink is a link that was in a cell's text.
type cellLink struct{ text, address string }

// linkAddress may hold one level of brackets, as Wikipedia's do.
const linkAddress = `(?:https?://|mailto:)(?:[^\s()]|\([^\s()]*\))+`

var (
	// linkInText is Markdown's or Jira's.
	linkInText = regexp.MustCompile(`\[([^\[\]]+)\]\((` + linkAddress + `)\)|\[([^\[\]|]+)\|((?:https?://|mailto:)[^\s\]|]+)(?:\|[\w-]+)?\]`)
	// linkFormula is a spreadsheet's, as a CSV file holds it.
	linkFormula = regexp.MustCompile(`(?i)^=(?:HYPERLINK|LIEN_HYPERTEXTE)\(\s*"([^"]+)"\s*[,;]\s*"((?:[^"]|"")+)"\s*\)$`)
	// pageLink follows the name of a page in Notion's cells. It is the page's address, or its file in the export.
	pageLink = regexp.MustCompile(`[\s\x{a0}]+\((` + linkAddress + `|(?:[^\s()]|\([^\s()]*\))+\.(?:md|html|csv))\)(?:,\s*|$)`)
)

// cutLinks leaves each link's text in its place.
func cutLinks(text string) (plain string, links []cellLink) {
	if !strings.ContainsAny(text, "[=") {
		return text, nil
	}
	if formula := linkFormula.FindStringSubmatch(text); formula != nil {
		plain = strings.ReplaceAll(formula[2], `""`, `"`)
		return plain, []cellLink{{plain, formula[1]}}
	}
	return linkInText.ReplaceAllStringFunc(text, func(link string) string {
		parts := linkInText.FindStringSubmatch(link)
		links = append(links, cellLink{parts[1] + parts[3], parts[2] + parts[4]})
		return parts[1] + parts[3]
	}), links
}

// cutPageLinks is cutLinks for a cell of names, which may be those of Notion's pages. It puts each of these on a line.
func cutPageLinks(text string) (plain string, links []cellLink) {
	if plain, links = cutLinks(text); links != nil || !strings.HasSuffix(text, ")") || strings.Contains(text, "\n") {
		return plain, links
	}
	var names []string
	start := 0
	for _, at := range pageLink.FindAllStringSubmatchIndex(text, -1) {
		name := domain.CleanLine(text[start:at[0]])
		names, links, start = append(names, name), append(links, cellLink{name, text[at[2]:at[3]]}), at[1]
	}
	if start < len(text) {
		return text, nil
	}
	return strings.Join(names, "\n"), links
}

var markdownBrackets = strings.NewReplacer("[", `\[`, "]", `\]`)

func (l cellLink) markdown() string {
	return "[" + markdownBrackets.Replace(l.text) + "](" + strings.ReplaceAll(l.address, " ", "%20") + ")"
}
