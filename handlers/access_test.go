package handlers_test

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"todolist/assets"
	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
	"todolist/internal/transfer/importer"
)

// rank orders the four visitors: each may do all that the one before may.
type rank int

const (
	anyone rank = iota
	users
	owners
	admins
)

// rankNames are the accounts that stand for the ranks.
var rankNames = []string{anyone: "signed-out", users: "member", owners: "owner", admins: "admin"}

// accessRow is one route: the lowest rank allowed, and the status that it gets from GET and from POST,
// or 0 where the route lacks the method.
type accessRow struct {
	path      string
	allowed   rank
	get, post int
	// subject makes what the path's parameter names, anew for each request.
	subject func(*team) any
	// form is a valid body as a query string, where {subject} is the subject and {name} an unused username.
	form string
}

const (
	profileForm  = "user[username]={name}&user[email]={name}@example.org&user[role]=ROLE_USER"
	passwordForm = firstField + "=a new password&" + secondField + "=a new password"
	confirmForm  = currentField + "=" + apptest.Password
)

var accessMatrix = []accessRow{
	{"/assets/*", anyone, 200, 0, anAsset, ""},
	{"/manifest.webmanifest", anyone, 200, 0, nil, ""},
	{"/service-worker.js", anyone, 200, 0, nil, ""},
	{"/healthz", anyone, 200, 0, nil, ""},
	{"/readyz", anyone, 200, 0, nil, ""},
	{"/login", anyone, 200, 302, nil, "_username=member&_password=" + apptest.Password},
	{"/login/second-step", anyone, 302, 302, nil, "code=123456"},
	{"/login/passkey", anyone, 200, 302, nil, "ticket=none&answer=none"},
	{"/login/oidc", anyone, 404, 0, nil, ""},
	{"/login/oidc/callback", anyone, 404, 0, nil, ""},
	{"/login/link/:token", anyone, 200, 302, aSignInLink, ""},
	{"/setup/:token", anyone, 404, 404, theSetupToken, profileForm + "&" + passwordForm},
	{"/reset-password", anyone, 200, 302, nil, "email=member@example.org"},
	{"/reset-password/reset/:token", anyone, 200, 302, aLink, passwordForm},
	{"/unsubscribe/:token", anyone, 200, 200, anUnsubscribeToken, ""},

	{"/", users, 200, 0, nil, ""},
	{"/logout", users, 302, 302, nil, ""},
	{"/account", users, 200, 302, nil, "account[theme]=dark"},
	{"/account/connect", users, 200, 302, nil, "token[name]=Phone"},
	{"/offline", users, 200, 0, nil, ""},
	{"/share", users, 200, 302, nil, "title=A"},
	{"/palette", users, 200, 0, nil, ""},
	{"/live", users, 200, 0, nil, ""},

	{"/account/security", users, 200, 0, nil, ""},
	{"/account/password", users, 200, 302, nil, confirmForm + "&" + firstField + "=" + apptest.Password + "&" + secondField + "=" + apptest.Password},
	{"/account/email", users, 200, 302, nil, confirmForm + "&email={name}@example.org"},
	{"/account/sessions/end", users, 200, 302, nil, confirmForm},
	{"/account/link", users, 302, 302, nil, confirmForm},
	{"/account/link-directory", users, 302, 302, nil, confirmForm},
	{"/account/unlink", users, 200, 302, linkTheVisitor, confirmForm},
	{"/account/two-step", users, 302, 0, nil, ""},
	{"/account/authenticator", users, 200, 422, nil, confirmForm + "&code=123456"},
	{"/account/authenticator/remove", users, 200, 302, nil, confirmForm},
	{"/account/passkeys/new", users, 200, 422, nil, confirmForm + "&passkey[name]=Laptop"},
	{"/account/passkeys", users, 0, 302, nil, "ticket=none&answer=none"},
	{"/account/passkeys/remove", users, 302, 302, nil, confirmForm},
	{"/account/recovery-codes", users, 200, 302, nil, confirmForm},

	{"/account/device", users, 200, 0, nil, ""},
	{"/account/device/push", users, 0, 422, nil, "device[endpoint]=none"},
	{"/account/device/topics", users, 0, 302, nil, "device_id=1"},
	{"/account/device/test", users, 0, 302, nil, "device_id=1"},
	{"/account/device/remove", users, 0, 302, nil, "device_id=1"},
	{"/account/tokens", users, 200, 302, nil, "token[name]=Script"},
	{"/account/tokens/revoke", users, 0, 302, nil, "id=1"},
	{"/account/calendar", users, 0, 302, nil, ""},

	{"/tasks", users, 200, 0, nil, ""},
	{"/tasks/done", users, 200, 0, nil, ""},
	{"/tasks/today", users, 200, 0, nil, ""},
	{"/tasks/upcoming", users, 200, 0, nil, ""},
	{"/tasks/mine", users, 200, 0, nil, ""},
	{"/tasks/all", users, 200, 0, nil, ""},
	{"/tasks/filter", users, 200, 0, nil, ""},
	{"/tasks/preview", users, 200, 0, nil, ""},
	{"/tasks/several", users, 200, 302, nil, "lines=One%0ATwo"},
	{"/tasks/set?field=priority&ids=:id", users, 200, 302, aTask, "choose=high"},
	{"/tasks/move?ids=:id", users, 200, 302, aTask, "to=0+last"},
	{"/tasks/complete-subtasks", users, 0, 302, aTask, "ids={subject}"},
	{"/tasks/trash", users, 200, 0, nil, ""},
	{"/tasks/bulk", users, 0, 302, aTask, "step=complete&ids={subject}"},
	{"/tasks/undo", users, 0, 302, nil, "action=none"},
	{"/tasks/quick", users, 200, 302, nil, "text=Title"},
	{"/tasks/create", users, 200, 302, nil, "task[title]=Title"},
	{"/tasks/:id", users, 200, 0, aTask, ""},
	{"/tasks/:id/edit", users, 200, 302, aTask, "task[title]=Changed"},
	{"/tasks/:id/toggle", users, 200, 302, aTask, "done=1"},
	{"/tasks/:id/confirm-delete", owners, 200, 0, aTask, ""},
	{"/tasks/:id/delete", owners, 0, 302, aTask, ""},
	{"/tasks/:id/restore", owners, 0, 302, aTrashedTask, ""},
	{"/tasks/:id/checklist", users, 200, 302, aTask, "new_item=Item"},
	{"/tasks/:id/history", users, 200, 302, aRenamedTask, "field=title&change={subject}"},
	{"/tasks/:id/comments", users, 200, 302, aTask, "comment=Text"},
	{"/tasks/:id/duplicate", users, 0, 302, aTask, ""},
	{"/tasks/:id/subtasks", users, 200, 302, aTask, "text=Title"},
	{"/tasks/:id/attachments", users, 200, 422, aTask, ""},
	{"/attachments/:id", users, 200, 0, anImage, ""},
	{"/attachments/:id/thumbnail", users, 200, 0, anImage, ""},
	{"/attachments/:id/remove", owners, 0, 302, anImage, ""},
	{"/tasks/:id/fold", users, 0, 302, aTask, "fold=true"},
	{"/tasks/:id/follow", users, 0, 302, aTask, "follow=true"},
	{"/comments/:id/edit", owners, 200, 302, aComment, "comment=Changed"},
	{"/comments/:id/delete", owners, 200, 302, aComment, ""},

	{"/inbox", users, 200, 302, nil, "up_to=1"},
	{"/export", users, 200, 0, nil, ""},
	{"/import", users, 200, 422, nil, ""},
	{"/import/continue", users, 200, 302, nil, "step=discard"},
	{"/imports/:id/undo", users, 200, 302, anImportOfTheVisitor, ""},
	{"/calendar/:token", anyone, 200, 0, aFeed, ""},
	{"/labels", users, 200, 302, aLabel, "label={subject}&color=teal"},
	{"/labels/edit?label=:id", users, 200, 302, aLabel, "name={name}"},
	{"/lists", users, 200, 0, nil, ""},
	{"/lists/create", users, 200, 302, nil, "list[name]={name}"},
	{"/lists/:id", users, 200, 0, aList, ""},
	{"/lists/:id/edit", owners, 200, 302, aList, "list[name]={name}"},

	{"/lists/:id/delete", owners, 200, 302, aList, "tasks=trash"},
	{"/lists/:id/leave", users, 200, 302, aListOfEveryone, ""},
	{"/lists/:id/pin", users, 0, 302, aList, "place=1"},
	{"/lists/:id/sections", users, 200, 302, aList, "name={name}"},
	{"/sections/:id/edit", users, 200, 302, aSection, "name={name}"},
	{"/sections/:id/delete", users, 0, 302, aSection, ""},
	{"/views/create", users, 200, 302, nil, "name={name}"},
	{"/views/:id", users, 302, 0, aViewOfTheVisitor, ""},
	{"/views/:id/edit", users, 200, 302, aViewOfTheVisitor, "name={name}"},
	{"/views/:id/delete", users, 0, 302, aViewOfTheVisitor, ""},
	{"/webhooks", users, 200, 0, nil, ""},
	{"/webhooks/create", users, 200, 422, nil, "webhook[list]=987654"},
	{"/webhooks/:id", users, 200, 0, aWebhookOfTheVisitor, ""},
	{"/webhooks/:id/edit", users, 200, 302, aWebhookOfTheVisitor, "webhook[url]=https://{name}.invalid"},
	{"/webhooks/:id/secret", users, 200, 302, aWebhookOfTheVisitor, ""},
	{"/webhooks/:id/pause", users, 0, 302, aWebhookOfTheVisitor, "paused=true"},
	{"/webhooks/:id/test", users, 0, 302, aWebhookOfTheVisitor, ""},
	{"/webhooks/:id/delete", users, 200, 302, aWebhookOfTheVisitor, ""},
	{"/deliveries/:id/resend", users, 0, 302, aDeliveryOfTheVisitor, ""},
	{"/deliveries/:id/skip", users, 0, 302, aDeliveryOfTheVisitor, ""},
	{"/users", admins, 200, 0, nil, ""},
	{"/users/create", admins, 200, 302, nil, profileForm},
	{"/users/:id/edit", admins, 200, 302, aUser, profileForm},
	{"/users/:id/confirm-delete", admins, 200, 0, aUser, ""},
	{"/users/:id/delete", admins, 0, 302, aUser, ""},
	{"/users/:id/security", admins, 200, 302, aUser, ""},
	{"/users/:id/disable", admins, 200, 302, aUser, ""},
	{"/users/:id/enable", admins, 0, 302, aUser, ""},
	{"/users/:id/reset-two-step", admins, 200, 302, aUser, confirmForm},
	{"/users/:id/unlink", admins, 200, 302, aLinkedUser, confirmForm},
	{"/users/:id/mail/retry", admins, 0, 302, aUserWithRefusedMail, ""},
	{"/users/:id/mail/discard", admins, 0, 302, aUserWithRefusedMail, ""},
	{"/users/mail/retry", admins, 0, 302, aUserWithRefusedMail, ""},
	{"/users/policy", admins, 200, 302, nil, confirmForm},
	{"/users/installation", admins, 200, 302, nil, "name={name}"},
	{"/users/mail/test", admins, 0, 302, nil, ""},
	{"/users/sign-out", admins, 200, 302, nil, confirmForm},
	{"/audit", admins, 200, 0, nil, ""},
	{"/reset-password/send-email/:id", admins, 200, 302, aUser, ""},
}

