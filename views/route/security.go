package route

import (
	"net/url"
	"strconv"

	"todolist/domain"
)

// The parameters of the pages on accounts' security.
const (
	// IDParam names the session or the passkey that a form is about.
	IDParam   = "id"
	KindParam = "kind"
	// ErrandParam says why a signed-in user goes to the provider, and BackParam which page they come back to.
	ErrandParam = "to"
	BackParam   = "back"
)

// About is the address of a form about one session or passkey, or with an id of 0 about none in particular.
func (p Pattern) About(id int64) string {
	if id == 0 {
		return p.Path()
	}
	return Address(p.Path(), url.Values{IDParam: {strconv.FormatInt(id, 10)}})
}

// OIDCLink leads a signed-in user to the provider, to link their account.
func OIDCLink() string {
	return Address(OIDCLogin.Path(), url.Values{ErrandParam: {"link"}})
}

// OIDCConfirm leads a signed-in user to sign in again at the provider, and then back to that page.
func OIDCConfirm(back string) string {
	return Address(OIDCLogin.Path(), url.Values{ErrandParam: {"confirm"}, BackParam: {back}})
}

// ID returns the id in a path of this pattern.
func (p Pattern) ID(path string) (id int64, ok bool) {
	return p.matchID(path)
}

// AuditParams writes a query of the audit log, leaving out the defaults.
func AuditParams(q domain.AuditQuery) url.Values {
	params := QueryParams(domain.TaskQuery{Search: q.Search, Page: q.Page})
	if q.Kind != "" {
		params.Set(KindParam, string(q.Kind))
	}
	return params
}

// AuditPath is the address of a page of the audit log.
func AuditPath(q domain.AuditQuery) string {
	return Address(Audit.Path(), AuditParams(q))
}

// ParseAudit reads what AuditParams writes, and ignores what it cannot read.
func ParseAudit(params url.Values) domain.AuditQuery {
	return domain.AuditQuery{
		Kind: oneOf(params.Get(KindParam), domain.AuditKinds), Search: domain.CleanSearch(params.Get(SearchParam)), Page: ParsePage(params.Get(PageParam)),
	}
}
