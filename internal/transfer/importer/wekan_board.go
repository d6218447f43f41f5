package importer

import (
	"encoding/base64"
	"errors"
	"io"

	"todolist/domain"
)

// wekanBoard is all that cards refer to.
type wekanBoard struct {
	*board
	list  domain.RecordList
	lanes map[string]wekanPart
	// fieldNames holds the name of each custom field by its id, and of each of its choices by both ids.
	fieldNames map[[2]string]string
	members    []string
	places     []wekanPlace
	// files holds the attachments one after the other, up to filesEnd. It is nil if there are none.
	files    *spool
	filesEnd int64
}

// wekanPart has the members that are read of all but cards and attachments.
type wekanPart struct {
	ID                                      string `json:"_id"`
	CardID, ChecklistID, SwimlaneID, UserID string
	Title, Name, Text, Username, Color      loose
	Sort, Archived, IsFinished, IsActive    loose
	CreatedAt                               loose
	WIPLimit                                struct{ Value, Enabled loose }
	Settings                                struct{ DropdownItems []wekanChoice }
	// Items are a checklist's, in old exports.
	Items []struct{ Title, Sort, IsFinished loose }
}

type wekanChoice struct {
	ID   string `json:"_id"`
	Name loose
}

type wekanPlace struct {
	card, lane string
	sort       float64
}

func newWekanBoard() *wekanBoard {
	return &wekanBoard{
		board: newBoard(), lanes: map[string]wekanPart{}, fieldNames: map[[2]string]string{},
	}
}

func (b *wekanBoard) read(j *job) error {
	s, facts := j.jsonStream(), map[string]loose{}
	err := s.document(func(member string) error {
		switch member {
		case "title", "description", "archived", "permission":
			var value loose
			err := s.decode(&value)
			if facts[member] = value; member == "description" {
				j.noteLeftOut(s.line, member, value.String())
			}
			return err
		case "attachments":
			return s.objects(func() error { return b.readAttachment(s) })
		case "rules":
			return eachHeld(s, &b.held, func(line int, rule wekanPart) { j.noteLeftOut(line, "rule", rule.Title.String()) })
		case "lists", "swimlanes", "labels", "users", "members", "customFields", "cards", "subtaskItems", "comments", "checklists", "checklistItems":
			return eachHeld(s, &b.held, func(line int, part wekanPart) { b.add(member, line, part) })
		}
		return s.skipAnySize()
	})
	b.list = domain.RecordList{Name: excerpt(facts["title"].String()), Archived: facts["archived"].isTrue(), Sections: b.sections()[""]}
	if b.list.MembersOnly = facts["permission"] != "" && !facts["permission"].is("public"); b.list.MembersOnly {
		b.list.Members = b.usernames(b.members)
	}
	for _, place := range b.places {
		b.order.add(place.card, b.lanes[place.lane].Sort.number(), place.sort)
	}
	if err == nil && len(b.places) == 0 {
		j.note(0, NoteEmptyList, b.list.Name)
	}
	return err
}

func (b *wekanBoard) add(array string, line int, p wekanPart) {
	switch array {
	case "lists":
		column := boardColumn{name: p.Title.String(), position: p.Sort.number(), archived: p.Archived.isTrue()}
		if p.WIPLimit.Enabled.isTrue() {
			column.limit = int(p.WIPLimit.Value.number())
		}
		b.addColumn(p.ID, column)
	case "swimlanes":
		b.lanes[p.ID] = p
	case "labels":
		b.addLabel(p.ID, p.Name.String(), p.Color.String())
	case "users":
		b.addPerson(p.ID, p.Username.String(), "")
	case "members":
		if p.IsActive != "false" {
			b.members = append(b.members, p.UserID)
		}
	case "customFields":
		for _, choice := range append(p.Settings.DropdownItems, wekanChoice{Name: p.Name}) {
			b.fieldNames[[2]string{p.ID, choice.ID}] = excerpt(choice.Name.String())
		}
	case "cards", "subtaskItems":
		b.places = append(b.places, wekanPlace{p.ID, p.SwimlaneID, p.Sort.number()})
	case "comments":
		parts := b.partsOf(p.CardID, line)
		parts.comments = append(parts.comments, domain.RecordComment{Author: p.UserID, Body: p.Text.String(), CreatedAt: p.CreatedAt.stamp()})
	case "checklists":
		list := b.checklist(p.ID, p.CardID, line)
		list.name, list.position = p.Title.String(), p.Sort.number()
		for _, item := range p.Items {
			list.items = append(list.items, cardItem{domain.Item{Text: item.Title.String(), Done: item.IsFinished.isTrue()}, item.Sort.number()})
		}
	case "checklistItems":
		list := b.checklist(p.ChecklistID, p.CardID, line)
		list.items = append(list.items, cardItem{domain.Item{Text: p.Title.String(), Done: p.IsFinished.isTrue()}, p.Sort.number()})
	}
}

// readAttachment never holds the file's content, which is in the JSON as base64. Old exports have its address instead.
func (b *wekanBoard) readAttachment(s *jsonStream) error {
	var card, name, address, author loose
	var file domain.RecordAttachment
	line := s.line
	err := s.members(func(member string) error {
		if field := map[string]*loose{"cardId": &card, "name": &name, "url": &address, "userId": &author}[member]; field != nil {
			return s.decode(field)
		}
		if c, _ := s.ahead(); member == "file" && c == '"' {
			return b.spoolFile(s, &file)
		}
		return s.skipAnySize()
	})
	if err != nil {
		return err
	}
	if file.Name, file.Author = name.String(), author.String(); file.Open == nil {
		file.Name = joinFilled(" ", file.Name, address.String())
	}
	parts := b.partsOf(card.String(), line)
	parts.files = append(parts.files, file)
	return b.held.add(line, 1)
}

// spoolFile leaves the file without Open if its content is empty or is not base64.
func (b *wekanBoard) spoolFile(s *jsonStream, file *domain.RecordAttachment) (err error) {
	if b.files == nil {
		if b.files, err = newSpool(); err != nil {
			return err
		}
	}
	if err := s.expect('"'); err != nil {
		return err
	}
	text, start := &asciiString{s: s}, b.filesEnd
	size, err := io.Copy(b.files, base64.NewDecoder(base64.StdEncoding, text))
	b.filesEnd += size
	if _, corrupt := errors.AsType[base64.CorruptInputError](err); corrupt || errors.Is(err, io.ErrUnexpectedEOF) {
		_, err = io.Copy(io.Discard, text)
	} else if size > 0 {
		file.Size = size
		file.Open = func() (io.ReadCloser, error) { return io.NopCloser(io.NewSectionReader(b.files, start, size)), nil }
	}
	return err
}
