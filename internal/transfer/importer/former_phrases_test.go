package importer_test

import (
	"strings"
	"testing"

	"todolist/internal/transfer/importer"
)

func TestARepeatThatWasOnceReadOtherwiseKeepsItsFormerKey(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ language, phrase, now, then string }{
		{"en", "Monday to Friday", "FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR", ""},
		{"fr", "tous les 15 jours le mardi", "FREQ=WEEKLY;INTERVAL=2;BYDAY=TU", "FREQ=DAILY;INTERVAL=15"},
		{"en", "every monday and friday", "FREQ=WEEKLY;BYDAY=MO,FR", "no other"},
	} {
		r := readTableFile(t, tableFile("Title,Repeat\nA,"+c.phrase+"\n"), importer.Options{Language: c.language}).records[0]
		want := strings.Replace(r.Key, c.now, c.then, 1)
		if c.then == "no other" {
			want = ""
		}
		var former string
		for _, then := range r.Former {
			former += then.Key
		}
		if r.Repeat.Rule != c.now || former != want {
			t.Errorf("%s: the rule is %s, and the former key %q, want %q", c.phrase, r.Repeat.Rule, former, want)
		}
	}
}
