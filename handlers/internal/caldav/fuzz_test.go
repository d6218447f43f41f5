package caldav

import (
	"errors"
	"testing"

	"github.com/gofiber/fiber/v2"
)

// FuzzXML checks that a body is either read within the limits or refused as the client's mistake.
func FuzzXML(f *testing.F) {
	f.Add([]byte(`<?xml version="1.0"?><d:propfind xmlns:d="DAV:"><d:prop a="b">&amp;<![CDATA[x]]><d:getetag/></d:prop></d:propfind>`))
	f.Add([]byte(`<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a></a>`))
	var depth func(*node) int
	depth = func(n *node) (deepest int) {
		for _, child := range n.children {
			deepest = max(deepest, depth(child))
		}
		return deepest + 1
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		root, err := readXML(body)
		var refusal *fiber.Error
		if err != nil && (!errors.As(err, &refusal) || refusal.Code/100 != 4) {
			t.Fatalf("it is not refused as the client's mistake: %v", err)
		}
		if root != nil && depth(root) > maxDepth {
			t.Fatalf("it is read %d deep", depth(root))
		}
	})
}
