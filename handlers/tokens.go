package handlers

import (
	"errors"

	"todolist/domain"
	"todolist/views"
	"todolist/views/route"
)

func tokensForm(r *request) error {
	tokens, err := r.Accounts.Tokens(r.ctx, r.user())
	if err != nil {
		return err
	}
	// A secret that has just been made is shown in the page, where it is easier to copy than in a message.
	var fresh *views.Flash
	if flash := r.takeFlash(); flash != nil && flash.Link != "" {
		fresh, r.flash = flash, &views.Flash{Key: "flash.saved"}
	}
	return r.show(views.TokensPage(r.viewer(), r.form, tokens, fresh))
}

func (r *request) createToken() (secret string, err error) {
	fields := r.form.Group(views.TokenGroup)
	return r.Accounts.CreateToken(r.ctx, r.user(), r.caller().Zone, domain.TokenInput{
		Name: fields[domain.FieldName], Expires: fields[domain.FieldExpires], ReadOnly: r.value(views.ReadOnlyName) != "",
	})
}

func tokenCreate(r *request) error {
	secret, err := r.createToken()
	if err != nil {
		return err
	}
	return r.showSecret("tokens.copy", secret)
}

func feedReplace(r *request) error {
	secret, err := r.Accounts.ReplaceFeed(r.ctx, r.user())
	if err != nil {
		return err
	}
	return r.showSecret("feed.copy", r.BaseURL.String()+route.Feed.Path(secret))
}

// showSecret loads a whole page. A swap would keep the focus and the scroll, and the secret could stay out of sight.
func (r *request) showSecret(key, secret string) error {
	return r.loadPage(route.Tokens.Path(), &views.Flash{Key: key, Link: secret})
}

// tokenRevoke answers alike for a token that is already gone and for someone else's.
func tokenRevoke(r *request) error {
	id, _ := route.ParseID(r.value(views.TokenIDName))
	flash := &views.Flash{Key: "tokens.revoked"}
	if err := r.Accounts.RevokeToken(r.ctx, r.user(), id); errors.Is(err, domain.ErrNotFound) {
		flash.Key = "flash.unchanged"
	} else if err != nil {
		return err
	}
	return r.redirect(route.Tokens.Path(), flash)
}
