// Package route names every address, so that none is spelled twice.
// Paths here are relative to the base URL.
package route

import (
	"fmt"
	"strconv"
	"strings"
)

// Pattern is a path with at most one parameter, written :id or :token.
type Pattern string

// The routes. Who may use each is in handlers/routes.go.
const (
	Home    Pattern = "/"
	Account Pattern = "/account"
	Live    Pattern = "/live"
	Palette Pattern = "/palette"
	Healthz Pattern = "/healthz"
	Readyz  Pattern = "/readyz"
	Assets  Pattern = "/assets/*"

	Manifest      Pattern = "/manifest.webmanifest"
	ServiceWorker Pattern = "/service-worker.js"
	Offline       Pattern = "/offline"
	Share         Pattern = "/share"
	CalDAV        Pattern = "/dav/"
	Connect       Pattern = "/account/connect"

	Login        Pattern = "/login"
	SecondStep   Pattern = "/login/second-step"
	PasskeyLogin Pattern = "/login/passkey"
	OIDCLogin    Pattern = "/login/oidc"
	OIDCCallback Pattern = "/login/oidc/callback"
	LinkLogin    Pattern = "/login/link/:token"
	Logout       Pattern = "/logout"
	Setup        Pattern = "/setup/:token"
	ResetRequest Pattern = "/reset-password"
	Reset        Pattern = "/reset-password/reset/:token"
	ResetSend    Pattern = "/reset-password/send-email/:id"
	Unsubscribe  Pattern = "/unsubscribe/:token"

	Tasks             Pattern = "/tasks"
	TasksDone         Pattern = "/tasks/done"
	TasksToday        Pattern = "/tasks/today"
	TasksUpcoming     Pattern = "/tasks/upcoming"
	TasksMine         Pattern = "/tasks/mine"
	TasksAll          Pattern = "/tasks/all"
	TasksMove         Pattern = "/tasks/move"
	TasksFinish       Pattern = "/tasks/complete-subtasks"
	TasksFilter       Pattern = "/tasks/filter"
	TasksSet          Pattern = "/tasks/set"
	TaskPreview       Pattern = "/tasks/preview"
	TaskSeveral       Pattern = "/tasks/several"
	TasksTrash        Pattern = "/tasks/trash"
	TasksBulk         Pattern = "/tasks/bulk"
	TasksUndo         Pattern = "/tasks/undo"
	TaskQuick         Pattern = "/tasks/quick"
	TaskCreate        Pattern = "/tasks/create"
	Task              Pattern = "/tasks/:id"
	TaskEdit          Pattern = "/tasks/:id/edit"
	TaskToggle        Pattern = "/tasks/:id/toggle"
	TaskConfirmDelete Pattern = "/tasks/:id/confirm-delete"
	TaskDelete        Pattern = "/tasks/:id/delete"
	TaskRestore       Pattern = "/tasks/:id/restore"
	TaskChecklist     Pattern = "/tasks/:id/checklist"
	TaskHistory       Pattern = "/tasks/:id/history"
	TaskComments      Pattern = "/tasks/:id/comments"
	TaskDuplicate     Pattern = "/tasks/:id/duplicate"
	TaskSubtasks      Pattern = "/tasks/:id/subtasks"
	TaskFold          Pattern = "/tasks/:id/fold"
	TaskFollow        Pattern = "/tasks/:id/follow"
	CommentEdit       Pattern = "/comments/:id/edit"
	CommentDelete     Pattern = "/comments/:id/delete"

	Tokens         Pattern = "/account/tokens"
	TokenRevoke    Pattern = "/account/tokens/revoke"
	FeedReplace    Pattern = "/account/calendar"
	Feed           Pattern = "/calendar/:token"
	Import         Pattern = "/import"
	ImportContinue Pattern = "/import/continue"
	Export         Pattern = "/export"

	Device       Pattern = "/account/device"
	PushTurnOn   Pattern = "/account/device/push"
	PushTopics   Pattern = "/account/device/topics"
	PushTest     Pattern = "/account/device/test"
	DeviceRemove Pattern = "/account/device/remove"

	Security            Pattern = "/account/security"
	Password            Pattern = "/account/password"
	Email               Pattern = "/account/email"
	SessionsEnd         Pattern = "/account/sessions/end"
	Link                Pattern = "/account/link"
	LinkLDAP            Pattern = "/account/link-directory"
	Unlink              Pattern = "/account/unlink"
	Enrol               Pattern = "/account/two-step"
	Authenticator       Pattern = "/account/authenticator"
	AuthenticatorRemove Pattern = "/account/authenticator/remove"
	PasskeyBegin        Pattern = "/account/passkeys/new"
	PasskeyAdd          Pattern = "/account/passkeys"
	PasskeyRemove       Pattern = "/account/passkeys/remove"
	RecoveryCodes       Pattern = "/account/recovery-codes"

	Inbox      Pattern = "/inbox"
	Labels     Pattern = "/labels"
	LabelEdit  Pattern = "/labels/edit"
	Lists      Pattern = "/lists"
	ListCreate Pattern = "/lists/create"
	List       Pattern = "/lists/:id"
	ListEdit   Pattern = "/lists/:id/edit"
	ListDelete Pattern = "/lists/:id/delete"
	ListLeave  Pattern = "/lists/:id/leave"
	ListPin    Pattern = "/lists/:id/pin"

	TaskAttachments     Pattern = "/tasks/:id/attachments"
	Attachment          Pattern = "/attachments/:id"
	AttachmentThumbnail Pattern = "/attachments/:id/thumbnail"
	AttachmentRemove    Pattern = "/attachments/:id/remove"
	ImportUndo          Pattern = "/imports/:id/undo"

	Webhooks       Pattern = "/webhooks"
	WebhookCreate  Pattern = "/webhooks/create"
	Webhook        Pattern = "/webhooks/:id"
	WebhookEdit    Pattern = "/webhooks/:id/edit"
	WebhookDelete  Pattern = "/webhooks/:id/delete"
	WebhookPause   Pattern = "/webhooks/:id/pause"
	WebhookSecret  Pattern = "/webhooks/:id/secret" //nolint:gosec // It is an address.
	WebhookTest    Pattern = "/webhooks/:id/test"
	DeliveryResend Pattern = "/deliveries/:id/resend"
	DeliverySkip   Pattern = "/deliveries/:id/skip"

	SectionCreate   Pattern = "/lists/:id/sections"
	SectionEdit     Pattern = "/sections/:id/edit"
	SectionDelete   Pattern = "/sections/:id/delete"
	SavedViewCreate Pattern = "/views/create"
	SavedView       Pattern = "/views/:id"
	SavedViewEdit   Pattern = "/views/:id/edit"
	SavedViewDelete Pattern = "/views/:id/delete"

	Users             Pattern = "/users"
	UserCreate        Pattern = "/users/create"
	UserEdit          Pattern = "/users/:id/edit"
	UserConfirmDelete Pattern = "/users/:id/confirm-delete"
	UserDelete        Pattern = "/users/:id/delete"
	UserSecurity      Pattern = "/users/:id/security"
	UserDisable       Pattern = "/users/:id/disable"
	UserEnable        Pattern = "/users/:id/enable"
	UserUnlink        Pattern = "/users/:id/unlink"
	UserResetTwoStep  Pattern = "/users/:id/reset-two-step"
	UserMailRetry     Pattern = "/users/:id/mail/retry"
	UserMailDiscard   Pattern = "/users/:id/mail/discard"
	MailRetry         Pattern = "/users/mail/retry"
	Policy            Pattern = "/users/policy"
	Installation      Pattern = "/users/installation"
	TestMail          Pattern = "/users/mail/test"
	SignOutAll        Pattern = "/users/sign-out"
	Audit             Pattern = "/audit"
)

