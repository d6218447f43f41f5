package domain

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/trustelem/zxcvbn/frequency"
)

// NewPassword is a password being chosen, typed twice. It is never trimmed or cut.
type NewPassword struct {
	First, Second string
}

// Problems checks the length, in characters of any kind, that the password is not a common one,
// and that both entries agree.
func (p NewPassword) Problems() Invalid {
	problems := Invalid{}
	switch length := utf8.RuneCountInString(p.First); {
	case length < MinPassword:
		problems.Add(FieldPassword, &Problem{Code: TooShort, Limit: MinPassword})
	case length > MaxPassword:
		problems.Add(FieldPassword, &Problem{Code: TooLong, Limit: MaxPassword})
	case isCommon(p.First):
		problems.Add(FieldPassword, &Problem{Code: CommonPassword})
	case p.First != p.Second:
		problems.Add(FieldPasswordRepeat, &Problem{Code: Mismatch})
	}
	return problems
}

// ProblemsFor also refuses the owner's username, their address, and what comes before its @.
func (p NewPassword) ProblemsFor(owner Profile) Invalid {
	problems := p.Problems()
	mailbox, _, _ := strings.Cut(owner.Email, "@")
	if slices.Contains([]string{FoldCase(owner.Username), FoldCase(owner.Email), FoldCase(mailbox)}, FoldCase(p.First)) {
		problems.Add(FieldPassword, &Problem{Code: OwnName})
	}
	return problems
}

// NamesSite reports whether the password is the product's name or one of these, whatever its case, spaces and punctuation.
func (p NewPassword) NamesSite(names ...string) bool {
	letters := func(text string) string {
		return strings.Join(strings.FieldsFunc(FoldCase(text), func(r rune) bool { return !unicode.In(r, unicode.L, unicode.N) }), "")
	}
	typed := letters(p.First)
	return typed != "" && slices.ContainsFunc(append(names, "todolist", "ToDo & Co", "ToDo and Co"), func(name string) bool { return letters(name) == typed })
}

// isCommon reads all of zxcvbn's lists, because it files a password that is also a word or a name under
// the list that ranks it highest. They are scanned as they are: an index would stay in memory beside them.
func isCommon(password string) bool {
	password = strings.ToLower(password)
	for _, list := range frequency.FrequencyLists {
		if slices.Contains(list, password) {
			return true
		}
	}
	return false
}
