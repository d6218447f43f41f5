package domain

import (
	"errors"
	"maps"
	"slices"
	"strings"
)

// The kinds of refusal that a use case can answer with, besides [Invalid] and [Conflict].
var (
	ErrNotFound       = errors.New("not found")
	ErrForbidden      = errors.New("forbidden")
	ErrBadCredentials = errors.New("wrong username or password")
	ErrDeadLink       = errors.New("the link has expired or has been used")
	ErrTooLate        = errors.New("the step has expired or has been taken")
)

// ErrDiskFull marks a failure that lasts until the operator makes room.
var ErrDiskFull = errors.New("the disk is full")

// ProblemCode names what is wrong with a value. Each has a sentence under "invalid" in the catalogues.
type ProblemCode string

// The problems that validation reports.
const (
	Blank       ProblemCode = "blank"
	TooLong     ProblemCode = "too_long"
	TooShort    ProblemCode = "too_short"
	Unreadable  ProblemCode = "unreadable"
	NotEmail    ProblemCode = "not_email"
	NotAChoice  ProblemCode = "not_a_choice"
	Taken       ProblemCode = "taken"
	Mismatch    ProblemCode = "mismatch"
	LastAdmin   ProblemCode = "last_admin"
	TooMany     ProblemCode = "too_many"
	NoSelection ProblemCode = "no_selection"

	CommonPassword  ProblemCode = "common_password"
	OwnName         ProblemCode = "own_name"
	SiteName        ProblemCode = "site_name"
	NotConfirmed    ProblemCode = "not_confirmed"
	WrongPassword   ProblemCode = "wrong_password"
	WrongLogin      ProblemCode = "wrong_login"
	WrongCode       ProblemCode = "wrong_code"
	KeyExpired      ProblemCode = "key_expired"
	LastFactor      ProblemCode = "last_factor"
	NoPasskeys      ProblemCode = "no_passkeys"
	TooManyPasskeys ProblemCode = "too_many_passkeys"

	NoPush         ProblemCode = "no_push"
	BadEndpoint    ProblemCode = "bad_endpoint"
	BadPushKeys    ProblemCode = "bad_push_keys"
	NotPublic      ProblemCode = "not_public"
	TooManyDevices ProblemCode = "too_many_devices"

	NotAURL         ProblemCode = "not_a_url"
	NotYourList     ProblemCode = "not_your_list"
	TooManyWebhooks ProblemCode = "too_many_webhooks"

	InThePast     ProblemCode = "in_the_past"
	TooManyTokens ProblemCode = "too_many_tokens"
	WrongType     ProblemCode = "wrong_type"
	UnknownField  ProblemCode = "unknown_field"
	BadCursor     ProblemCode = "bad_cursor"
	LabelComma    ProblemCode = "label_comma"

	NoSuchDate      ProblemCode = "no_such_date"
	NoSuchTime      ProblemCode = "no_such_time"
	TimeNeedsDay    ProblemCode = "time_needs_day"
	BadRule         ProblemCode = "bad_rule"
	RuleNeverOccurs ProblemCode = "rule_never_occurs"
	NotADate        ProblemCode = "not_a_date"
	LabelTooLong    ProblemCode = "label_too_long"
	ItemTooLong     ProblemCode = "item_too_long"
	LineTooLong     ProblemCode = "line_too_long"
	NameTaken       ProblemCode = "name_taken"
	ListClosed      ProblemCode = "list_closed"
	FileTooLarge    ProblemCode = "file_too_large"
	StorageFull     ProblemCode = "storage_full"
	TooManyPixels   ProblemCode = "too_many_pixels"
	NotInvited      ProblemCode = "not_invited"
	SectionTaken    ProblemCode = "section_taken"
	NotANumber      ProblemCode = "not_a_number"
	NoSuchSection   ProblemCode = "no_such_section"
	NoSuchParent    ProblemCode = "no_such_parent"
	OwnAncestor     ProblemCode = "own_ancestor"
	TooDeep         ProblemCode = "too_deep"
	TooManySubtasks ProblemCode = "too_many_subtasks"
	WiderList       ProblemCode = "wider_list"
	NotYourTasks    ProblemCode = "not_your_tasks"
	CannotSee       ProblemCode = "cannot_see"
	NoFile          ProblemCode = "no_file"
	StillWorking    ProblemCode = "still_working"
	NoSuchName      ProblemCode = "no_such_name"
)

// Problem is what is wrong with one value.
type Problem struct {
	Code  ProblemCode
	Limit int    // the bound that was passed, if any
	Value string // the part of the input at fault, if the sentence names it
}

// Naming is a problem whose sentence quotes the start of the value at fault.
func Naming(code ProblemCode, value string) *Problem {
	return &Problem{Code: code, Value: FirstRunes(MakeStorable(value), 80)}
}

// about makes a problem with one of several values name that value, if it is too long.
func (p *Problem) about(value string, tooLong ProblemCode) *Problem {
	if p.Code != TooLong {
		return p
	}
	named := Naming(tooLong, value)
	named.Limit = p.Limit
	return named
}

// Field names one property of a user or a task.
type Field string

// Invalid is the error for bad input: the first problem of each field at fault.
type Invalid map[Field]Problem

func (v Invalid) Error() string {
	var parts []string
	for _, field := range slices.Sorted(maps.Keys(v)) {
		parts = append(parts, string(field)+": "+string(v[field].Code))
	}
	return "invalid input (" + strings.Join(parts, ", ") + ")"
}

// Add records a problem, unless it is nil or the field already has one.
func (v Invalid) Add(field Field, problem *Problem) {
	if _, known := v[field]; problem != nil && !known {
		v[field] = *problem
	}
}

// First returns one of the problems, always the same, for a place that shows only one.
func (v Invalid) First() Problem {
	return v[slices.Min(slices.Collect(maps.Keys(v)))]
}

// Err returns v as an error, or nil when it holds no problem.
func (v Invalid) Err() error {
	if len(v) == 0 {
		return nil
	}
	return v
}
