package locales_test

import (
	"testing"
	"time"

	"todolist/views/locales"
)

func TestEachLanguageWritesPluralsNumbersAndDatesItsOwnWay(t *testing.T) {
	en, fr := locales.For("en", "fr"), locales.For("", "fr-BE, en;q=0.5")
	first := time.Date(2027, time.February, 1, 15, 4, 0, 0, time.UTC)
	for _, test := range []struct{ got, want string }{
		{en.N("list.count", 0), "0 tasks"},
		{en.N("list.count", 1), "1 task"},
		{en.N("list.count", 9999), "9999 tasks"},
		{en.N("list.count", 1234567), "1,234,567 tasks"},
		{fr.N("list.count", 0), "0 tâche"},
		{fr.N("list.count", 2), "2 tâches"},
		{fr.N("list.count", 1_000_000), "1\u202f000\u202f000 tâches"},
		{fr.N("flash.saved", 1), fr.T("flash.saved")},
		{en.Instant(first), "Feb 1, 2027, 3:04 PM"},
		{fr.Instant(first), "1er févr. 2027 à 15:04"},
		{fr.Day(first.AddDate(0, 0, 1), first), "2 févr."},
		{en.Day(first, first.AddDate(1, 0, 0)), "Feb 1, 2027"},
		{fr.T("no.such_key"), locales.MissingMark + "no.such_key⟧"},
	} {
		if test.got != test.want {
			t.Errorf("got %q, want %q", test.got, test.want)
		}
	}
}
