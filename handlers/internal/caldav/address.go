package caldav

import (
	"cmp"
	"fmt"
	"net/url"
	"strings"
	"unicode"
	"unicode/utf8"

	"todolist/domain"
	"todolist/views/route"
)

// kind is what an address stands for.
type kind int

const (
	// entry is where a client may start: the site, the root of CalDAV, and the folder of principals.
	entry kind = iota
	principal
	home
	collection
	item
)

const (
	// listPrefix, with its id, names a list that the user's clients have not named.
	listPrefix = "list-"
	// maxName is in bytes.
	maxName = 255
)

// target is an address, read.
type target struct {
	kind kind
	// list is nil if the user has none of that name.
	list           *domain.List
	listName, name string
}

func isEntry(path string) bool {
	switch strings.TrimSuffix(path, "/") {
	case "", "/principals", "/dav", "/dav/principals":
		return true
	}
	return false
}

// parse reads a path as it was sent.
func (r *request) parse(sent string) (t target, err error) {
	path, _ := strings.CutPrefix(sent, r.BaseURL.Path)
	if isEntry(path) {
		return t, nil
	}
	switch folder := strings.TrimSuffix(sent, "/") + "/"; folder {
	case r.principalPath():
		return target{kind: principal}, nil
	case r.homePath():
		return target{kind: home}, nil
	}
	below, inHome := strings.CutPrefix(sent, r.homePath())
	listName, name, _ := strings.Cut(below, "/")
	t = target{kind: collection, listName: unescape(listName), name: unescape(name)}
	if name != "" {
		t.kind = item
	}
	if !inHome || t.listName == "" || (name != "" && t.name == "") || strings.Contains(name, "/") {
		return t, domain.ErrNotFound
	}
	digits, byID := strings.CutPrefix(t.listName, listPrefix)
	id, isID := route.ParseID(digits)
	if !byID || !isID {
		id = 0
		for listID, own := range r.own {
			if own.Name == t.listName {
				id = listID
			}
		}
	}
	t.list, _ = r.reader.List(id) // One that is hidden is as absent as any other.
	return t, nil
}

// unescape is empty for what cannot be a name.
func unescape(segment string) string {
	name, err := url.PathUnescape(segment)
	if err != nil || len(name) > maxName || name == "." || name == ".." || !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl) {
		return ""
	}
	return name
}

// pathOf takes a path or a whole URL, as clients write either.
func pathOf(href string) string {
	if _, rest, absolute := strings.Cut(strings.TrimSpace(href), "://"); absolute {
		_, path, _ := strings.Cut(rest, "/")
		return "/" + path
	}
	return strings.TrimSpace(href)
}

func (r *request) principalPath() string {
	return fmt.Sprint(r.BaseURL.Path, route.CalDAV, "principals/", r.user.ID, "/")
}

func (r *request) homePath() string {
	return r.BaseURL.Path + route.CalDAV.Path() + "lists/"
}

// listPath keeps the name that the request uses, since a client ignores what does not lie under it.
func (r *request) listPath(list *domain.List) string {
	name := cmp.Or(r.own[list.ID].Name, fmt.Sprint(listPrefix, list.ID))
	if r.list == list {
		name = r.listName
	}
	return r.homePath() + url.PathEscape(name) + "/"
}

func (r *request) itemPath(name string) string {
	return r.listPath(r.list) + url.PathEscape(name)
}
