package domain_test

import (
	"strings"
	"testing"
	"time"

	"todolist/domain"
)

var (
	adminUser  = &domain.User{ID: 1, Profile: domain.Profile{Username: "admin", Role: domain.RoleAdmin}}
	ownerUser  = &domain.User{ID: 2, Profile: domain.Profile{Username: "owner", Role: domain.RoleUser}}
	memberUser = &domain.User{ID: 3, Profile: domain.Profile{Username: "member", Role: domain.RoleUser}}
	teamList   = &domain.List{ID: domain.DefaultListID}
	someMoment = time.Date(2027, time.March, 10, 9, 0, 0, 0, time.UTC)
)

func TestVotersGrantWhatTheRulesSay(t *testing.T) {
	open, done, trashed := domain.TaskState{}, domain.TaskState{Done: true}, domain.TaskState{DeletedAt: someMoment}
	owned := func(state domain.TaskState) *domain.Task {
		return &domain.Task{List: teamList, Owner: ownerUser.Person(), TaskState: state}
	}
	anonymous := func(state domain.TaskState) *domain.Task { return &domain.Task{List: teamList, TaskState: state} }
	for i, test := range []struct {
		attribute domain.Attribute
		subject   any
		granted   string
	}{
		{"TASK_EDIT", owned(open), "admin owner member"},
		{"TASK_EDIT", anonymous(open), "admin owner member"},
		{"TASK_EDIT", owned(done), "admin"},
		{"TASK_EDIT", owned(trashed), ""},
		{"DEVICE_EDIT", &domain.Device{Session: &domain.Session{User: ownerUser}}, "owner"},
		{"TASK_TOGGLE", owned(done), "admin owner member"},
		{"TASK_TOGGLE", owned(trashed), ""},
		{"TASK_DELETE", owned(open), "admin owner"},
		{"TASK_DELETE", owned(done), "admin owner"},
		{"TASK_DELETE", anonymous(open), "admin"},
		{"TASK_DELETE", owned(trashed), ""},
		{"TASK_RESTORE", owned(trashed), "admin owner"},
		{"TASK_RESTORE", anonymous(trashed), "admin"},
		{"TASK_RESTORE", owned(open), ""},
		{"USER_DELETE", memberUser, "admin"},
		{"USER_DELETE", adminUser, ""},
		{"USER_DISABLE", memberUser, "admin"},
		{"USER_DISABLE", adminUser, ""},
		{"USER_RESET_TWO_STEP", memberUser, "admin"},
		{"USER_RESET_TWO_STEP", adminUser, ""},
		{"USER_SECURITY", memberUser, "admin member"},
		{"USER_SEND_LINK", memberUser, "admin"},
		{"USER_SEND_LINK", &domain.User{ID: 4, Disabled: true}, ""},
		{"SESSION_END", &domain.Session{User: ownerUser}, "admin owner"},
		{"PASSKEY_REMOVE", &domain.Passkey{UserID: ownerUser.ID}, "owner"},
		{"POLICY_EDIT", &domain.Policy{}, "admin"},
		{"AUDIT_VIEW", &domain.AuditQuery{}, "admin"},

		{"TASK_UNKNOWN", owned(open), ""},
		{"TASK_EDIT", memberUser, ""},
		{"TASK_EDIT", nil, ""},
		{"TASK_EDIT", (*domain.Task)(nil), ""},
		{"USER_DELETE", owned(open), ""},
	} {
		var granted []string
		for _, user := range []*domain.User{adminUser, ownerUser, memberUser} {
			if domain.Can(user, test.attribute, test.subject) {
				granted = append(granted, user.Username)
			}
		}
		if got := strings.Join(granted, " "); got != test.granted || domain.Can(nil, test.attribute, test.subject) {
			t.Errorf("row %d: %s is granted to %q, want %q and never to no user", i, test.attribute, got, test.granted)
		}
	}
}

func TestRolesFollowTheHierarchy(t *testing.T) {
	for role, want := range map[domain.Role][3]bool{
		"ROLE_USER": {true, true}, "ROLE_ADMIN": {true}, "ROLE_TASK_MANAGE": {true}, "ROLE_UNKNOWN": {}, "": {},
	} {
		if got := [3]bool{adminUser.Has(role), memberUser.Has(role), (*domain.User)(nil).Has(role)}; got != want {
			t.Errorf("%q for an administrator, a user and no user: got %v, want %v", role, got, want)
		}
	}
}
