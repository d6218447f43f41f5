package quickadd

import (
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"todolist/domain"
)

// closing is the punctuation that may follow a word.
const closing = ".,;:!?…)"

// token is a run of text between spaces.
type token struct {
	// start and end bound the word, without an opening bracket or its tail.
	start, end int
	// key is the word without case or accents.
	key string
	// tail is the punctuation that follows the word.
	tail      string
	bracketed bool
	quoted    bool
	// plain is set on what the user wants as text.
	plain bool
}

// scanner holds a line that is being read.
type scanner struct {
	line         string
	tokens       []token
	lang         *language
	now          time.Time
	today        domain.Date
	users, lists domain.Names
	// loose is set when the whole text is known to be a due, so that no word can belong to a title.
	loose bool
}

func newScanner(line string, o Options, lang *language) *scanner {
	s := &scanner{line: line, lang: lang, now: o.Now, today: domain.DateOf(o.Now)}
	if strings.Contains(line, "@") {
		s.users = domain.NewNames(o.Users)
	}
	if strings.Contains(line, "+") {
		s.lists = domain.NewNames(o.Lists)
	}
	quoted := quotedBytes(line)
	at := 0
	for field := range strings.FieldsSeq(line) {
		at += strings.Index(line[at:], field)
		word, bracketed := strings.CutPrefix(field, "(")
		t := token{start: at + len(field) - len(word), bracketed: bracketed, quoted: quoted[at]}
		core := strings.TrimRight(word, closing)
		if strings.EqualFold(word, "every!") || strings.EqualFold(word, "ev!") {
			core = word
		}
		t.end, t.key, t.tail = t.start+len(core), fold(core), word[len(core):]
		s.tokens = append(s.tokens, t)
		at += len(field)
	}
	return s
}

// fold drops case and accents, and straightens apostrophes and hyphens.
func fold(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '’':
			return '\''
		case r == '‑':
			return '-'
		case unicode.Is(unicode.Mn, r):
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(text))
}

var closingQuotes = map[rune]rune{'"': '"', '`': '`', '“': '”', '«': '»', '\'': '\'', '‘': '’'}

// quotedBytes marks what lies between quotes. A quote that is never closed, an apostrophe and the
// inch mark of 27" open nothing.
func quotedBytes(line string) []bool {
	quoted := make([]bool, len(line))
	unclosed := map[rune]bool{}
	for i, r := range line {
		closer, opens := closingQuotes[r]
		if !opens || quoted[i] || unclosed[r] || (r != '`' && isWordy(lastRune(line[:i]))) {
			continue
		}
		end := quoteEnd(line, i+utf8.RuneLen(r), closer)
		unclosed[r] = end < 0
		for j := i; j < end; j++ {
			quoted[j] = true
		}
	}
	return quoted
}

// quoteEnd is the offset past the closing quote, or -1.
func quoteEnd(line string, from int, closer rune) int {
	for i, r := range line[from:] {
		if r != closer {
			continue
		}
		end := from + i + utf8.RuneLen(r)
		if next, _ := utf8.DecodeRuneInString(line[end:]); (r != '\'' && r != '’') || !isWordy(string(next)) {
			return end
		}
	}
	return -1
}

func lastRune(text string) string {
	_, size := utf8.DecodeLastRuneInString(text)
	return text[len(text)-size:]
}

func isWordy(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return unicode.In(r, unicode.L, unicode.N, unicode.M) })
}

// keepOnly makes every token plain, but those of the parts that hold none of the plain texts.
func (s *scanner) keepOnly(parts []Part, plain []string) {
	open := make([]bool, len(s.line)+1)
	for _, part := range parts {
		for i := part.Start; i < part.End; i++ {
			open[i] = true
		}
	}
	// A plain text counts only from a word's start to a word's end: "#a" says nothing about "#ab".
	edge := make([]bool, len(s.line)+1)
	for _, t := range s.tokens {
		for i := t.end; i <= t.end+len(t.tail); i++ {
			edge[i] = true
		}
	}
	for _, text := range plain {
		for _, t := range s.tokens {
			start := t.start
			if t.bracketed && strings.HasPrefix(text, "(") {
				start--
			}
			if end := start + len(text); end <= len(s.line) && edge[end] && s.line[start:end] == text {
				clear(open[start:end])
			}
		}
	}
	for i, t := range s.tokens {
		s.tokens[i].plain = !open[t.start]
	}
}

// text is the line from one token up to another, which it leaves out.
func (s *scanner) text(from, to int) string {
	return s.line[s.tokens[from].start:s.tokens[to-1].end]
}

// before is the word that runs into token i with no punctuation between them, or nothing.
func (s *scanner) before(i int) string {
	if i <= 0 || i >= len(s.tokens) || s.tokens[i-1].tail != "" || s.tokens[i].bracketed {
		return ""
	}
	return s.tokens[i-1].key
}

// after is the word at token i if the one before runs into it, or nothing. A mark is not a word.
func (s *scanner) after(i int) string {
	if i >= len(s.tokens) || s.tokens[i-1].tail != "" || s.tokens[i].bracketed {
		return ""
	}
	key := s.tokens[i].key
	if strings.Trim(key, dashes+"|") == "" || strings.ContainsAny(key[:1], "#@+!") {
		return ""
	}
	return key
}