func anAsset(*team) any { return strings.TrimPrefix(assets.Path("app.css"), "/assets/") }

func aTask(s *team) any { return s.AddTask(s.owner, "Subject") }

func aUser(s *team) any { return s.AddUser(s.newName(), domain.RoleUser).ID }

func aSignInLink(s *team) any {
	return apptest.Must(s.Accounts.MakeSignInLink(s.t.Context(), "member"))(s.t)
}

func aLinkedUser(s *team) any {
	id := aUser(s)
	s.Exec("UPDATE users SET oidc_issuer = 'https://id.example.org', oidc_subject = username WHERE id = $1", id)
	return id
}

func linkTheVisitor(s *team) any {
	s.Exec("UPDATE users SET oidc_issuer = 'https://id.example.org', oidc_subject = username WHERE username = $1", rankNames[s.visitor])
	return nil
}

// aUserWithRefusedMail has a digest that is never sent, since they have not asked for one.
func aUserWithRefusedMail(s *team) any {
	id := aUser(s)
	s.Exec(`INSERT INTO outbox (kind, user_id, language, created_at, next_attempt_at, attempts, given_up)
		VALUES ('digest', $1, '', $2, $2, 1, 'message_refused')`, id, s.Clock.Now())
	return id
}

func anUnsubscribeToken(s *team) any {
	user := s.AddUser(s.newName(), domain.RoleUser)
	s.AddTask(s.owner, "Subject", assignedTo(user))
	return strings.TrimPrefix(unsubscribePath(s.mailTo(user)[0]), "/unsubscribe/")
}

