package quickadd

import (
	"strconv"
	"strings"
)

// table gives a value to expressions of one or more folded words.
type table[T any] map[string]T

// words is a table without values.
type words = table[struct{}]

// longestExpression is the most words that a table's key may have.
const longestExpression = 6

// tableOf spreads keys written "this|or that".
func tableOf[T any](entries map[string]T) table[T] {
	t := table[T]{}
	for keys, value := range entries {
		for key := range strings.SplitSeq(keys, "|") {
			t[key] = value
		}
	}
	return t
}

func wordsOf(keys string) words {
	return tableOf(map[string]struct{}{keys: {}})
}

// numbered gives the keys the values from, from+1 and so on.
func numbered[T ~int](from T, keys ...string) table[T] {
	entries := map[string]T{}
	for i, key := range keys {
		entries[key] = from + T(i)
	}
	return tableOf(entries)
}

func (t table[T]) has(key string) bool {
	_, ok := t[key]
	return ok
}

// cursor walks through one phrase. Every method that reads either succeeds or leaves it where it was.
type cursor struct {
	*scanner
	// at is the next token.
	at int
	// bridge is a token that may be read although punctuation comes before it.
	bridge int
}

func (s *scanner) cursorAt(i int) *cursor {
	return &cursor{scanner: s, at: i, bridge: i}
}

// peek is the next word, or nothing if the phrase cannot go on.
func (c *cursor) peek() string {
	if c.at >= len(c.tokens) {
		return ""
	}
	t := c.tokens[c.at]
	if t.plain || t.quoted || (c.at != c.bridge && (t.bracketed || c.tokens[c.at-1].tail != "")) {
		return ""
	}
	return t.key
}

// over lets the phrase go on past one of those tails, if the last word has it.
func (c *cursor) over(tails ...string) bool {
	for _, tail := range tails {
		if c.at > 0 && c.at < len(c.tokens) && c.tokens[c.at-1].tail == tail && !c.tokens[c.at].bracketed {
			c.bridge = c.at
			return true
		}
	}
	return false
}

// try keeps what read consumed only if it succeeds.
func (c *cursor) try(read func() bool) bool {
	saved := *c
	if read() {
		return true
	}
	*c = saved
	return false
}

// lookUp reads the table's longest expression.
func lookUp[T any](c *cursor, t table[T]) (value T, found bool) {
	ahead, key := *c, make([]byte, 0, 64)
	for n := 0; n < longestExpression && ahead.peek() != ""; n++ {
		key = append(key, ahead.peek()...)
		ahead.at++
		if v, ok := t[string(key)]; ok {
			value, found, *c = v, true, ahead
		}
		key = append(key, ' ')
	}
	return value, found
}

// into is [lookUp] for use in a chain of conditions.
func into[T any](c *cursor, t table[T], value *T) bool {
	v, ok := lookUp(c, t)
	if ok {
		*value = v
	}
	return ok
}

func (c *cursor) take(w words) bool {
	_, ok := lookUp(c, w)
	return ok
}

// skip is take for words that may be absent.
func (c *cursor) skip(w words) bool {
	c.take(w)
	return true
}

// digits reads a whole number within the bounds.
func (c *cursor) digits(low, high int, n *int) bool {
	value, ok := atoi(c.peek())
	if !ok || value < low || value > high {
		return false
	}
	*n = value
	c.at++
	return true
}

// count reads a number of days, weeks or the like, in digits or in words.
func (c *cursor) count(n *int) bool {
	return c.digits(1, 999, n) || into(c, c.lang.numbers, n)
}

// atoi reads up to four digits and nothing else.
func atoi(text string) (int, bool) {
	if len(text) > 4 || strings.Trim(text, "0123456789") != "" {
		return 0, false
	}
	n, err := strconv.Atoi(text)
	return n, err == nil
}

// ends reports whether the line ends here, or goes on with something that cannot continue the phrase
// as the "floor" of "3rd floor" does.
func (c *cursor) ends() bool {
	return c.loose || c.endsStrictly()
}

// endsStrictly is ends, even when the text is only a due.
func (c *cursor) endsStrictly() bool {
	next := c.after(c.at)
	return next == "" || c.lang.connectives.has(next)
}
