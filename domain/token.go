package domain

import (
	"slices"
	"strconv"
	"strings"
	"time"
)

// Limits on tokens.
const (
	// MaxTokens is how many API tokens one user holds, expired ones included.
	MaxTokens = 50
	// MaxTokenName is in characters.
	MaxTokenName = 60
	// TokenUseInterval is the least time between two records of a token's use.
	TokenUseInterval = time.Minute
)

// FieldExpires is when a token stops working.
const FieldExpires Field = "expires"

// TokenKind is what a token opens. It opens nothing else.
type TokenKind string

// The kinds of token.
const (
	TokenAPI  TokenKind = "api"
	TokenFeed TokenKind = "feed"
)

// Prefix starts every secret of the kind, so that people and scanners recognise one that has leaked.
func (k TokenKind) Prefix() string {
	return "todo_" + string(k) + "_"
}

// Token lets a program act as a user. Its secret is given once, and only a hash of it is kept.
type Token struct {
	ID       int64
	UserID   int64
	Kind     TokenKind
	Name     string
	ReadOnly bool

	CreatedAt time.Time
	// ExpiresAt is zero for a token that never expires, and LastUsedAt for one never used.
	ExpiresAt, LastUsedAt time.Time
}

// Expired reports whether the token has stopped working.
func (t *Token) Expired(now time.Time) bool {
	return !t.ExpiresAt.IsZero() && !now.Before(t.ExpiresAt)
}

// TokenInput is an API token as it is asked for.
type TokenInput struct {
	Name     string
	ReadOnly bool
	// Expires is empty for never, the last day that it works, an RFC 3339 instant, or a span such as 30d or 12h.
	Expires string
}

// Token checks the input of a user whose present, in their zone, is now.
func (in TokenInput) Token(user *User, now time.Time) (*Token, error) {
	token := &Token{UserID: user.ID, Kind: TokenAPI, Name: CleanLine(in.Name), ReadOnly: in.ReadOnly, CreatedAt: now}
	problems := Invalid{}
	problems.Add(FieldName, checkRequired(token.Name, MaxTokenName))
	if text := CleanLine(in.Expires); text != "" {
		var problem *Problem
		token.ExpiresAt, problem = parseExpiry(text, now)
		problems.Add(FieldExpires, problem)
	}
	return token, problems.Err()
}

func parseExpiry(text string, now time.Time) (at time.Time, problem *Problem) {
	digits, inDays := strings.CutSuffix(text, "d")
	days, daysErr := strconv.ParseInt(digits, 10, 16)
	span, spanErr := time.ParseDuration(text)
	switch due, problem := ParseDue(text); {
	case inDays && daysErr == nil:
		at = now.AddDate(0, 0, int(days))
	case spanErr == nil:
		at = now.Add(span)
	case problem != nil:
		return at, Naming(NotADate, text)
	case due.Timed():
		at = due.At
	default:
		at = due.Day.AddDays(1).At(0, now.Location())
	}
	if !at.After(now) {
		return at, &Problem{Code: InThePast}
	}
	return at, nil
}

// TokensOfKind keeps the tokens of one kind.
func TokensOfKind(tokens []*Token, kind TokenKind) []*Token {
	return slices.DeleteFunc(slices.Clone(tokens), func(t *Token) bool { return t.Kind != kind })
}