func aTrashedTask(s *team) any {
	id := s.AddTask(s.owner, "Subject")
	s.Apply(s.owner, id, domain.Delete)
	return id
}

// aRenamedTask's change is given the task's own id, so that one subject names both.
func aRenamedTask(s *team) any {
	id := s.AddTask(s.owner, "Subject")
	s.Exec(`SELECT setval(pg_get_serial_sequence('task_changes', 'id'), (SELECT max(id) + 1 FROM task_changes))`)
	s.Exec(`DELETE FROM task_changes WHERE id = $1`, id)
	s.Exec(`INSERT INTO task_changes OVERRIDING SYSTEM VALUE
		VALUES ($1, $1, NULL, '', now(), false, '{title}', '{"title":"Before"}', '{"title":"Subject"}')`, id)
	return id
}

// aComment is the owner's, whose account is what lets it be changed: see authorOnly.
func aComment(s *team) any {
	return apptest.Must(s.Tasks.AddComment(s.t.Context(), tasks.Caller{User: s.owner}, s.AddTask(s.owner, "Subject"), "Text"))(s.t).ID
}

func aFeed(s *team) any { return apptest.Must(s.Accounts.ReplaceFeed(s.t.Context(), s.owner))(s.t) }

func aLabel(s *team) any {
	name := s.newName()
	s.AddTask(s.owner, "Subject", domain.TaskInput{domain.FieldLabels: name})
	return name
}

