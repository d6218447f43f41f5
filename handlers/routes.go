package handlers

import (
	"todolist/domain"
	"todolist/views/route"
)

// endpoint is one path, who may use it, and what it does.
//
// When post fails with a domain.Invalid, is throttled, or its CSRF token has expired, get draws the form again
// with what was typed. A handler that posts therefore never renders its own form.
type endpoint struct {
	path      route.Pattern
	access    access
	get, post handler
}

type handler func(r *request) error

// access is the firewall's rule for a path. Its zero value lets no one in.
type access struct {
	// role is needed unless the path is public.
	role   domain.Role
	public bool
	// stateless paths read no session, so they answer while the database is away.
	stateless bool
	// oneClick paths also take RFC 8058's POST, which has no CSRF token. They grant only what the path's token does.
	oneClick bool
	// passive requests are not visits, and keep no session alive.
	passive bool
	// enrolling paths stay open to a user who must set up a second step first.
	enrolling bool
}

var (
	static    = access{public: true, stateless: true}
	mailLink  = access{public: true, stateless: true, oneClick: true}
	anyone    = access{public: true}
	signedIn  = access{role: domain.RoleUser}
	watching  = access{role: domain.RoleUser, passive: true}
	enrolling = access{role: domain.RoleUser, enrolling: true}
	admin     = access{role: domain.RoleAdmin}
)

