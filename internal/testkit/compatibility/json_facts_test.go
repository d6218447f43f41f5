package compatibility

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
)

// jsonFacts gives a line for each value in a document, but for those under the keys to leave out. So a key that is
// added breaks no fact. Nor does a new member of a list of texts, or of objects that have names.
func jsonFacts(t *testing.T, prefix, document string, leftOut ...string) (facts []string) {
	var root any
	if err := json.Unmarshal([]byte(document), &root); err != nil {
		t.Fatalf("%s: %v in %.200q", prefix, err, document)
	}
	var walk func(path string, value any)
	walk = func(path string, value any) {
		switch value := value.(type) {
		case map[string]any:
			facts = append(facts, optionalFacts(path, value)...)
			for key, member := range value {
				// The schemas named …Fields are only ever sent, so one that requires less breaks no caller.
				if !slices.Contains(leftOut, key) && (key != "required" || !strings.HasSuffix(path, "Fields")) {
					walk(path+"."+key, member)
				}
			}
		case []any:
			for i, member := range value {
				object, isObject := member.(map[string]any)
				switch {
				case !isObject:
					walk(path+"[]", member)
				case object["name"] != nil:
					walk(fmt.Sprintf("%s[%v]", path, object["name"]), member)
				default:
					walk(fmt.Sprintf("%s[%d]", path, i), member)
				}
			}
		default:
			facts = append(facts, fmt.Sprintf("%s = %#v", path, value))
		}
	}
	walk(prefix, root)
	return facts
}

// optionalFacts says what an OpenAPI schema or parameter does not require, since requiring it would break callers.
func optionalFacts(path string, object map[string]any) (facts []string) {
	if object["in"] != nil && object["required"] != true {
		facts = append(facts, path+" is optional")
	}
	properties, _ := object["properties"].(map[string]any)
	required, _ := object["required"].([]any)
	for name := range properties {
		if !slices.Contains(required, any(name)) {
			facts = append(facts, path+"."+name+" is optional")
		}
	}
	return facts
}

func TestAdditionsBreakNoFactAndOtherChangesDo(t *testing.T) {
	const released = `{"enum": ["a"], "properties": {"x": {"type": "string"}}, "parameters": [{"name": "q", "in": "query"}]}`
	for present, holds := range map[string]bool{
		`{"enum": ["b", "a"], "properties": {"x": {"type": "string"}, "y": {}}, "parameters": [{"name": "p"}, {"name": "q", "in": "query"}]}`: true,
		`{"enum": ["b"], "properties": {"x": {"type": "string"}}, "parameters": [{"name": "q", "in": "query"}]}`:                              false,
		`{"enum": ["a"], "properties": {"x": {"type": "number"}}, "parameters": [{"name": "q", "in": "query"}]}`:                              false,
		`{"enum": ["a"], "properties": {"x": {"type": "string"}}, "required": ["x"], "parameters": [{"name": "q", "in": "query"}]}`:           false,
		`{"enum": ["a"], "properties": {"x": {"type": "string"}}, "parameters": [{"name": "q", "in": "query", "required": true}]}`:            false,
	} {
		facts := jsonFacts(t, "", present)
		if lost := slices.ContainsFunc(jsonFacts(t, "", released), func(fact string) bool { return !slices.Contains(facts, fact) }); lost == holds {
			t.Errorf("%s: a fact is lost: %t", present, lost)
		}
	}
}