func aList(s *team) any {
	return apptest.Must(s.Tasks.SaveList(s.t.Context(), s.owner, 0, domain.ListSettings{Name: s.newName()}))(s.t).ID
}

// aListOfEveryone has the three accounts as members, and another as its creator.
func aListOfEveryone(s *team) any {
	settings := domain.ListSettings{Name: s.newName(), MembersOnly: true, Members: []int64{s.admin.ID, s.owner.ID, s.member.ID}}
	return apptest.Must(s.Tasks.SaveList(s.t.Context(), s.AddUser(s.newName(), domain.RoleUser), 0, settings))(s.t).ID
}

func aSection(s *team) any {
	return apptest.Must(s.Tasks.SaveSection(s.t.Context(), s.owner, domain.Section{ListID: aList(s).(int64), Name: "Subject"}, 0))(s.t).ID
}

// aViewOfTheVisitor is needed since no one else can reach a saved view.
func aViewOfTheVisitor(s *team) any {
	return apptest.Must(s.Tasks.SaveView(s.t.Context(), s.visitorsAccount(), domain.SavedView{Name: "Subject", Address: "/tasks"}))(s.t).ID
}

func aWebhookOfTheVisitor(s *team) any {
	return s.AddIdleWebhook(s.visitorsAccount(), domain.DefaultListID)
}

func aDeliveryOfTheVisitor(s *team) any { return aWebhookOfTheVisitor(s).(int64) + 1000 }

func (s *team) visitorsAccount() *domain.User {
	return cmp.Or(map[rank]*domain.User{owners: s.owner, admins: s.admin}[s.visitor], s.member)
}

func anImage(s *team) any {
	return s.Attach(s.owner, s.AddTask(s.owner, "Subject"), "a.png", apptest.PNG(2, 2))
}

func anImportOfTheVisitor(s *team) any {
	text := "Title,Notes\n" + s.newName() + ",\n"
	file := importer.File{ReaderAt: strings.NewReader(text), Size: int64(len(text)), Name: "a.csv"}
	return apptest.Must(s.Tasks.Import(s.t.Context(), tasks.Import{File: file, Owner: s.visitorsAccount()}))(s.t).ImportID
}

