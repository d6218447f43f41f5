package views

import (
	"cmp"
	"fmt"
	"net/url"
	"strings"

	"github.com/boombuler/barcode/qr"
	"github.com/mileusna/useragent"

	"todolist/domain"
	"todolist/views/route"
)

// The fields of the forms on accounts' security.
const (
	CurrentPasswordName = "current_password"
	CodeName            = "code"
	TicketName          = "ticket"
	AnswerName          = "answer"
	PasskeyName         = "passkey[name]"
	RequireName         = "require_two_step"
)

// Challenge is what a page hands to a passkey's device, and sends back with its answer. It is empty where there are no passkeys.
type Challenge struct {
	Options, Ticket string
}

// WithMenu sets a page that could stand alone beside the menu, in that section.
func WithMenu(v *Viewer, section route.Pattern, page Page) Page {
	return formPage(v, section, page.Title, page.Main)
}

// withTarget is the address of a way to sign in that then leads to the target, if there is one.
func withTarget(way route.Pattern, target string) string {
	if target == "" {
		return way.Path()
	}
	return route.Address(way.Path(), url.Values{TargetName: {target}})
}

// emailOf is the user's address, or says that there is none.
func (v *Viewer) emailOf(user *domain.User) string {
	if domain.IsStandInEmail(user.Email) {
		return v.T("sso.no_email")
	}
	return user.Email
}

// browserOf names a session's browser and system as far as its User-Agent tells them.
func browserOf(v *Viewer, session *domain.Session) string {
	agent := useragent.Parse(session.Agent)
	name := []rune(cmp.Or(strings.TrimSpace(agent.Name), v.T("sessions.unknown_browser")))
	name = name[:min(len(name), 40)]
	if agent.OS == "" {
		return string(name)
	}
	return v.T("sessions.browser", "Name", string(name), "System", agent.OS)
}

// qrCode is the dark modules of a QR code as an SVG path, which needs no image source in the content security policy.
type qrCode struct {
	ViewBox, Path string
}

func newQRCode(text string) (qrCode, error) {
	const margin = 4 // Readers need this many light modules around the code.
	code, err := qr.Encode(text, qr.M, qr.Auto)
	if err != nil {
		return qrCode{}, err
	}
	var path strings.Builder
	size := code.Bounds().Dx()
	for y := range size {
		for x := range size {
			if light, _, _, _ := code.At(x, y).RGBA(); light == 0 {
				fmt.Fprintf(&path, "M%d %dh1v1h-1z", x+margin, y+margin)
			}
		}
	}
	return qrCode{ViewBox: fmt.Sprintf("0 0 %d %[1]d", size+2*margin), Path: path.String()}, nil
}

// auditValues are an entry's old and new values, in words where they are roles.
func auditValues(v *Viewer, e *domain.AuditEntry) (values []string) {
	for _, value := range []string{e.Was, e.Detail} {
		if value != "" && (e.Event == domain.RoleChanged || e.Event == domain.UserCreated) {
			value = v.T("role." + value)
		}
		if value != "" {
			values = append(values, value)
		}
	}
	return values
}

func (v *Viewer) passkeyHint(ways domain.SignInWays, user *domain.User) string {
	return v.T(either(ways.ByPassword(user), "passkeys.hint", "sso.passkey_hint"))
}
