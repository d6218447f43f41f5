package importer

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"regexp"
	"strings"

	"todolist/domain"
)

// Limits on what a workbook unpacks to, in bytes. The sentence for [RefusedWorkbookTooLarge] says what to do.
const (
	maxZipDirectory = 1 << 20
	maxSheetXML     = 4 * MaxSize
	maxOtherXML     = 16 << 20
	// maxSharedText is the most that is held in memory, of shared text and again of links and comments.
	maxSharedText = 48 << 20
	maxSheets     = 200
)

const zipMark = "PK\x03\x04"

// workbook is an xlsx file, whose sheets are streamed from the archive.
type workbook struct {
	*job
	parts  map[string]*zip.File
	sheets []worksheet
	shared []string
	// styles holds what each cell style shows a number as.
	styles []numberStyle
	// from1904 is whether days are counted from 1904, as old Macs did.
	from1904 bool
}

type worksheet struct {
	name, part string
	hidden     bool
}

// readWorkbook reads the sheet that has the best header, and reports the others that hold anything.
func (j *job) readWorkbook() error {
	w, err := j.openWorkbook()
	if err != nil {
		return err
	}
	var best *table
	var sheets []worksheet
	chosen, bestRank := 0, 0
	for _, sheet := range w.sheets {
		t := findHeader(w.rows(sheet), nil)
		if t.width == 0 {
			// The sheet is empty, unless its first row cannot be read.
			for _, err := range t.rows {
				return err
			}
			continue
		}
		rank := t.score
		if !sheet.hidden {
			rank += 2 * maxColumns
		}
		if best == nil || rank > bestRank {
			best, bestRank, chosen = t, rank, len(sheets)
		}
		sheets = append(sheets, sheet)
	}
	if best == nil {
		return refuse(0, RefusedEmpty, "")
	}
	if best.remarks, err = w.readRemarks(sheets[chosen]); err != nil {
		return err
	}
	if err := j.readTable(best); err != nil {
		return err
	}
	for i, sheet := range sheets {
		if i != chosen {
			j.note(0, NoteSkippedSheet, sheet.name)
		}
	}
	return nil
}

// metered is a file of which only so much more may be read.
type metered struct {
	io.ReaderAt
	left int64
}

func (m *metered) ReadAt(p []byte, at int64) (int, error) {
	if m.left -= int64(len(p)); m.left < 0 {
		return 0, refuse(0, RefusedWorkbookTooLarge, "")
	}
	return m.ReaderAt.ReadAt(p, at)
}

func (j *job) openWorkbook() (*workbook, error) {
	file := &metered{j.file, maxZipDirectory}
	archive, err := zip.NewReader(file, j.file.Size)
	if err != nil {
		return nil, damagedWorkbook(err)
	}
	// Sheets that share their packed data cannot multiply the work.
	file.left = 6*j.file.Size + maxSheets*maxZipDirectory
	w := &workbook{job: j, parts: map[string]*zip.File{}}
	var unpacked uint64
	for _, part := range archive.File {
		w.parts[partName("", part.Name)] = part
		unpacked += min(part.UncompressedSize64, maxSheetXML+1)
	}
	if w.parts["xl/workbook.xml"] == nil {
		return nil, refuse(0, RefusedBinary, "")
	}
	j.summary.Format = Spreadsheet
	// archive/zip gives no more than the size that a part declares.
	if unpacked > maxSheetXML {
		return nil, refuse(0, RefusedWorkbookTooLarge, "")
	}
	return w, w.readIndex()
}