// authorOnly reports whether the route is the one kind that an administrator is refused while the owner is not.
func (row accessRow) authorOnly() bool { return strings.HasPrefix(row.path, "/comments/") }

// highest is the highest rank allowed.
func (row accessRow) highest() rank {
	if row.authorOnly() {
		return owners
	}
	return admins
}

// route is the row's path as the router has it.
func (row accessRow) route() string {
	path, _, _ := strings.Cut(row.path, "?")
	return path
}

func aLink(s *team) any {
	token, user := rand.Text(), s.AddUser(s.newName(), domain.RoleUser)
	apptest.Check(s.t, s.Store.InsertLink(s.t.Context(), token, user, s.Clock.Now().Add(time.Hour)))
	return token
}

func theSetupToken(s *team) any {
	_, token, _ := strings.Cut(s.HTTP.SetupURL(), "/setup/")
	return token
}

// at fills in the path's parameters.
func (row accessRow) at(subject any) string {
	return strings.NewReplacer("*", fmt.Sprint(subject), ":id", fmt.Sprint(subject), ":token", fmt.Sprint(subject)).Replace(row.path)
}

// prepare returns a new client of that rank, with a path and a valid form for it to send.
func (row accessRow) prepare(s *team, visitor rank) (c *apptest.Client, path string, form url.Values) {
	var subject any
	if s.visitor = visitor; row.subject != nil {
		subject = row.subject(s)
	}
	query := strings.NewReplacer("{subject}", fmt.Sprint(subject), "{name}", s.newName()).Replace(row.form)
	form = apptest.Must(url.ParseQuery(query))(s.t)
	c = s.Client()
	if visitor != anyone {
		c = s.SignIn(rankNames[visitor])
	}
	form.Set(csrfField, row.token(c))
	return c, row.at(subject), form
}

func (row accessRow) token(c *apptest.Client) string {
	if row.allowed == anyone {
		return formAt(c, "/login").Values.Get(csrfField)
	}
	return c.CSRF()
}

func (row accessRow) status(visitor rank, method string) int {
	status := map[string]int{http.MethodGet: row.get, http.MethodHead: row.get, http.MethodPost: row.post}[method]
	switch {
	case visitor >= row.allowed && row.path == "/logout" && method == http.MethodHead:
		return http.StatusOK
	case visitor >= row.allowed && visitor <= row.highest():
		return cmp.Or(status, http.StatusMethodNotAllowed)
	case visitor == anyone:
		return http.StatusFound
	case row.allowed == owners && status == 0: // A voter is asked after the method has been checked.
		return http.StatusMethodNotAllowed
	}
	return http.StatusForbidden
}

func TestEveryRouteHasARowInTheAccessMatrix(t *testing.T) {
	paths := newTeam(t).HTTP.Paths()
	for _, row := range accessMatrix {
		if !slices.Contains(paths, row.route()) {
			t.Errorf("%s has a row and no route", row.path)
		}
	}
	for _, path := range paths {
		if !slices.ContainsFunc(accessMatrix, func(row accessRow) bool { return row.route() == path }) {
			t.Errorf("%s has no row in accessMatrix", path)
		}
	}
}

func TestEachVisitorGetsWhatTheAccessMatrixSays(t *testing.T) {
	t.Parallel()
	for i, name := range rankNames {
		t.Run(name, func(t *testing.T) {
			s, visitor := newTeam(t), rank(i)
			for _, row := range accessMatrix {
				c, path, form := row.prepare(s, visitor)
				for _, method := range []string{http.MethodDelete, http.MethodPut, http.MethodHead, http.MethodGet, http.MethodPost} {
					if row.path == "/logout" {
						c, path, form = row.prepare(s, visitor)
					}
					what, status, location := method+" "+row.path, 0, ""
					if method == http.MethodPost {
						r := c.Do(method, path, form)
						status, location = r.Status, r.Location()
					} else {
						status, location = c.Status(method, path)
					}
					equal(t, what, status, row.status(visitor, method))
					if row.allowed != anyone && row.path != "/logout" {
						equal(t, what+" leads to /login", location == "/login", visitor == anyone)
					}
				}
			}
		})
	}
}

