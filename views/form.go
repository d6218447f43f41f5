package views

import (
	"cmp"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/a-h/templ"

	"todolist/domain"
)

// The names of form fields that are not a task's or a user's properties.
const (
	CSRFName        = "_csrf_token"
	KeyName         = "_key"
	UsernameName    = "_username"
	PasswordName    = "_password"
	TargetName      = "_target_path"
	EmailName       = "email"
	NewPasswordName = "change_password_form[plainPassword][first]"
	RepeatName      = "change_password_form[plainPassword][second]"
	QuickName       = "text"
	LinesName       = "lines"
	PlainName       = "plain"
	CommentName     = "comment"
	DoneName        = "done"
	IDsName         = "ids"
	OperationName   = "step"
	ActionName      = "action"
	ReviveName      = "revive"
	ShortcutsName   = "account[shortcuts]"
)

// WritingNames are the fields that hold a user's writing, which an error page hands back.
var WritingNames = []string{
	QuickName, LinesName, CommentName, NewItemName, RewordName,
	TaskGroup.Name(domain.FieldTitle), TaskGroup.Name(domain.FieldContent), TaskGroup.Name(domain.FieldChecklist),
}

// Group is a family of form fields, named group[field] as in Symfony.
type Group string

// The groups.
const (
	TaskGroup    Group = "task"
	UserGroup    Group = "user"
	ListGroup    Group = "list"
	AccountGroup Group = "account"
	// BaseGroup holds the fingerprints of a task when its edit began.
	BaseGroup Group = "base"
	// SeenGroup holds those of the other version shown in a conflict.
	SeenGroup Group = "seen"
	// KeepGroup holds, for each clashing field, KeepTheirs or anything else for one's own.
	KeepGroup Group = "keep"
)

// KeepTheirs is the choice, in a conflict, of the other person's value.
const KeepTheirs = "theirs"

// Name is the name of the group's form field for a property.
func (g Group) Name(field domain.Field) string {
	return string(g) + "[" + string(field) + "]"
}

// Form is what a form shows: its first values, or what was sent and why it came back.
type Form struct {
	Values   url.Values
	Problems domain.Invalid
	// Expired is set when the form was sent from a session that had ended.
	Expired bool
	// Returned is set when the values are the user's own, not yet saved.
	Returned bool
}

// Fill gives the fields of a group their first values, leaving those that were sent.
func (f *Form) Fill(group Group, values map[domain.Field]string) {
	if f.Values == nil {
		f.Values = url.Values{}
	}
	for field, value := range values {
		if !f.Values.Has(group.Name(field)) {
			f.Values.Set(group.Name(field), value)
		}
	}
}

// Set replaces the values of a group's fields in a form that was sent.
func (f *Form) Set(group Group, values map[domain.Field]string) {
	for field, value := range values {
		f.Values.Set(group.Name(field), value)
	}
}

// Group returns the values of a group, by property.
func (f *Form) Group(group Group) map[domain.Field]string {
	values := map[domain.Field]string{}
	for name := range f.Values {
		if rest, ok := strings.CutPrefix(name, string(group)+"["); ok && strings.HasSuffix(rest, "]") {
			values[domain.Field(strings.TrimSuffix(rest, "]"))] = f.Values.Get(name)
		}
	}
	return values
}

func (f *Form) value(name string) string {
	return domain.MakeStorable(f.Values.Get(name))
}

// ticks reports of a user whether they are chosen in the people field of that name.
func (f *Form) ticks(name string) func(*domain.User) bool {
	return func(user *domain.User) bool { return slices.Contains(f.Values[name], strconv.FormatInt(user.ID, 10)) }
}

// control describes one labelled form control.
type control struct {
	// ID is needed only where two controls of a page share a field.
	ID    string
	Name  string
	Field domain.Field
	// Label and Hint are already translated.
	Label, Hint  string
	Type         string
	Autocomplete string
	Required     bool
	Autofocus    bool
}

type option struct {
	Value, Label string
}

// keyedOptions are an empty choice, then the values, each labelled by the key that ends with it.
func keyedOptions[S ~string](v *Viewer, keyPrefix, empty string, values []S) []option {
	options := []option{{"", empty}}
	for _, value := range values {
		if value != "" {
			options = append(options, option{string(value), v.T(keyPrefix + string(value))})
		}
	}
	return options
}

func (c control) id() string {
	return cmp.Or(c.ID, "field-"+string(c.Field))
}

// attributes are those that inputs, text areas and selects share. After a failure, focus goes to a field at fault.
func (c control) attributes(f Form) templ.Attributes {
	_, invalid := f.Problems[c.Field]
	attributes := templ.Attributes{
		"id": c.id(), "name": c.Name, "required": c.Required,
		"autofocus": invalid || (c.Autofocus && len(f.Problems) == 0),
	}
	if c.Autocomplete != "" {
		attributes["autocomplete"] = c.Autocomplete
	}
	if invalid {
		attributes["aria-invalid"], attributes["aria-describedby"] = "true", c.id()+"-problem"
	} else if c.Hint != "" {
		attributes["aria-describedby"] = c.id() + "-hint"
	}
	return attributes
}
