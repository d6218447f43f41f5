package domain

import "slices"

// Attribute names something that a user may be allowed to do to a subject.
type Attribute string

// The attributes. Each takes a pointer to the type that it starts with.
const (
	TaskView       Attribute = "TASK_VIEW"
	TaskEdit       Attribute = "TASK_EDIT"
	TaskToggle     Attribute = "TASK_TOGGLE"
	TaskDelete     Attribute = "TASK_DELETE"
	TaskRestore    Attribute = "TASK_RESTORE"
	TaskComment    Attribute = "TASK_COMMENT"
	TaskDuplicate  Attribute = "TASK_DUPLICATE"
	TaskFollow     Attribute = "TASK_FOLLOW"
	TaskAddSubtask Attribute = "TASK_ADD_SUBTASK"
	TaskAttach     Attribute = "TASK_ATTACH"

	AttachmentRemove Attribute = "ATTACHMENT_REMOVE"

	CommentEdit   Attribute = "COMMENT_EDIT"
	CommentDelete Attribute = "COMMENT_DELETE"

	ListView         Attribute = "LIST_VIEW"
	ListAdd          Attribute = "LIST_ADD"
	ListManage       Attribute = "LIST_MANAGE"
	ListLeave        Attribute = "LIST_LEAVE"
	ListEditSections Attribute = "LIST_EDIT_SECTIONS"
	ListAddWebhook   Attribute = "LIST_ADD_WEBHOOK"

	WebhookEdit Attribute = "WEBHOOK_EDIT"
	// WebhookAddForAll takes the team.
	WebhookAddForAll Attribute = "WEBHOOK_ADD_FOR_ALL"

	SavedViewEdit  Attribute = "SAVED_VIEW_EDIT"
	PastImportUndo Attribute = "IMPORT_UNDO"

	TokenRevoke Attribute = "TOKEN_REVOKE"
	DeviceEdit  Attribute = "DEVICE_EDIT"

	SessionEnd       Attribute = "SESSION_END"
	PasskeyRemove    Attribute = "PASSKEY_REMOVE"
	UserSecurity     Attribute = "USER_SECURITY"
	UserDisable      Attribute = "USER_DISABLE"
	UserSendLink     Attribute = "USER_SEND_LINK"
	UserResetTwoStep Attribute = "USER_RESET_TWO_STEP"
	UserUnlink       Attribute = "USER_UNLINK"
	PolicyEdit       Attribute = "POLICY_EDIT"
	AuditView        Attribute = "AUDIT_VIEW"

	LabelEdit    Attribute = "LABEL_EDIT"
	UploadManage Attribute = "UPLOAD_MANAGE"
	UserDelete   Attribute = "USER_DELETE"
)

