package quickadd_test

import (
	"slices"
	"strings"
	"testing"
	"unicode"

	"pgregory.net/rapid"

	"todolist/domain"
	"todolist/domain/quickadd"
)

// lines are runs of words from the examples, so that they nearly make sense, with some noise.
func lines() *rapid.Generator[string] {
	all := examples()
	run := rapid.Custom(func(t *rapid.T) string {
		words := strings.Fields(rapid.SampledFrom(all).Draw(t, "example").line)
		from := rapid.IntRange(0, len(words)-1).Draw(t, "from")
		return strings.Join(words[from:], " ") + rapid.SampledFrom([]string{"", "", "", ",", ".", ")", `"`, " -", "\u00a0"}).Draw(t, "tail")
	})
	return rapid.Map(rapid.SliceOfN(rapid.OneOf(run, run, run, rapid.StringN(0, 4, -1)), 0, 5), func(runs []string) string {
		return strings.Join(runs, " ")
	})
}

type failer interface{ Fatalf(string, ...any) }

// wordsIn cuts at spaces and at the punctuation that may go with a part.
func wordsIn(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(".,;:!?…)-–—", r) })
}

func checkNoWordIsLost(t failer, line string, o quickadd.Options) quickadd.Result {
	result := quickadd.Parse(line, o)
	rest, from := "", 0
	for _, part := range result.Parts {
		if part.Start < from || part.Text == "" || part.Text != line[part.Start:part.End] || slices.Contains(o.Plain, part.Text) {
			t.Fatalf("%q: misplaced part %+v", line, part)
		}
		rest, from = rest+line[from:part.Start]+" ", part.End
	}
	if !slices.Equal(wordsIn(rest+line[from:]), wordsIn(result.Title)) {
		t.Fatalf("%q: title %q with parts %+v", line, result.Title, result.Parts)
	}
	has := func(kind quickadd.Kind) bool {
		return slices.ContainsFunc(result.Parts, func(p quickadd.Part) bool { return p.Kind == kind })
	}
	if has(quickadd.KindRepeat) == result.Repeat.IsZero() || (has(quickadd.KindDue) || has(quickadd.KindRepeat)) == result.Due.IsZero() {
		t.Fatalf("%q: parts and values disagree: %+v", line, result)
	}
	checkReadsBack(t, line, result.Due, result.Repeat)
	return result
}

// checkReadsBack checks that the full form could have set the same.
func checkReadsBack(t failer, text string, due domain.Due, repeat domain.Repeat) {
	sameDue, _ := domain.ParseDue(due.String())
	sameRepeat, _ := domain.ParseRepeat(repeat.Choice().Text())
	if sameDue != due || sameRepeat != repeat {
		t.Fatalf("%q: %v and %v do not read back", text, due, repeat)
	}
}

func checkPlainGivesBackTheLine(t failer, line, language string) {
	var plain []string
	for _, part := range quickadd.Parse(line, options(language)).Parts {
		plain = append(plain, part.Text)
		checkNoWordIsLost(t, line, options(language, part.Text))
	}
	if got := checkNoWordIsLost(t, line, options(language, plain...)); got.Title != strings.TrimSpace(line) || len(got.Parts) > 0 {
		t.Fatalf("%q with %q plain gives %+v", line, plain, got)
	}
}

func TestParseLosesNoWordThatItDoesNotReport(t *testing.T) {
	lines := lines()
	checkSeeded(t, func(t *rapid.T) {
		line := lines.Draw(t, "line")
		checkNoWordIsLost(t, line, options("en"))
		checkNoWordIsLost(t, line, options("fr"))
	})
}

func TestMarkingEveryPartPlainGivesBackTheLine(t *testing.T) {
	lines := lines()
	checkSeeded(t, func(t *rapid.T) {
		line := lines.Draw(t, "line")
		checkPlainGivesBackTheLine(t, line, "en")
		checkPlainGivesBackTheLine(t, line, "fr")
	})
}

func TestALabelIsWhatTheDomainTakesForOne(t *testing.T) {
	pieces := rapid.SampledFrom([]string{"📌", "👩‍💻", "🇫🇷", "1️⃣", "€", "→", "g", "É", "東", "ข่าว", "7", "_", "%", "+", "-", " ", ",", "#", "zzzzzzzzzzzz"})
	checkSeeded(t, func(t *rapid.T) {
		name := strings.Join(rapid.SliceOfN(pieces, 1, 6).Draw(t, "pieces"), "")
		want, _ := domain.ParseLabels(name)
		if strings.Contains(name, ",") {
			want = nil
		}
		if got := quickadd.Parse(`Pin it #"`+name+`"`, options("en")).Labels; !slices.Equal(got, want) {
			t.Fatalf("%q in quotes gives %q, want %q", name, got, want)
		}
		if strings.ContainsAny(name, " ,#") || strings.Trim(name, "7_%+-") == "" {
			return // Only quotes tell these from other text.
		}
		if got := quickadd.Parse("Pin it #"+name, options("en")).Labels; !slices.Equal(got, want) {
			t.Fatalf("%q gives %q, want %q", name, got, want)
		}
	})
}

func FuzzParse(f *testing.F) {
	for i, e := range examples() {
		if i%10 == 0 {
			f.Add(e.line, e.language)
		}
	}
	f.Fuzz(func(t *testing.T, line, language string) {
		checkNoWordIsLost(t, line, options(language))
		checkPlainGivesBackTheLine(t, line, language)
	})
}

func FuzzParseWhen(f *testing.F) {
	for _, text := range []string{"+3w", "3/4", "2 Jan 2031 09:35", "every! 3 days", "tous les lundis à 9h jusqu'au 3 mai", "1900-01-01 00:00"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		due, repeat, ok := quickadd.ParseWhen(text, options("fr"))
		if ok == due.IsZero() {
			t.Fatalf("%q = %v, %t", text, due, ok)
		}
		checkReadsBack(t, text, due, repeat)
	})
}

func BenchmarkParse(b *testing.B) {
	fill := func(piece string) string { return strings.Repeat(piece, quickadd.MaxLine/len(piece)) }
	for name, line := range map[string]string{
		"usual":   "Send the quote tomorrow 3pm #sales @user !1",
		"words":   fill("a "),
		"quotes":  fill(`“ #" 'a `),
		"names":   fill("@a "),
		"repeats": fill("every Feb 30 "),
		"days":    fill("in 999 workdays "),
	} {
		b.Run(name, func(b *testing.B) {
			o := options("en")
			for b.Loop() {
				quickadd.Parse(line, o)
			}
		})
	}
}
