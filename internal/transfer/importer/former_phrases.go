package importer

import (
	"regexp"
	"strings"

	"todolist/domain"
)

var (
	dayRange    = regexp.MustCompile(`(?i)\pL\.?\s*[-–]\s*\pL|\pL\.? (to|through|thru|au|à) \pL|\d.* (on weekdays|en semaine)`)
	fifteenDays = regexp.MustCompile(`(?i)(15|quinze) jours`)
)

// noteFormerPhrase gives a task whose repeat comes from words the key that earlier versions stored it under.
// They read no range of days, and took "tous les 15 jours le mardi" for every 15 days.
func (d *recordDraft) noteFormerPhrase(text string) {
	_, days, _ := strings.Cut(d.Repeat.Rule, "BYDAY=")
	switch {
	case days != "" && fifteenDays.MatchString(text):
		d.former = append(d.former, func(then *recordDraft) { then.Repeat = domain.Repeat{Rule: "FREQ=DAILY;INTERVAL=15"} })
	case strings.Contains(days, ",") && dayRange.MatchString(text):
		d.former = append(d.former, func(then *recordDraft) { then.Repeat = domain.Repeat{} })
	}
}