func TestRefusedRequestsAndGETsChangeNothing(t *testing.T) {
	s := newTeam(t)
	for _, row := range accessMatrix {
		for visitor := range row.allowed {
			if row.post != 0 {
				c, path, form := row.prepare(s, visitor)
				before := s.stored()
				c.Do(http.MethodPost, path, form)
				equal(t, rankNames[visitor]+" changes something by POST "+row.path, s.stored() != before, false)
			}
		}
		if row.post != 0 && row.path != "/logout" {
			c, path, form := row.prepare(s, row.highest())
			before := s.stored()
			c.Get(path + "?" + form.Encode())
			equal(t, "GET "+row.path+" changes something", s.stored() != before, false)
		}
	}
}

func TestEveryPOSTNeedsItsOwnCSRFToken(t *testing.T) {
	s := newTeam(t)
	otherSession := s.SignIn("admin")
	for _, row := range accessMatrix {
		if row.post == 0 || row.post == http.StatusNotFound {
			continue
		}
		c, path, form := row.prepare(s, row.highest())
		own, foreign, before := form.Get(csrfField), row.token(otherSession), s.stored()
		for _, attempt := range []struct{ name, token, query, site string }{
			{name: "no token"},
			{name: "another browser's token", token: foreign},
			{name: "a cut token", token: own[:len(own)-1]},
			{name: "the token in the query", query: either(strings.Contains(path, "?"), "&", "?") + csrfField + "=" + own},
			{name: "another site's request", token: own, site: "cross-site"},
			{name: "a sister site's request", token: own, site: "same-site"},
		} {
			form.Set(csrfField, attempt.token)
			r := c.With("Sec-Fetch-Site", attempt.site).Do(http.MethodPost, path+attempt.query, form)
			equal(t, row.path+" with "+attempt.name, r.Status, http.StatusForbidden)
		}
		equal(t, row.path+" has changed something", s.stored() != before, false)
	}
}

func TestUnknownAndMalformedIDsAreNotFoundOnlyOnceSignedIn(t *testing.T) {
	s := newTeam(t)
	s.AddTask(s.owner, "Has the id 1")
	admin, visitor := s.SignIn("admin"), s.Client()
	token := admin.CSRF()
	for _, row := range accessMatrix {
		if !strings.Contains(row.route(), ":id") {
			continue
		}
		form := apptest.Must(url.ParseQuery(strings.ReplaceAll(row.form, "{name}", "unused")))(t)
		form.Set(csrfField, token)
		for _, id := range []string{"987654", "0", "-1", "01", "+1", "1.0", "abc", "%00", "%ff", "9223372036854775807", "9223372036854775808"} {
			path := row.at(id)
			equal(t, "signed out, "+path+" leads to", visitor.Get(path).Location(), "/login")
			if row.get != 0 {
				equal(t, "GET "+path, admin.Get(path).Status, http.StatusNotFound)
			}
			if row.post != 0 {
				equal(t, "POST "+path, admin.Do(http.MethodPost, path, form).Status, http.StatusNotFound)
			}
		}
	}
}

func TestOtherPathsAreDeniedByDefault(t *testing.T) {
	s := newTeam(t)
	member := s.SignIn("member")
	for _, path := range []string{"/nowhere", "/USERS", "/Users/create", "//users", "/users//", "/tasks/../users", "/%75sers", "/users;x", "/loginx"} {
		equal(t, "signed out, "+path+" leads to", s.Client().Get(path).Location(), "/login")
		r := member.Get(path)
		if r.Status == http.StatusFound {
			r = r.Follow()
		}
		if r.Status == http.StatusFound {
			r = r.Follow()
		}
		if r.Status != http.StatusNotFound && r.Status != http.StatusForbidden {
			t.Errorf("%s: status %d", path, r.Status)
		}
	}
	equal(t, "a trailing slash leads to", member.Get("/tasks/done/?page=2").Location(), "/tasks/done?page=2")
	equal(t, "a path that names another site leads to", member.Get("//example.org/").Location(), "")
}
