package views

import (
	"github.com/a-h/templ"

	"todolist/domain"
)

// Page is a screen, which [Document] and [Partial] render with and without the layout.
type Page struct {
	Title string
	Main  templ.Component
	// Section is the path of the menu entry that the page belongs to.
	Section string
}

// Frame is what surrounds a page.
type Frame struct {
	// Menu is nil on pages that stand alone, such as the login form.
	Menu  *Menu
	Flash *Flash
}

// Menu is what the sidebar shows.
type Menu struct {
	Section string
	Counts  domain.Counts
	// Revision is the state of the database that the page shows.
	Revision int64
}

// Flash is a message shown once. It is translated when shown, which may be in a newly chosen language.
type Flash struct {
	Key string `json:"k"`
	// Count chooses the plural form and Name is quoted, in the messages that take them.
	Count int    `json:"c,omitzero"`
	Name  string `json:"n,omitzero"`
	// Skipped is how many tasks a bulk action left alone.
	Skipped int `json:"s,omitzero"`
	// Undo is the action that the message offers to take back.
	Undo string `json:"u,omitzero"`
	// Link is an address to copy.
	Link   string `json:"l,omitzero"`
	Failed bool   `json:"f,omitzero"`
	// Open is the path of a task that the message offers to go to.
	Open string `json:"o,omitzero"`
	// Unfinished are the ids, between commas, of completed tasks whose subtasks the message offers to complete.
	Unfinished string `json:"r,omitzero"`
	// Problem, if set, is said in place of Key.
	Problem *domain.Problem `json:"p,omitzero"`
}

func (f *Flash) text(v *Viewer) string {
	if f.Problem != nil {
		return v.Problem(*f.Problem)
	}
	text := v.N(f.Key, f.Count, "Name", f.Name)
	if f.Skipped > 0 {
		text += " " + v.N("flash.skipped", f.Skipped)
	}
	return text
}

// Region is a part of a page that is kept up to date while it is open.
// Its element carries data-live="REGION PATH", where the path holds all that its rendering depends on.
type Region string

// The regions.
const (
	MenuRegion    Region = "menu"
	ListRegion    Region = "list"
	DetailRegion  Region = "detail"
	HistoryRegion Region = "history"
	InboxRegion   Region = "inbox"
	ListsRegion   Region = "lists"
	LabelsRegion  Region = "labels"
	TokensRegion  Region = "tokens"
	PushRegion    Region = "push"
	UploadRegion  Region = "upload"
	ImportsRegion Region = "imports"
	UsersRegion   Region = "users"

	SecurityRegion     Region = "security"
	UserSecurityRegion Region = "user-security"
	AuditRegion        Region = "audit"
	WebhooksRegion     Region = "webhooks"
	WebhookRegion      Region = "webhook"
)

func (r Region) at(path string) string {
	return string(r) + " " + path
}
