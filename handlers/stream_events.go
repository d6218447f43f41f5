package handlers

import (
	"bytes"
	"encoding/json"
	"fmt"
	"hash/maphash"
	"strings"
)

// partSeparator cuts a region's HTML into parts, so that each row and each count has its own. worker.js cuts alike.
const partSeparator = ` id="`

// outline is what a stream keeps of a region: the hash of each part, and the topics that can change it.
type outline struct {
	hashes []uint64
	topics []string
}

// rendering is one region, shared by all the streams that show it in the same way.
type rendering struct {
	*outline
	html  string
	parts []string
}

var (
	hashSeed = maphash.MakeSeed()
	// HTML reads a carriage return as a line feed, and in an event it would end a line.
	lineFeeds = strings.NewReplacer("\r\n", "\n", "\r", "\n")
)

func newRendering(html []byte, topics []string) *rendering {
	r := &rendering{outline: &outline{topics: topics}, html: string(html)}
	if strings.Contains(r.html, "\r") {
		r.html = lineFeeds.Replace(r.html)
	}
	r.parts = strings.Split(r.html, partSeparator)
	for _, part := range r.parts {
		r.hashes = append(r.hashes, maphash.String(hashSeed, part))
	}
	return r
}

// regionEvent has the key, as JSON, on its first line of data, and the HTML on the others. Each line break
// begins a line of data, so none ends the event.
func (r *rendering) regionEvent(key string) []byte {
	head := bytes.TrimSuffix(event("region", key), []byte("\n"))
	return fmt.Appendf(head, "data: %s\n\n", strings.ReplaceAll(r.html, "\n", "\ndata: "))
}

// patchEvent is an array: the key, then the region's parts in order. A part that is new is given as its text, and a
// run of those sent before as two indexes, from and up to.
func (r *rendering) patchEvent(key string, before *outline) []byte {
	indexes := make(map[uint64]int, len(before.hashes))
	for i, hash := range before.hashes {
		indexes[hash] = i
	}
	patch := []any{key}
	for i, hash := range r.hashes {
		run, _ := patch[len(patch)-1].(*[2]int)
		switch index, sent := indexes[hash]; {
		case !sent:
			patch = append(patch, r.parts[i])
		case run != nil && run[1] == index:
			run[1]++
		default:
			patch = append(patch, &[2]int{index, index + 1})
		}
	}
	return event("patch", patch)
}

// event encodes its data as JSON, which keeps users' line breaks from ending it early.
func event(name string, data any) []byte {
	buffer := bytes.NewBufferString("event: " + name + "\ndata: ")
	encoder := json.NewEncoder(buffer)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(data) // Strings and numbers always encode.
	return append(buffer.Bytes(), '\n')
}
