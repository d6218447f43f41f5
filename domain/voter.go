package domain

// Attribute names something that a user may be allowed to do to a subject.
type Attribute string

// The attributes. Those that start with Task take a *Task, those that start with User a *User.
const (
	TaskEdit    Attribute = "TASK_EDIT"
	TaskToggle  Attribute = "TASK_TOGGLE"
	TaskDelete  Attribute = "TASK_DELETE"
	TaskRestore Attribute = "TASK_RESTORE"
	UserDelete  Attribute = "USER_DELETE"
)

var voters = map[Attribute]voter{
	TaskEdit: about(func(u *User, t *Task) bool {
		return !t.Trashed() && (u.Has(RoleTaskManage) || !t.Done)
	}),
	TaskToggle: about(func(_ *User, t *Task) bool {
		return !t.Trashed()
	}),
	TaskDelete: about(func(u *User, t *Task) bool {
		return !t.Trashed() && managesOrOwns(u, t)
	}),
	TaskRestore: about(func(u *User, t *Task) bool {
		return t.Trashed() && managesOrOwns(u, t)
	}),
	UserDelete: about(func(u, subject *User) bool {
		return u.Has(RoleAdmin) && subject.ID != u.ID
	}),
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
