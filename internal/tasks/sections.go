package tasks

import (
	"cmp"
	"context"
	"slices"

	"todolist/domain"
	"todolist/internal/store"
)

// SaveSection changes a section, or with an ID of 0 adds one to its list. Place is where it goes among the list's
// sections, from 1. With 0 it stays where it is, and a new one comes last.
func (s *Service) SaveSection(ctx context.Context, user *domain.User, section domain.Section, place int) (*domain.Section, error) {
	section.Name = domain.CleanLine(section.Name)
	var saved domain.Section
	return &saved, s.store.WithTeamLock(ctx, func(tx *store.Store) error {
		saved = section
		list, err := sectionsList(ctx, tx, user, &saved)
		if err != nil {
			return err
		}
		if err := saved.Validate(list); err != nil {
			return err
		}
		if err := tx.SaveSection(ctx, &saved); err != nil || place <= 0 {
			return err
		}
		others := slices.DeleteFunc(list.SectionIDs()[1:], func(id int64) bool { return id == saved.ID })
		return tx.OrderSections(ctx, slices.Insert(others, min(place-1, len(others)), saved.ID))
	})
}

// DeleteSection leaves the section's tasks in its list, in no section.
func (s *Service) DeleteSection(ctx context.Context, user *domain.User, id int64) error {
	return s.store.WithTeamLock(ctx, func(tx *store.Store) error {
		list, err := sectionsList(ctx, tx, user, &domain.Section{ID: id})
		if err != nil {
			return err
		}
		if _, err := tx.LockOrder(ctx, nil, []int64{list.ID}); err != nil {
			return err
		}
		return tx.DeleteSection(ctx, id)
	})
}

// sectionsList returns the list of a section, if the user may change its sections. It sets the ListID of one that exists.
func sectionsList(ctx context.Context, tx *store.Store, user *domain.User, section *domain.Section) (*domain.List, error) {
	team, err := tx.Team(ctx)
	if err != nil {
		return nil, err
	}
	if section.ID != 0 {
		section.ListID = cmp.Or(team.Section(section.ID), &domain.Section{}).ListID
	}
	return findList(team, team.User(user.ID), section.ListID, domain.ListEditSections)
}

// Section returns a section of a list that the user can see, and asks the voter for each further attribute on that list.
func (r *Reader) Section(id int64, needs ...domain.Attribute) (*domain.Section, error) {
	section := cmp.Or(r.Team.Section(id), &domain.Section{})
	_, err := r.List(section.ListID, needs...)
	return section, err
}
