package importer

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"todolist/domain"
)

// foldText is text in lower case, without accents or invisible marks, and with single plain spaces.
func foldText(text string) string {
	return domain.FoldSpace(strings.Map(func(c rune) rune {
		if c > unicode.MaxASCII && unicode.In(c, unicode.Mn, unicode.Cf) {
			return -1
		}
		return unicode.ToLower(c)
	}, norm.NFKD.String(text)))
}

var pluralMarks = strings.NewReplacer("(s)", "", "(e)", "")

// foldWords is foldText with punctuation taken for space: "Date d’échéance :" is "date d echeance".
func foldWords(text string) string {
	return strings.Join(strings.FieldsFunc(pluralMarks.Replace(foldText(text)), func(c rune) bool {
		return unicode.IsSpace(c) || unicode.IsPunct(c)
	}), " ")
}

// wordTable gives each of the words, which commas separate, their value.
func wordTable[V comparable](words map[V]string) map[string]V {
	table := map[string]V{}
	for value, list := range words {
		for word := range strings.SplitSeq(list, ",") {
			table[strings.TrimSpace(word)] = value
		}
	}
	return table
}

// The words of cells, as foldWords writes them.
var (
	yesNoWords = wordTable(map[bool]string{
		true: `yes, y, true, t, 1, 1 0, x, on, ok, ✓, ✔, ☑, ☒, ✅, done, complete, completed, finished, closed, resolved, checked, 100,
			oui, o, vrai, v, fait, faite, faits, termine, terminee, fini, finie, clos, close, cloture, cloturee, ferme, fermee,
			acheve, achevee, realise, realisee, resolu, resolue, effectue, effectuee, terminees, termines`,
		false: `no, n, false, f, 0, 0 0, off, ☐, ✗, ✘, ❌, open, todo, to do, not done, not started, pending, new, incomplete, unchecked,
			needs action, never, none, non, faux, a faire, pas fait, non fait, non faite, non termine, non terminee, non commence,
			non commencee, ouvert, ouverte, nouveau, nouvelle, jamais, aucun, aucune,
			non demarre, non demarree, non demarrees, pas commence, pas commencee`,
	})
	priorityWords = wordTable(map[domain.Priority]string{
		domain.PriorityHigh: `high, highest, very high, urgent, critical, important, h, a, 1, p1,
			haute, haut, tres haute, elevee, eleve, forte, urgente, critique, importante,
			blocker, bloquant, bloquante, la plus haute, la plus elevee, le plus eleve`,
		domain.PriorityMedium: `medium, med, normal, m, b, 2, p2, moyenne, moyen, normale, major, majeur, majeure`,
		domain.PriorityLow: `low, lowest, very low, minor, l, c, 3, p3, basse, bas, tres basse, faible, mineure,
			trivial, triviale, mineur, minimum, la plus basse, la plus faible`,
		domain.PriorityNone: `none, no, no priority, 0, 4, p4, aucune, aucun, non, sans`,
	})
	repeatWords = wordTable(map[string]string{
		"FREQ=DAILY":              `daily, quotidien, quotidienne, journalier, journaliere`,
		"FREQ=WEEKLY":             `weekly, hebdo, hebdomadaire`,
		"FREQ=MONTHLY":            `monthly, mensuel, mensuelle`,
		"FREQ=MONTHLY;INTERVAL=3": `quarterly, trimestriel, trimestrielle`,
		"FREQ=YEARLY":             `yearly, annual, annually, annuel, annuelle`,
	})
	monthWords = wordTable(map[int]string{
		1: "jan, january, janv, janvier", 2: "feb, february, fev, fevr, fevrier", 3: "mar, march, mars",
		4: "apr, april, avr, avril", 5: "may, mai", 6: "jun, june, juin", 7: "jul, july, juil, juill, juillet",
		8: "aug, august, aou, aout", 9: "sep, sept, september, septembre", 10: "oct, october, octobre",
		11: "nov, november, novembre", 12: "dec, december, decembre",
	})
	noSectionWords = wordTable(map[bool]string{true: `untitled section, no section, not sectioned, section sans titre, aucune section, sans section`})
	// underWayWords are statuses of an open task that say more than that.
	underWayWords = wordTable(map[bool]string{true: `in progress, doing, started, en cours`})
	totalWords    = wordTable(map[bool]string{true: `total, totals, grand total, subtotal, totaux, total general, sous total`})
	dateFillers   = wordTable(map[bool]string{true: `le, the, of, er, st, nd, rd, th,
		mon, monday, tue, tues, tuesday, wed, wednesday, thu, thur, thurs, thursday, fri, friday, sat, saturday, sun, sunday,
		lun, lundi, mardi, mer, mercredi, jeu, jeudi, ven, vendredi, sam, samedi, dim, dimanche`})
)

// isNothing reports whether a cell is empty, or is one of the ways to write that it is.
func isNothing(text string) bool {
	switch strings.ToLower(text) {
	case "", "-", "--", "–", "—", "n/a", "#n/a", "na", "null", "none", "nan", "nat", "aucun", "aucune":
		return true
	}
	return false
}

// sectionCell is empty for the names that programs give to the tasks outside any section.
func sectionCell(text string) string {
	if text = domain.CleanLine(text); isNothing(text) || len(text) < maxDateCell && noSectionWords[foldWords(text)] {
		return ""
	}
	return text
}

func parseYesNo(text string) (yes, known bool) {
	if isNothing(text) || text == "[ ]" || text == "[]" {
		return false, true
	}
	// Folding would take these for 1.
	if strings.HasPrefix(text, "-") || strings.TrimRight(text, " \u00a0%") == "1" && text != "1" {
		return false, false
	}
	yes, known = yesNoWords[foldWords(text)]
	return yes, known
}

// parsePriorityCell reads a word, a rank from 1 for the highest, both as in "3 - High", or up to three "!".
func parsePriorityCell(text string) (domain.Priority, bool) {
	if isNothing(text) {
		return domain.PriorityNone, true
	}
	if len(text) <= int(domain.PriorityHigh) && strings.Trim(text, "!") == "" {
		return domain.Priority(len(text)), true
	}
	words := foldWords(wholeNumber(text))
	if rank, word, both := strings.Cut(words, " "); both && digits(rank) > 0 && digits(word) == 0 && word != "0" {
		words = word
	}
	priority, known := priorityWords[words]
	return priority, known
}

// wholeNumber takes off the zero decimals that a spreadsheet may add to a number.
func wholeNumber(text string) string {
	if at := strings.IndexAny(text, ".,"); at > 0 && strings.Trim(text[at+1:], "0") == "" {
		return text[:at]
	}
	return text
}