func partName(folder, target string) string {
	if target = strings.ReplaceAll(target, `\`, "/"); strings.HasPrefix(target, "/") {
		folder = ""
	}
	return strings.ToLower(strings.TrimPrefix(path.Join(folder, target), "/"))
}

func damagedWorkbook(err error) error {
	if _, refused := errors.AsType[*domain.ImportRefusal](err); refused {
		return err
	}
	return refuse(0, RefusedDamagedWorkbook, "")
}

// readIndex reads all but the sheets.
func (w *workbook) readIndex() error {
	sheetParts := map[string]string{}
	var shared, styles string
	err := w.walk("xl/_rels/workbook.xml.rels", maxOtherXML, xmlVisitor{open: func(e xml.StartElement) error {
		switch target := partName("xl", xmlAttribute(e, "Target")); path.Base(xmlAttribute(e, "Type")) {
		case "worksheet":
			sheetParts[xmlAttribute(e, "Id")] = target
		case "sharedStrings":
			shared = target
		case "styles":
			styles = target
		}
		return nil
	}})
	if err != nil {
		return err
	}
	seen := map[string]bool{"": true}
	err = w.walk("xl/workbook.xml", maxOtherXML, xmlVisitor{open: func(e xml.StartElement) error {
		switch part := sheetParts[xmlAttribute(e, "id")]; {
		case e.Name.Local == "workbookPr":
			if from1904, _ := parseYesNo(xmlAttribute(e, "date1904")); from1904 {
				w.from1904 = true
			}
		case e.Name.Local != "sheet" || seen[part]:
		case len(w.sheets) == maxSheets:
			return refuse(0, RefusedWorkbookTooLarge, "")
		default:
			state := xmlAttribute(e, "state")
			w.sheets, seen[part] = append(w.sheets, worksheet{xmlAttribute(e, "name"), part, state != "" && state != "visible"}), true
		}
		return nil
	}})
	if err == nil && styles != "" {
		err = w.readStyles(styles)
	}
	if err == nil && shared != "" {
		err = w.readShared(shared)
	}
	return err
}

func (w *workbook) readShared(part string) error {
	const perString = 32
	var text cellText
	size := 0
	return w.walk(part, maxSheetXML, xmlVisitor{open: text.open, text: text.add, end: func(name string) error {
		if text.end(name); name != "si" {
			return nil
		}
		shared := text.take()
		if size += len(shared) + perString; size > maxSharedText {
			return refuse(0, RefusedWorkbookTooLarge, "")
		}
		w.shared = append(w.shared, shared)
		return nil
	}})
}

// numberStyle is what a number is shown as.
type numberStyle byte

const (
	asNumber numberStyle = iota
	asDate
	asClock
	asPercent
)

// literalInFormat is the parts of a number format that are not codes: text, colours, locales and padding.
var literalInFormat = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].|general|standard`)

func styleOf(id int, code string) numberStyle {
	code = literalInFormat.ReplaceAllString(strings.ToLower(code), "")
	switch {
	case strings.ContainsAny(code, "dy"):
		return asDate
	case strings.ContainsAny(code, "hs"):
		return asClock
	case strings.Contains(code, "%"):
		return asPercent
	case code != "":
		return asNumber
	case id >= 14 && id <= 17 || id == 22 || id >= 27 && id <= 36 || id >= 50 && id <= 58:
		return asDate
	case id >= 18 && id <= 21 || id >= 45 && id <= 47:
		return asClock
	case id == 9 || id == 10:
		return asPercent
	}
	return asNumber
}

func (w *workbook) readStyles(part string) error {
	custom, within := map[int]numberStyle{}, ""
	return w.walk(part, maxOtherXML, xmlVisitor{open: func(e xml.StartElement) error {
		switch id := digits(xmlAttribute(e, "numFmtId")); {
		case e.Name.Local == "numFmt" && within == "numFmts":
			custom[id] = styleOf(id, xmlAttribute(e, "formatCode"))
		case e.Name.Local == "xf" && within == "cellXfs":
			style, defined := custom[id]
			if !defined {
				style = styleOf(id, "")
			}
			w.styles = append(w.styles, style)
		case e.Name.Local == "numFmts" || e.Name.Local == "cellXfs" || e.Name.Local == "cellStyleXfs" || e.Name.Local == "dxfs":
			within = e.Name.Local
		}
		return nil
	}})
}
