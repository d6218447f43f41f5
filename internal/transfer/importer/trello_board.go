package importer

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"
	"time"

	"todolist/domain"
)

// trelloBoard is all that cards refer to. It is gathered in a first pass, since sections come in any order.
type trelloBoard struct {
	name   string
	closed bool
	// named holds lists, labels, members, custom fields and their options, by id.
	named map[string]trelloNamed
	parts map[string]*trelloParts
	// sections are the lists that are not archived.
	sections []domain.RecordSection
	// cards has the index of each card for its line, since the whole file may be one line.
	cards *outline
	held  heldCount
}

type trelloNamed struct {
	ID, Name, Username, Color string
	Closed                    bool
}

// trelloParts is what belongs to one card and lies elsewhere in the file.
type trelloParts struct {
	line       int
	checklists []trelloChecklist
	comments   []trelloComment
}

type trelloChecklist struct {
	name  string
	pos   float64
	items domain.Checklist
}

type trelloComment struct {
	author, text string
	// created and edited are Unix milliseconds, or 0.
	created, edited int64
}

// trelloNumber is a position or a count, written as a number or as text.
type trelloNumber float64

func (p *trelloNumber) UnmarshalJSON(data []byte) error {
	// Anything else is 0, which leaves things in the file's order.
	_ = json.Unmarshal([]byte(strings.Trim(string(data), `"`)), (*float64)(p))
	return nil
}

func readTrelloBoard(j *job) (*trelloBoard, error) {
	b := &trelloBoard{named: map[string]trelloNamed{}, parts: map[string]*trelloParts{}, cards: newOutline()}
	var lists []trelloList
	s := j.jsonStream()
	err := s.document(func(section string) error {
		switch section {
		case "name":
			err := s.decode(&b.name)
			b.name = excerpt(b.name)
			return err
		case "closed":
			return s.decode(&b.closed)
		case "desc":
			var description string
			err := s.decode(&description)
			if description != "" {
				j.note(s.line, NoteLeftOut, description)
			}
			return err
		case "cards":
			return eachDecoded(s, b.addCard)
		case "lists":
			return eachDecoded(s, func(line int, list trelloList) error {
				if !list.Closed {
					lists = append(lists, list)
				}
				return b.addNamed(line, trelloNamed{ID: list.ID, Name: list.Name, Closed: list.Closed})
			})
		case "labels", "members":
			return eachDecoded(s, b.addNamed)
		case "customFields":
			return eachDecoded(s, b.addField)
		case "checklists":
			return eachDecoded(s, b.addChecklist)
		case "actions":
			return eachDecoded(s, b.addAction)
		}
		return s.skip()
	})
	b.cards.link()
	slices.SortStableFunc(lists, func(a, b trelloList) int { return cmp.Compare(a.Pos, b.Pos) })
	for _, list := range lists {
		b.sections = append(b.sections, domain.RecordSection{Name: excerpt(list.Name), Limit: int(list.SoftLimit)})
	}
	return b, err
}

type trelloList struct {
	ID, Name       string
	Closed         bool
	Pos, SoftLimit trelloNumber
}

func (b *trelloBoard) addCard(line int, card struct{ Pos trelloNumber }) error {
	b.cards.add(outlineEntry{line: len(b.cards.entries), order: &sortKey{number: float64(card.Pos)}}, "", "")
	return b.held.add(line, 1)
}

func (b *trelloBoard) addNamed(line int, n trelloNamed) error {
	if n.ID != "" {
		// Every card may repeat these, so they must be short.
		b.named[n.ID] = trelloNamed{"", excerpt(n.Name), excerpt(n.Username), excerpt(n.Color), n.Closed}
	}
	return b.held.add(line, 1)
}

func (b *trelloBoard) addField(line int, field struct {
	ID, Name string
	Options  []struct {
		ID    string
		Value struct{ Text string }
	}
},
) error {
	for _, option := range field.Options {
		if err := b.addNamed(line, trelloNamed{ID: option.ID, Name: option.Value.Text}); err != nil {
			return err
		}
	}
	return b.addNamed(line, trelloNamed{ID: field.ID, Name: field.Name})
}

func (b *trelloBoard) partsOf(card string, line int) *trelloParts {
	if b.parts[card] == nil {
		b.parts[card] = &trelloParts{line: line}
	}
	return b.parts[card]
}

type trelloItem struct {
	Name, State, Due string
	Pos              trelloNumber
}

func (b *trelloBoard) addChecklist(line int, list struct {
	IDCard, Name string
	Pos          trelloNumber
	CheckItems   []trelloItem
},
) error {
	slices.SortStableFunc(list.CheckItems, func(a, b trelloItem) int { return cmp.Compare(a.Pos, b.Pos) })
	items := make(domain.Checklist, len(list.CheckItems))
	for i, item := range list.CheckItems {
		items[i] = domain.Item{Text: item.Name, Done: keyword(item.State) == "complete"}
		if item.Due != "" {
			items[i].Text += " (" + item.Due + ")"
		}
	}
	parts := b.partsOf(list.IDCard, line)
	parts.checklists = append(parts.checklists, trelloChecklist{list.Name, float64(list.Pos), items})
	return b.held.add(line, 1+len(items))
}

// addAction takes comments. The other actions are the board's history.
func (b *trelloBoard) addAction(line int, action struct {
	Type, Date    string
	MemberCreator struct{ Username string }
	Data          struct {
		Text, DateLastEdited json.RawMessage
		Card                 struct{ ID string }
	}
},
) error {
	if kind := keyword(action.Type); kind != "commentcard" && kind != "copycommentcard" {
		return nil
	}
	millis := func(text string) int64 {
		if t, _, ok := parseStamp(text, time.UTC); ok {
			return t.UnixMilli()
		}
		return 0
	}
	parts := b.partsOf(action.Data.Card.ID, line)
	parts.comments = append(parts.comments, trelloComment{
		action.MemberCreator.Username, jsonText(action.Data.Text),
		millis(action.Date), millis(jsonText(action.Data.DateLastEdited)),
	})
	return b.held.add(line, 1)
}
