package handlers

import (
	"errors"

	"todolist/domain"
	"todolist/views"
	"todolist/views/route"
)

func devicePage(r *request) error {
	key, err := r.Accounts.PushKey(r.ctx)
	if err != nil {
		return err
	}
	devices, err := r.Accounts.Devices(r.ctx, r.user())
	if err != nil {
		return err
	}
	return r.show(views.DevicePage(r.viewer(), key, views.Devices{All: devices, SessionID: r.session.ID, Offered: r.Accounts.OffersPush()}))
}

func pushTurnOn(r *request) error {
	fields := r.form.Group(views.DeviceGroup)
	err := r.Accounts.TurnOnPush(r.ctx, r.session, domain.PushSubscription{
		Endpoint: fields[domain.FieldEndpoint], PublicKey: fields[domain.FieldPublicKey], AuthSecret: fields[domain.FieldAuthSecret],
	})
	return r.backToDevice(err, views.Flash{Key: "push.turned_on"})
}

func pushTopicsSave(r *request) error {
	var topics []domain.Topic
	for _, topic := range r.form.Values[views.DeviceGroup.Name(domain.FieldTopics)] {
		topics = append(topics, domain.Topic(topic))
	}
	return r.backToDevice(r.Accounts.SetPushTopics(r.ctx, r.user(), r.deviceID(), topics), views.Flash{Key: "flash.saved"})
}

func pushTest(r *request) error {
	failure, err := r.Accounts.SendTestPush(r.ctx, r.user(), r.deviceID())
	if failure != "" {
		return r.backToDevice(err, views.Flash{Key: "push_failure." + string(failure), Failed: true})
	}
	return r.backToDevice(err, views.Flash{Key: "push.test_sent"})
}

func deviceRemove(r *request) error {
	return r.backToDevice(r.Accounts.RemoveDevice(r.ctx, r.user(), r.deviceID()), views.Flash{Key: "push.turned_off"})
}

// deviceID is the one that the form names. One that is malformed is as unknown as any other.
func (r *request) deviceID() int64 {
	id, _ := route.ParseID(r.value(views.DeviceIDName))
	return id
}

// backToDevice ends a form of the tab. It answers alike for a device that is already gone and for someone else's.
func (r *request) backToDevice(err error, flash views.Flash) error {
	if errors.Is(err, domain.ErrNotFound) {
		flash = views.Flash{Key: "flash.unchanged"}
	} else if err != nil {
		return err
	}
	return r.redirect(route.Device.Path(), &flash)
}
