package handlers

import (
	"todolist/domain"
	"todolist/views"
	"todolist/views/route"
)

func accountForm(r *request) error {
	if own := r.user().Preferences; !r.form.Returned {
		r.form.Fill(views.AccountGroup, map[domain.Field]string{
			domain.FieldLanguage: own.Language, domain.FieldZone: own.Zone, domain.FieldTheme: own.Theme,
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
	err := r.Accounts.SetPreferences(r.ctx, r.user(), domain.Preferences{
		Language: fields[domain.FieldLanguage], Zone: domain.CleanLine(fields[domain.FieldZone]), Theme: fields[domain.FieldTheme],
		NoShortcuts: r.value(views.ShortcutsName) == "", MailTopics: r.mailTopics(),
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