// endpoints is the whole firewall. Any other path needs ROLE_USER and is then not found.
// The comments name the attribute that the use case asks the voters for, once it has loaded the subject.
func (s *Server) endpoints() []endpoint {
	return []endpoint{
		{route.Assets, static, asset, nil},
		{route.Manifest, static, manifest, nil},
		{route.ServiceWorker, static, serviceWorker, nil},
		{route.Healthz, static, healthz, nil},
		{route.Readyz, static, readyz, nil},
		{route.Feed, static, feed, nil}, // Its token names the user.
		{route.Unsubscribe, mailLink, unsubscribeForm, unsubscribe},

		{route.Login, anyone, loginForm, login},
		{route.SecondStep, anyone, secondStepForm, secondStep},
		{route.PasskeyLogin, anyone, passkeyLoginForm, passkeyLogin},
		{route.OIDCLogin, anyone, oidcBegin, nil},
		{route.OIDCCallback, anyone, oidcCallback, nil},
		{route.LinkLogin, anyone, linkLoginForm, linkLogin},
		{route.Setup, anyone, setupForm, setup},
		{route.ResetRequest, anyone, resetRequestForm, resetRequest},
		{route.Reset, anyone, resetForm, reset},

		{route.Logout, enrolling, logoutByLink, logout},
		{route.Account, signedIn, accountForm, accountSave},
		{route.Palette, signedIn, palette, nil},
		{route.Live, watching, stream, nil},
		{route.Offline, signedIn, notStored, nil},
		{route.Share, signedIn, shareForm, shareMissed},
		{route.Inbox, signedIn, inbox, inboxRead},

		{route.Security, signedIn, security, nil},
		{route.Password, signedIn, passwordForm, passwordChange},
		{route.Email, signedIn, emailForm, emailChange},
		{route.SessionsEnd, signedIn, sessionsEndForm, sessionsEnd}, // SESSION_END
		{route.Link, signedIn, linkForm, link},
		{route.LinkLDAP, signedIn, linkLDAPForm, linkLDAP},
		{route.Unlink, signedIn, unlinkForm, unlink}, // USER_UNLINK
		{route.Enrol, enrolling, enrol, nil},
		{route.Authenticator, enrolling, authenticatorForm, authenticatorAdd},
		{route.AuthenticatorRemove, signedIn, authenticatorRemoveForm, authenticatorRemove},
		{route.PasskeyBegin, enrolling, passkeyForm, passkeyBegin},
		{route.PasskeyAdd, enrolling, nil, passkeyAdd},
		{route.PasskeyRemove, signedIn, passkeyRemoveForm, passkeyRemove}, // PASSKEY_REMOVE
		{route.RecoveryCodes, signedIn, recoveryCodesForm, recoveryCodesReplace},

		{route.Tokens, signedIn, tokensForm, tokenCreate},
		{route.Connect, signedIn, connectForm, connect},
		{route.TokenRevoke, signedIn, nil, tokenRevoke}, // TOKEN_REVOKE
		{route.FeedReplace, signedIn, nil, feedReplace},

		{route.Device, signedIn, devicePage, nil},
		{route.PushTurnOn, signedIn, nil, pushTurnOn},
		{route.PushTopics, signedIn, nil, pushTopicsSave}, // DEVICE_EDIT
		{route.PushTest, signedIn, nil, pushTest},         // DEVICE_EDIT
		{route.DeviceRemove, signedIn, nil, deviceRemove}, // DEVICE_EDIT

		// Lists of tasks hold only what TASK_VIEW grants, and every route of one task asks it first.
		{route.Home, signedIn, taskList, nil},
		{route.Tasks, signedIn, taskList, nil},
		{route.TasksToday, signedIn, taskList, nil},
		{route.TasksUpcoming, signedIn, taskList, nil},
		{route.TasksMine, signedIn, taskList, nil},
		{route.TasksDone, signedIn, taskList, nil},
		{route.TasksTrash, signedIn, taskList, nil},
		{route.TasksAll, signedIn, taskList, nil},
		{route.TasksMove, signedIn, moveForm, move},          // TASK_EDIT, for each task
		{route.TasksFinish, signedIn, nil, subtasksComplete}, // TASK_TOGGLE, for each subtask
		{route.TasksFilter, signedIn, taskFilterForm, nil},
		{route.TasksBulk, signedIn, nil, taskBulk},      // the operation's, for each task
		{route.TasksUndo, signedIn, nil, taskUndo},      // the reverse operation's, for each task
		{route.TasksSet, signedIn, chooserForm, choose}, // TASK_EDIT, for each task
		{route.TaskPreview, signedIn, quickPreview, nil},
		{route.TaskQuick, signedIn, quickAddForm, quickAdd},      // LIST_ADD
		{route.TaskSeveral, signedIn, severalForm, severalAdd},   // LIST_ADD
		{route.TaskCreate, signedIn, taskCreateForm, taskCreate}, // LIST_ADD
		{route.Task, signedIn, taskDetail, nil},
		{route.TaskEdit, signedIn, taskEditForm, taskEdit},                // TASK_EDIT
		{route.TaskChecklist, signedIn, taskDetail, checklistChange},      // TASK_EDIT
		{route.TaskHistory, signedIn, taskHistory, taskRecover},           // TASK_EDIT to post
		{route.TaskToggle, signedIn, taskToggleForm, taskToggle},          // TASK_TOGGLE
		{route.TaskConfirmDelete, signedIn, taskDeleteForm, nil},          // TASK_DELETE
		{route.TaskDelete, signedIn, nil, taskDelete},                     // TASK_DELETE
		{route.TaskRestore, signedIn, nil, taskRestore},                   // TASK_RESTORE
		{route.TaskComments, signedIn, taskDetail, commentAdd},            // TASK_COMMENT
		{route.TaskDuplicate, signedIn, nil, taskDuplicate},               // TASK_DUPLICATE
		{route.TaskSubtasks, signedIn, taskDetail, subtaskAdd},            // TASK_ADD_SUBTASK
		{route.TaskAttachments, signedIn, taskDetail, attach},             // TASK_ATTACH
		{route.Attachment, signedIn, attachmentContent, nil},              // TASK_VIEW
		{route.AttachmentThumbnail, signedIn, attachmentThumbnail, nil},   // TASK_VIEW
		{route.AttachmentRemove, signedIn, nil, attachmentRemove},         // ATTACHMENT_REMOVE
		{route.TaskFold, signedIn, nil, taskFold},                         // TASK_VIEW
		{route.TaskFollow, signedIn, nil, taskFollow},                     // TASK_FOLLOW
		{route.CommentEdit, signedIn, commentEditForm, commentEdit},       // COMMENT_EDIT
		{route.CommentDelete, signedIn, commentDeleteForm, commentDelete}, // COMMENT_DELETE

		{route.Export, signedIn, export, nil},
		{route.Import, signedIn, importPage, importUpload},           // UPLOAD_MANAGE
		{route.ImportContinue, signedIn, importPage, importContinue}, // UPLOAD_MANAGE
		{route.ImportUndo, signedIn, importUndoForm, importUndo},     // IMPORT_UNDO

		{route.Labels, signedIn, labelIndex, labelColor},      // LABEL_EDIT to post
		{route.LabelEdit, signedIn, labelEditForm, labelEdit}, // LABEL_EDIT, and TASK_EDIT for each task
		{route.Lists, signedIn, listIndex, nil},
		{route.ListCreate, signedIn, listCreateForm, listCreate},
		{route.List, signedIn, taskList, nil},                    // LIST_VIEW
		{route.ListEdit, signedIn, listEditForm, listEdit},       // LIST_MANAGE
		{route.ListDelete, signedIn, listDeleteForm, listDelete}, // LIST_MANAGE, and TASK_EDIT or TASK_DELETE for each task
		{route.ListLeave, signedIn, listLeaveForm, listLeave},    // LIST_LEAVE
		{route.ListPin, signedIn, nil, listPin},                  // LIST_ADD

		{route.SectionCreate, signedIn, sectionCreateForm, sectionCreate}, // LIST_EDIT_SECTIONS
		{route.SectionEdit, signedIn, sectionEditForm, sectionEdit},       // LIST_EDIT_SECTIONS
		{route.SectionDelete, signedIn, nil, sectionDelete},               // LIST_EDIT_SECTIONS
		{route.SavedViewCreate, signedIn, savedViewCreateForm, savedViewCreate},
		{route.SavedView, signedIn, savedViewOpen, nil},                   // SAVED_VIEW_EDIT
		{route.SavedViewEdit, signedIn, savedViewEditForm, savedViewEdit}, // SAVED_VIEW_EDIT
		{route.SavedViewDelete, signedIn, nil, savedViewDelete},           // SAVED_VIEW_EDIT

		{route.Webhooks, signedIn, webhookList, nil},
		{route.WebhookCreate, signedIn, webhookCreateForm, webhookCreate}, // LIST_ADD_WEBHOOK or WEBHOOK_ADD_FOR_ALL
		{route.Webhook, signedIn, webhookPage, nil},                       // WEBHOOK_EDIT, as are those below
		{route.WebhookEdit, signedIn, webhookEditForm, webhookEdit},
		{route.WebhookDelete, signedIn, webhookDeleteForm, webhookDelete},
		{route.WebhookSecret, signedIn, webhookSecretForm, webhookSecret},
		{route.WebhookPause, signedIn, nil, webhookPause},
		{route.WebhookTest, signedIn, nil, webhookTest},
		{route.DeliveryResend, signedIn, nil, deliveryResend},
		{route.DeliverySkip, signedIn, nil, deliverySkip},

		{route.Users, admin, userList, nil},
		{route.UserCreate, admin, userCreateForm, userCreate},
		{route.UserEdit, admin, userEditForm, userEdit},
		{route.ResetSend, admin, sendLinkForm, sendLink},      // USER_SEND_LINK
		{route.UserConfirmDelete, admin, userDeleteForm, nil}, // USER_DELETE
		{route.UserDelete, admin, nil, userDelete},            // USER_DELETE

		{route.MailRetry, admin, nil, mailRetryAll},
		{route.UserMailRetry, admin, nil, mailRetry},
		{route.UserMailDiscard, admin, nil, mailDiscard},

		{route.UserSecurity, admin, userSecurity, userSessionsEnd},      // USER_SECURITY
		{route.UserDisable, admin, userDisableForm, userDisable},        // USER_DISABLE
		{route.UserEnable, admin, nil, userEnable},                      // USER_DISABLE
		{route.UserResetTwoStep, admin, resetTwoStepForm, resetTwoStep}, // USER_RESET_TWO_STEP
		{route.UserUnlink, admin, userUnlinkForm, userUnlink},           // USER_UNLINK
		{route.Policy, admin, policyForm, policySave},                   // POLICY_EDIT
		{route.Installation, admin, installationForm, installationSave}, // POLICY_EDIT
		{route.TestMail, admin, nil, testMail},                          // POLICY_EDIT
		{route.SignOutAll, admin, signOutAllForm, signOutAll},
		{route.Audit, admin, audit, nil}, // AUDIT_VIEW
	}
}
