package locales_test

import (
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"

	"todolist/domain"
)

// catalogue holds each key's texts by plural form. A plain message has the one form "".
type catalogue map[string]map[string]string

func readCatalogue(t *testing.T, language string) catalogue {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(language, "*.toml"))
	if len(paths) == 0 {
		t.Fatalf("%s has no catalogue", language)
	}
	c := catalogue{}
	for _, path := range paths {
		c.read(t, path)
	}
	return c
}

func (c catalogue) read(t *testing.T, path string) {
	t.Helper()
	var sections map[string]map[string]any
	if _, err := toml.DecodeFile(path, &sections); err != nil {
		t.Fatal(err)
	}
	for section, messages := range sections {
		for name, message := range messages {
			if c[section+"."+name] != nil {
				t.Errorf("%s: another file has %s.%s too", path, section, name)
			}
			forms, plural := message.(map[string]any)
			if !plural {
				forms = map[string]any{"": message}
			}
			c[section+"."+name] = map[string]string{}
			for form, text := range forms {
				c[section+"."+name][form], _ = text.(string)
			}
		}
	}
}

var placeholder = regexp.MustCompile(`\{\{\.(\w+)\}\}|\{\w+\}`)

// shape is what all translations of a message share: its forms, each with its placeholders.
func shape(forms map[string]string) string {
	var parts []string
	for _, form := range slices.Sorted(maps.Keys(forms)) {
		found := slices.Sorted(slices.Values(placeholder.FindAllString(forms[form], -1)))
		parts = append(parts, form+"("+strings.Join(slices.Compact(found), " ")+")")
	}
	return strings.Join(parts, " ")
}

func TestEveryLanguageHasTheSameKeysFormsAndPlaceholders(t *testing.T) {
	all := map[string]catalogue{}
	for _, language := range domain.Languages {
		all[language] = readCatalogue(t, language)
	}
	for language, messages := range all {
		for key, forms := range messages {
			for form, text := range forms {
				if text == "" || strings.ContainsAny(placeholder.ReplaceAllString(text, ""), "{}") {
					t.Errorf("%s: %s %s is empty or has a broken placeholder", language, key, form)
				}
			}
			if _, plain := forms[""]; !plain && (forms["one"] == "" || forms["other"] == "") {
				t.Errorf("%s: %s needs the forms one and other", language, key)
			}
			for other, translations := range all {
				if translations[key] == nil {
					t.Errorf("%s lacks %s", other, key)
				} else if got, want := shape(translations[key]), shape(forms); other > language && got != want {
					t.Errorf("%s is %s in %s and %s in %s", key, got, other, want, language)
				}
			}
		}
	}
}

func TestEveryKeyInTheSourceExistsAndGetsItsData(t *testing.T) {
	messages, code := readCatalogue(t, domain.Languages[0]), readSource(t)
	sections := map[string]bool{}
	for key := range messages {
		section, _, _ := strings.Cut(key, ".")
		sections[section] = true
	}
	// A literal that ends in "_" is the start of a key, and some others are the names of files.
	keyLike, file := regexp.MustCompile(`^([a-z_]+)\.\w*[[:alnum:]]$`), regexp.MustCompile(`\.(css|js|svg|json|csv|ics|txt)$`)
	for literal, where := range code.shown {
		if match := keyLike.FindStringSubmatch(literal); match != nil && sections[match[1]] && !file.MatchString(literal) && messages[literal] == nil {
			t.Errorf("%s: no catalogue has %s", where, literal)
		}
	}
	for _, call := range code.calls {
		if messages[call.key] == nil {
			t.Errorf("%s: no catalogue has %s", call.where, call.key)
		}
		for form, text := range messages[call.key] {
			if form != "" && !slices.Contains(call.data, "Count") {
				t.Errorf("%s: %s has plural forms, and needs N", call.where, call.key)
			}
			for _, match := range placeholder.FindAllStringSubmatch(text, -1) {
				if match[1] != "" && !slices.Contains(call.data, match[1]) {
					t.Errorf("%s: %s is not given its %s", call.where, call.key, match[1])
				}
			}
		}
	}
	if len(code.calls) == 0 {
		t.Error("no call was found to check")
	}
}

func TestEveryConstantThatNamesAMessageHasOne(t *testing.T) {
	messages, code := readCatalogue(t, domain.Languages[0]), readSource(t)
	for prefix, typeName := range map[string]string{
		"invalid.": "ProblemCode", "error.": "Failure", "remedy.": "Failure", "conflict.": "ConflictCause", "view.": "View",
		"event.":         "AuditEvent",
		"webhook_pause.": "WebhookPause", "delivery_state.": "DeliveryState", "delivery_failure.": "DeliveryFailure", "sign_in_failure.": "SignInFailure", "audit_kind.": "AuditKind", "push_failure.": "PushFailure",
		"import_note.": "NoteCode", "import_refusal.": "RefusalCode", "format_name.": "Format", "column.": "Column",
	} {
		if len(code.constants[typeName]) == 0 {
			t.Errorf("the type %s has no constants", typeName)
		}
		for _, value := range code.constants[typeName] {
			if messages[prefix+value] == nil {
				t.Errorf("no catalogue has %s%s", prefix, value)
			}
		}
	}
}

// A key is used if the source spells it, or adds to a literal start of it a number or up to two other literals.
func TestNoKeyIsUnused(t *testing.T) {
	code := readSource(t)
	for _, kind := range code.constants["WebhookType"] {
		code.literals[strings.ReplaceAll(kind, ".", "_")] = true
	}
	completes := func(rest string) bool {
		for i := range len(rest) {
			if code.literals[rest[i:]] && (i == 0 || code.literals[rest[:i]] && rest[i] == '_') {
				return true
			}
		}
		return strings.Trim(rest, "0123456789") == ""
	}
	for key := range readCatalogue(t, domain.Languages[0]) {
		used := code.literals[key]
		for i := strings.Index(key, ".") + 1; i < len(key) && !used; i++ {
			used = strings.ContainsAny(key[i-1:i], "._") && code.literals[key[:i]] && completes(key[i:])
		}
		if !used {
			t.Errorf("nothing uses %s", key)
		}
	}
}
