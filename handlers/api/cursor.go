package api

import (
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"todolist/domain"
)

// Paging asks for one page of a collection.
type Paging struct {
	Limit  int    `query:"limit" default:"50" minimum:"1" doc:"How many items at most. More than 200 counts as 200."`
	Cursor string `query:"cursor" doc:"The next_cursor of the page before, asked with the same filters."`
}

const maxLimit = 200

func (p Paging) limit() int {
	return min(p.Limit, maxLimit)
}

// Page is a part of a collection.
type Page[Item any] struct {
	Items      []Item  `json:"items" nullable:"false"`
	NextCursor *string `json:"next_cursor" doc:"Null on the last page."`
}

var errCursor = domain.Invalid{fieldCursor: {Code: domain.BadCursor}}

// A cursor names its order, so that it is refused in any other, and then a place in that order.
func writeCursor(order, place string) *string {
	return new(base64.RawURLEncoding.EncodeToString([]byte(order + ":" + place)))
}

// readCursor reads exactly what writeCursor writes for that order.
func readCursor(cursor, order string) (place string, err error) {
	decoded, _ := base64.RawURLEncoding.DecodeString(cursor) // What it cannot read is not written back the same.
	place = strings.TrimPrefix(string(decoded), order+":")
	if *writeCursor(order, place) != cursor {
		return "", errCursor
	}
	return place, nil
}

// taskOrder names the order of a query. The trash has its own, by time of deletion.
func taskOrder(query domain.TaskQuery) string {
	if query.View == domain.ViewTrash && query.Order() == domain.SortNewest {
		return string(domain.ViewTrash)
	}
	return string(query.Order())
}

func writeBinaryCursor[Place any](order string, after *Place) *string {
	if after == nil {
		return nil
	}
	place, _ := binary.Append(nil, binary.BigEndian, after) // It has a fixed size, so it always encodes.
	return writeCursor(order, string(place))
}

// readBinaryCursor returns nil for no cursor, which is the start.
func readBinaryCursor[Place any](cursor, order string) (*Place, error) {
	if cursor == "" {
		return nil, nil
	}
	place, err := readCursor(cursor, order)
	if err != nil {
		return nil, err
	}
	var after Place
	if n, err := binary.Decode([]byte(place), binary.BigEndian, &after); err != nil || n != len(place) {
		return nil, errCursor
	}
	return &after, nil
}

// paginate gives a page of a collection that is read whole, in the order of its keys.
func paginate[V, Item any](paging Paging, order string, all []V, key func(V) string, represent func(V) Item) (page Page[Item], err error) {
	all = slices.SortedFunc(slices.Values(all), func(a, b V) int { return strings.Compare(key(a), key(b)) })
	if paging.Cursor != "" {
		after, err := readCursor(paging.Cursor, order)
		if err != nil {
			return page, err
		}
		all = slices.DeleteFunc(all, func(value V) bool { return key(value) <= after })
	}
	if limit := paging.limit(); len(all) > limit {
		all, page.NextCursor = all[:limit], writeCursor(order, key(all[limit-1]))
	}
	page.Items = each(all, represent)
	return page, nil
}

// idKey sorts as its number does.
func idKey(id int64) string {
	return fmt.Sprintf("%016x", id)
}
