package importer

import (
	"cmp"

	"todolist/domain"
)

// plankaBoard is all that cards refer to.
type plankaBoard struct {
	*board
	list    domain.RecordList
	members []string
	trash   map[loose]bool
	// fieldNames holds those of the custom fields.
	fieldNames map[loose]string
	// cardOf holds the card of each task list. Version 1 has none, and its tasks name their card.
	cardOf map[loose]loose
	// later holds the steps that need an array which may come further on.
	later []func()
}

// plankaPart has the members that are read of all but cards.
type plankaPart struct {
	ID, CardID, UserID, LabelID, TaskListID, CustomFieldID, AssigneeUserID loose
	Name, Username, Email, Color, Type, Text, Content, URL                 loose
	Position, IsCompleted, CreatedAt                                       loose
	Data                                                                   struct{ URL loose }
}

func readPlankaBoard(j *job) (*plankaBoard, error) {
	b := &plankaBoard{
		board: newBoard(), trash: map[loose]bool{}, fieldNames: map[loose]string{},
		cardOf: map[loose]loose{},
	}
	var item plankaPart
	s := j.jsonStream()
	err := s.document(func(member string) error {
		switch member {
		case "item":
			return s.decode(&item)
		case "included":
			return s.members(func(array string) error {
				if c, _ := s.ahead(); c != '[' {
					return s.skipAnySize()
				}
				return eachHeld(s, &b.held, func(line int, part plankaPart) { b.add(array, line, part) })
			})
		}
		return s.skipAnySize()
	})
	for _, step := range b.later {
		step()
	}
	b.list = domain.RecordList{
		Name: excerpt(item.Name.String()), Sections: b.sections()[""], MembersOnly: len(b.members) > 0, Members: b.usernames(b.members),
	}
	return b, err
}

func (b *plankaBoard) add(array string, line int, p plankaPart) {
	id, name := p.ID.String(), p.Name.String()
	switch array {
	case "users":
		b.addPerson(id, cmp.Or(p.Username, p.Name, p.Email).String(), p.Email.String())
	case "boardMemberships":
		b.members = append(b.members, p.UserID.String())
	case "labels":
		b.addLabel(id, name, p.Color.String())
	case "lists":
		b.trash[p.ID] = p.Type.is("trash")
		b.addColumn(id, boardColumn{
			name: name, position: p.Position.number(), closed: p.Type.is("closed"), archived: p.Type.is("archive") || p.Type.is("trash"),
		})
	case "cards":
		b.order.add(id, 0, p.Position.number())
	case "customFields":
		b.fieldNames[p.ID] = name
	case "taskLists":
		b.cardOf[p.ID] = p.CardID
		list := b.checklist(id, p.CardID.String(), line)
		list.name, list.position = name, p.Position.number()
	case "tasks":
		b.later = append(b.later, func() { b.addTask(line, p) })
	case "cardMemberships", "cardLabels", "comments", "attachments", "customFieldValues":
		b.addToCard(array, b.partsOf(p.CardID.String(), line), p)
	}
}

func (b *plankaBoard) addToCard(array string, parts *cardParts, p plankaPart) {
	switch array {
	case "cardMemberships":
		parts.assignees = append(parts.assignees, p.UserID.String())
	case "cardLabels":
		parts.labels = append(parts.labels, p.LabelID.String())
	case "comments":
		parts.comments = append(parts.comments, domain.RecordComment{Author: p.UserID.String(), Body: p.Text.String(), CreatedAt: p.CreatedAt.stamp()})
	case "attachments":
		if link := joinFilled(" ", p.Name.String(), cmp.Or(p.Data.URL, p.URL).String()); p.Type.is("link") {
			parts.addField("link", link)
		} else {
			parts.files = append(parts.files, domain.RecordAttachment{Name: link})
		}
	case "customFieldValues":
		b.later = append(b.later, func() { parts.addField(cmp.Or(b.fieldNames[p.CustomFieldID], "field"), p.Content.String()) })
	}
}

func (b *plankaBoard) addTask(line int, p plankaPart) {
	card := cmp.Or(p.CardID, b.cardOf[p.TaskListID])
	list := b.checklist(p.TaskListID.String(), card.String(), line)
	list.items = append(list.items, cardItem{domain.Item{Text: p.Name.String(), Done: p.IsCompleted.isTrue()}, p.Position.number()})
	if name := b.people[p.AssigneeUserID.String()]; name != "" {
		b.partsOf(card.String(), line).addField(p.Name.String(), "@"+name)
	}
}
