package importer

import (
	"encoding/xml"
	"path"
	"regexp"
	"strings"
)

// remark is a link or a comment that a workbook attaches to a cell.
type remark struct {
	column int
	text   string
}

// remarkReader gathers a sheet's remarks by line. They are held in memory, since the sheet has them after its rows.
type remarkReader struct {
	*workbook
	remarks map[int][]remark
	size    int
}

func (w *workbook) readRemarks(sheet worksheet) (map[int][]remark, error) {
	r := &remarkReader{workbook: w, remarks: map[int][]remark{}}
	folder, name := path.Split(sheet.part)
	links, comments := map[string]string{}, ""
	if part := folder + "_rels/" + name + ".rels"; w.parts[part] != nil {
		err := w.walk(part, maxSharedText, xmlVisitor{open: func(e xml.StartElement) error {
			switch target := xmlAttribute(e, "Target"); path.Base(xmlAttribute(e, "Type")) {
			case "hyperlink":
				links[xmlAttribute(e, "Id")] = target
			case "comments":
				comments = partName(folder, target)
			}
			return nil
		}})
		if err != nil {
			return nil, err
		}
	}
	if err := r.readLinks(sheet, links); err != nil || w.parts[comments] == nil {
		return r.remarks, err
	}
	return r.remarks, r.readComments(comments)
}

func (r *remarkReader) add(at cellPlace, text string) error {
	const perRemark = 64
	if text = strings.TrimSpace(text); text == "" {
		return nil
	}
	if r.size += len(text) + perRemark; r.size > maxSharedText {
		return refuse(0, RefusedWorkbookTooLarge, "")
	}
	r.remarks[at.line] = append(r.remarks[at.line], remark{at.column, text})
	return nil
}

// placeOf reads an element's reference, which is to a cell or to a range that starts with it.
func placeOf(e xml.StartElement) cellPlace {
	first, _, _ := strings.Cut(xmlAttribute(e, "ref"), ":")
	return cellPlace{line: digits(strings.TrimLeft(first, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")), column: columnOf(first, 0)}
}

// plainLink is a formula that gives a link's address as it is.
var plainLink = regexp.MustCompile(`^HYPERLINK\("([^"]*)"\s*[,)]`)

// readLinks takes the links that lead out of the workbook. One that a formula computes is kept as that formula.
func (r *remarkReader) readLinks(sheet worksheet, links map[string]string) error {
	var at cellPlace
	inFormula := false
	open := func(e xml.StartElement) error {
		at.enter(e)
		inFormula = e.Name.Local == "f"
		if address := links[xmlAttribute(e, "id")]; e.Name.Local == "hyperlink" && address != "" {
			return r.add(placeOf(e), joinFilled("#", address, xmlAttribute(e, "location")))
		}
		return nil
	}
	text := func(formula []byte) error {
		if !inFormula || !strings.Contains(string(formula), "HYPERLINK(") {
			return nil
		}
		if plain := plainLink.FindSubmatch(formula); plain != nil {
			return r.add(at, string(plain[1]))
		}
		return r.add(at, "="+string(formula))
	}
	return r.walk(sheet.part, maxSheetXML, xmlVisitor{open: open, text: text})
}

// readComments also finds threaded comments, of which Excel writes a copy in this part.
func (r *remarkReader) readComments(part string) error {
	var at cellPlace
	var text cellText
	open := func(e xml.StartElement) error {
		if e.Name.Local == "comment" {
			at = placeOf(e)
		}
		return text.open(e)
	}
	return r.walk(part, maxSheetXML, xmlVisitor{open, text.add, func(name string) error {
		if text.end(name); name != "comment" {
			return nil
		}
		return r.add(at, text.take())
	}})
}