var voters = map[Attribute]voter{
	TaskView: aboutTask(func(*User, *Task) bool { return true }),
	TaskEdit: aboutTask(func(u *User, t *Task) bool {
		return !t.Trashed() && (u.Has(RoleTaskManage) || !t.Done)
	}),
	TaskToggle:    aboutTask(func(_ *User, t *Task) bool { return !t.Trashed() }),
	TaskDelete:    aboutTask(func(u *User, t *Task) bool { return !t.Trashed() && managesOrOwns(u, t) }),
	TaskRestore:   aboutTask(func(u *User, t *Task) bool { return t.Trashed() && managesOrOwns(u, t) }),
	TaskComment:   aboutTask(func(_ *User, t *Task) bool { return !t.Trashed() }),
	TaskDuplicate: aboutTask(func(_ *User, t *Task) bool { return !t.Trashed() && !t.List.Archived }),
	TaskFollow:    aboutTask(func(_ *User, t *Task) bool { return !t.Trashed() }),
	TaskAddSubtask: aboutTask(func(u *User, t *Task) bool {
		return !t.Trashed() && !t.List.Archived && (u.Has(RoleTaskManage) || !t.Done)
	}),
	TaskAttach: aboutTask(func(_ *User, t *Task) bool { return !t.Trashed() }),

	AttachmentRemove: about(func(u *User, a *Attachment) bool {
		return a.Task != nil && sees(u, a.Task.List) && !a.Task.Trashed() && (a.AuthorID == u.ID || managesOrOwns(u, a.Task))
	}),

	CommentEdit: aboutComment(func(u *User, c *Comment) bool { return c.AuthorID == u.ID }),
	// A comment whose author is gone would otherwise stay for ever.
	CommentDelete: aboutComment(func(u *User, c *Comment) bool {
		return c.AuthorID == u.ID || (c.AuthorID == 0 && u.Has(RoleTaskManage))
	}),

	ListView: aboutList(func(*User, *List) bool { return true }),
	ListAdd:  aboutList(func(_ *User, l *List) bool { return !l.Archived }),
	// There is always a manager, so a list outlives its creator's account.
	ListManage: aboutList(func(u *User, l *List) bool {
		return l.ID != DefaultListID && (u.Has(RoleTaskManage) || l.CreatorID == u.ID)
	}),
	ListEditSections: aboutList(func(_ *User, l *List) bool { return !l.Archived }),
	ListLeave: aboutList(func(u *User, l *List) bool {
		return l.MembersOnly && l.CreatorID != u.ID && slices.Contains(l.Members, u.ID)
	}),

	ListAddWebhook:   aboutList(func(u *User, l *List) bool { return u.Has(RoleTaskManage) || l.CreatorID == u.ID }),
	WebhookAddForAll: about(func(u *User, _ *Team) bool { return u.Has(RoleAdmin) }),
	WebhookEdit:      about(func(u *User, w *Webhook) bool { return u.Has(RoleAdmin) || w.OwnerID == u.ID }),

	SavedViewEdit: about(func(u *User, v *SavedView) bool { return v.UserID == u.ID }),

	PastImportUndo: about(func(u *User, i *PastImport) bool { return i.UserID == u.ID || u.Has(RoleTaskManage) }),

	TokenRevoke: about(func(u *User, t *Token) bool { return t.UserID == u.ID }),
	DeviceEdit:  about(func(u *User, d *Device) bool { return d.Session.User.ID == u.ID }),

	SessionEnd:       about(func(u *User, s *Session) bool { return u.Has(RoleAdmin) || s.User.ID == u.ID }),
	PasskeyRemove:    about(func(u *User, p *Passkey) bool { return p.UserID == u.ID }),
	UserSecurity:     about(func(u, subject *User) bool { return u.Has(RoleAdmin) || subject.ID == u.ID }),
	UserDisable:      about(administersAnother),
	UserSendLink:     about(func(u, subject *User) bool { return u.Has(RoleAdmin) && !subject.Disabled && !subject.OnlyLinked() }),
	UserResetTwoStep: about(administersAnother),
	// People unlink themselves only from a provider, and only if that leaves them a password.
	UserUnlink: about(func(u, subject *User) bool {
		return subject.Linked() && (administersAnother(u, subject) || (subject.ID == u.ID && subject.PasswordHash != "" && subject.LDAP.Subject == ""))
	}),
	PolicyEdit: about(func(u *User, _ *Policy) bool { return u.Has(RoleAdmin) }),
	AuditView:  about(func(u *User, _ *AuditQuery) bool { return u.Has(RoleAdmin) }),

	// A label is the team's. It is only ever loaded for someone who can see a task that carries it.
	LabelEdit:    about(func(*User, *Label) bool { return true }),
	UploadManage: about(func(u *User, up *Upload) bool { return up.UserID == u.ID && !up.Busy() }),
	UserDelete:   about(administersAnother),
}

func administersAnother(u, subject *User) bool {
	return u.Has(RoleAdmin) && subject.ID != u.ID
}

// sees is the one rule of visibility. [Team.Scope] carries it into SQL.
func sees(u *User, l *List) bool {
	return l != nil && (!l.MembersOnly || u.Has(RoleTaskManage) || l.CreatorID == u.ID || slices.Contains(l.Members, u.ID))
}

func aboutList(rule func(u *User, l *List) bool) voter {
	return about(func(u *User, l *List) bool { return sees(u, l) && !l.Deleted && rule(u, l) })
}

// aboutTask makes seeing the task a precondition of the rule.
func aboutTask(rule func(u *User, t *Task) bool) voter {
	return about(func(u *User, t *Task) bool { return sees(u, t.List) && rule(u, t) })
}

func aboutComment(rule func(u *User, c *Comment) bool) voter {
	return about(func(u *User, c *Comment) bool {
		return c.Task != nil && sees(u, c.Task.List) && !c.Task.Trashed() && rule(u, c)
	})
}

// An anonymous task has no owner, so only managers pass.
func managesOrOwns(u *User, t *Task) bool {
	return u.Has(RoleTaskManage) || (t.Owner != nil && t.Owner.ID == u.ID)
}

// Can is the one decision behind both a button and its request.
// No user, an unknown attribute and a subject of the wrong type are all denied.
func Can(u *User, attribute Attribute, subject any) bool {
	vote, known := voters[attribute]
	return u != nil && known && vote(u, subject)
}

type voter func(u *User, subject any) bool

// about makes a voter of a rule on one type of subject.
func about[S any](rule func(u *User, subject *S) bool) voter {
	return func(u *User, subject any) bool {
		typed, _ := subject.(*S)
		return typed != nil && rule(u, typed)
	}
}
