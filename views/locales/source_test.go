package locales_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// source is what the product's Go code, generated templates included, says that could be a key.
type source struct {
	literals map[string]bool
	// shown holds the literals of handlers and views, each with one place where it stands.
	shown map[string]token.Position
	// constants holds the values of string constants by the name of their type.
	constants map[string][]string
	calls     []call
}

// call is a use of T or N with a literal key, and the names of the data that it passes.
type call struct {
	key   string
	data  []string
	where token.Position
}

func readSource(t *testing.T) *source {
	t.Helper()
	code := &source{literals: map[string]bool{}, shown: map[string]token.Position{}, constants: map[string][]string{}}
	files := token.NewFileSet()
	for folder, shows := range map[string]bool{"handlers": true, "views": true, "domain": false, "internal": false} {
		err := filepath.WalkDir(filepath.Join("..", "..", folder), func(path string, _ fs.DirEntry, err error) error {
			if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
				return err
			}
			file, err := parser.ParseFile(files, path, nil, parser.SkipObjectResolution)
			if err != nil {
				return err
			}
			for node := range ast.Preorder(file) {
				code.note(node, files.Position(node.Pos()), shows)
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return code
}

func (s *source) note(node ast.Node, where token.Position, shows bool) {
	switch node := node.(type) {
	case *ast.BasicLit:
		s.literals[textOf(node)] = true
		if shows {
			s.shown[textOf(node)] = where
		}
	case *ast.ValueSpec:
		declared := node.Type
		if qualified, ok := declared.(*ast.SelectorExpr); ok {
			declared = qualified.Sel
		}
		if typeName, named := declared.(*ast.Ident); named && len(node.Values) == 1 && textOf(node.Values[0]) != "" {
			s.constants[typeName.Name] = append(s.constants[typeName.Name], textOf(node.Values[0]))
		}
	case *ast.CallExpr:
		method, ok := node.Fun.(*ast.SelectorExpr)
		if !ok || (method.Sel.Name != "T" && method.Sel.Name != "N") || len(node.Args) == 0 || textOf(node.Args[0]) == "" {
			return
		}
		c := call{key: textOf(node.Args[0]), where: where}
		if method.Sel.Name == "N" {
			c.data = []string{"Count"}
		}
		for _, argument := range node.Args[1:] {
			c.data = append(c.data, textOf(argument))
		}
		s.calls = append(s.calls, c)
	}
}

// textOf is the value of a string literal, or nothing for any other expression.
func textOf(expression ast.Expr) string {
	literal, ok := expression.(*ast.BasicLit)
	if !ok || literal.Kind != token.STRING {
		return ""
	}
	text, _ := strconv.Unquote(literal.Value)
	return text
}