// Path returns the pattern with its parameter, if it has one, filled in.
func (p Pattern) Path(param ...any) string {
	before, after, takesOne := p.split()
	if !takesOne {
		return string(p)
	}
	return before + fmt.Sprint(param...) + after
}

// split returns what stands on each side of the parameter.
func (p Pattern) split() (before, after string, takesOne bool) {
	before, rest, takesOne := strings.Cut(string(p), ":")
	if i := strings.IndexByte(rest, '/'); i >= 0 {
		after = rest[i:]
	}
	return before, after, takesOne
}

// matchID reports whether the path is of this pattern, and returns its id if the pattern has one.
func (p Pattern) matchID(path string) (id int64, ok bool) {
	before, after, takesOne := p.split()
	if !takesOne {
		return 0, path == string(p)
	}
	rest, starts := strings.CutPrefix(path, before)
	digits, ends := strings.CutSuffix(rest, after)
	id, ok = ParseID(digits)
	return id, ok && starts && ends
}

// ParseID accepts a positive int64 in its one plain spelling.
func ParseID(s string) (id int64, ok bool) {
	id, err := strconv.ParseInt(s, 10, 64)
	if err != nil || id <= 0 || strconv.FormatInt(id, 10) != s {
		return 0, false
	}
	return id, true
}
