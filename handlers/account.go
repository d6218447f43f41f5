package handlers

import (
	"strconv"

	"todolist/domain"
	"todolist/views"
	"todolist/views/route"
)

func accountForm(r *request) error {
	if own := r.user().Preferences; !r.form.Returned {
		r.form.Fill(views.AccountGroup, map[domain.Field]string{
			domain.FieldLanguage: own.Language, domain.FieldZone: own.Zone, domain.FieldTheme: own.Theme,
			domain.FieldDisplayName: r.user().DisplayName, domain.FieldDigestHour: strconv.Itoa(own.HourOfDigest()),
		})
		for _, topic := range domain.Topics {
			if own.WantsMail(topic) {
				r.form.Values.Add(views.AccountGroup.Name(domain.FieldMail), string(topic))
			}
		}
		if !own.NoShortcuts {
			r.form.Values.Set(views.ShortcutsName, "1")
		}
	}
	return r.show(views.AccountPage(r.viewer(), r.form))
}

func accountSave(r *request) error {
	fields := r.form.Group(views.AccountGroup)
	digestAt := r.user().DigestAt
	if text, sent := fields[domain.FieldDigestHour]; sent {
		hour, err := strconv.Atoi(text)
		if err != nil {
			return domain.Invalid{domain.FieldDigestHour: {Code: domain.NotAChoice}}
		}
		digestAt = &hour
	}
	err := r.Accounts.SetOwnSettings(r.ctx, r.user(), sentOr(fields, domain.FieldDisplayName, r.user().DisplayName), domain.Preferences{
		Language: fields[domain.FieldLanguage], Zone: domain.CleanLine(fields[domain.FieldZone]), Theme: fields[domain.FieldTheme],
		NoShortcuts: r.value(views.ShortcutsName) == "", MailTopics: r.mailTopics(), DigestAt: digestAt,
	})
	if err != nil {
		return err
	}
	return r.loadPage(route.Account.Path(), &views.Flash{Key: "flash.saved"})
}

// mailTopics are those ticked, or the user's own if the form left them out.
func (r *request) mailTopics() []domain.Topic {
	sent, present := r.form.Values[views.AccountGroup.Name(domain.FieldMail)]
	if !present {
		return r.user().MailTopics
	}
	topics := []domain.Topic{}
	for _, topic := range sent {
		if topic != "" {
			topics = append(topics, domain.Topic(topic))
		}
	}
	return topics
}
