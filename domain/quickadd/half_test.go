package quickadd_test

import (
	"flag"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"todolist/domain/quickadd"
)

// checkSeeded tries the same cases at each run, unless -rapid.seed chooses others.
func checkSeeded(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		_ = seed.Set("1")
	}
	rapid.Check(t, property)
}

// datePieces are ways to write a date, understood or not, with the words that join them.
var datePieces = map[string]struct{ title, days, times, zones, joints string }{
	"en": {
		title: "Swim",
		days: "Tuesday|on Friday|fri|Mondays|next Monday|this Thursday|tomorrow|today|April 3|3 April|on the 15th|next week|in 2 weeks|" +
			"2027-04-03|every Monday|every day|every other week|every weekday|Monday to Friday|Tue/Thu|Mon-Wed|Mon, Wed|Tue & Thu|" +
			"3/4|on 03/04/2027|3-5 April|April 3-5|15-Mar|weekends|yesterday|twice a week|3x a week|every few days|every 2 hours|" +
			"most Fridays|the 2nd Tuesday|Thurday",
		times:  "7am|at 7am|at 3:30 pm|at 15:00|at noon|by 5pm|2-4pm|from 2pm to 4pm|9am-5pm|3ish|at 2 or 3pm|at half past 3|between 2 and 4",
		zones:  " EST| (PST)| UTC+2| London time| Eastern| Europe/Paris",
		joints: " |, | and | or | & | / | - | to | or maybe | and then | until | except | but not ",
	},
	"fr": {
		title: "Piscine",
		days: "mardi|le vendredi|les lundis|lundi prochain|ce jeudi|demain|aujourd'hui|le 3 avril|le 15|la semaine prochaine|dans 2 semaines|" +
			"03/04/2027|tous les lundis|tous les jours|un jeudi sur deux|du lundi au vendredi|mar/jeu|lun-mer|mardi, jeudi|" +
			"3-5 avril|du 3 au 5 avril|les 3 et 4 avril|hier|deux fois par semaine|toutes les 2 heures|certains lundis|le 2e mardi|mercedi",
		times:  "à 7h|14h30|à 15:00|à midi|vers 18h|14h-16h|de 14h à 16h|entre 14h et 16h|à 14h ou 15h|à neuf heures|à 9h moins le quart",
		zones:  " UTC| (heure de Paris)| heure de Montréal| UTC+2| EST",
		joints: " |, | et | ou | & | / | - | ou bien | puis | sauf | mais pas | voire ",
	},
}

func TestADateIsTakenWholeOrNotAtAll(t *testing.T) {
	for language, pieces := range datePieces {
		oneOf := func(list string) *rapid.Generator[string] { return rapid.SampledFrom(strings.Split(list, "|")) }
		days, times, zones, joints := oneOf(pieces.days), oneOf(pieces.times), oneOf(pieces.zones), oneOf(pieces.joints)
		piece := rapid.OneOf(days, days, times, rapid.Custom(func(t *rapid.T) string { return times.Draw(t, "time") + zones.Draw(t, "zone") }))
		date := rapid.Custom(func(t *rapid.T) string {
			text := piece.Draw(t, "piece")
			for range rapid.IntRange(1, 2).Draw(t, "more") {
				text += rapid.OneOf(rapid.Just(" "), joints).Draw(t, "joint") + piece.Draw(t, "piece")
			}
			return text
		})
		checkSeeded(t, func(t *rapid.T) {
			o := options(language)
			o.Now = o.Now.AddDate(0, 0, rapid.IntRange(0, 6).Draw(t, "day of the week"))
			for range 20 {
				line := pieces.title + " " + date.Draw(t, "date")
				got := quickadd.Parse(line, o)
				if left := leftOf(got.Title, pieces.title, pieces.joints); !got.Due.IsZero() && left != "" {
					t.Fatalf("%q is due %v, and leaves %q", line, got.Due, left)
				}
			}
		})
	}
}

func TestATimeIsNotTakenFromItsDaysOnAnyDayOfTheWeek(t *testing.T) {
	t.Parallel()
	const line = "Swim Tue/Thu 7am"
	for day := range 7 {
		o := options("en")
		o.Now = o.Now.AddDate(0, 0, day)
		if got := summary(quickadd.Parse(line, o)); got != line {
			t.Errorf("on a %v: %s", o.Now.Weekday(), got)
		}
	}
}

// leftOf is what a title holds besides the words that it was given and those that join dates.
func leftOf(title, given, joints string) string {
	var left []string
	for _, word := range wordsIn(title) {
		if word != given && !strings.Contains(joints, " "+word+" ") {
			left = append(left, word)
		}
	}
	return strings.Join(left, " ")
}
