package importer

import (
	"bufio"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"
	"time"

	"todolist/domain"
)

// xmlVisitor is told of a part's elements and text. Any of its functions may be nil.
type xmlVisitor struct {
	open func(xml.StartElement) error
	text func([]byte) error
	end  func(name string) error
}

// walk streams a part. One that is cut short or fails its checksum is refused, never read in part.
func (w *workbook) walk(name string, most uint64, visit xmlVisitor) error {
	part := w.parts[name]
	if part == nil {
		return refuse(0, RefusedDamagedWorkbook, "")
	}
	if part.UncompressedSize64 > most {
		return refuse(0, RefusedWorkbookTooLarge, "")
	}
	file, err := part.Open()
	if err != nil {
		return damagedWorkbook(err)
	}
	defer func() { _ = file.Close() }() // It was only read.
	// The decoder holds a token whole, so each gets an allowance.
	allowance := &io.LimitedReader{R: cancellable{w.ctx, file}}
	decoder := xml.NewDecoder(bufio.NewReader(allowance))
	for depth, started := 0, false; err == nil; {
		allowance.N = maxRowSize
		token, broken := decoder.RawToken()
		switch {
		case allowance.N == 0:
			return refuse(0, RefusedWorkbookTooLarge, "")
		case errors.Is(broken, io.EOF) && started && depth == 0:
			return nil
		case broken != nil:
			return damagedWorkbook(broken)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if depth, started = depth+1, true; visit.open != nil {
				err = visit.open(token)
			}
		case xml.CharData:
			if visit.text != nil {
				err = visit.text(token)
			}
		case xml.EndElement:
			if depth--; visit.end != nil {
				err = visit.end(token.Name.Local)
			}
		}
	}
	return err
}

func xmlAttribute(e xml.StartElement, name string) string {
	for _, attribute := range e.Attr {
		if attribute.Name.Local == name {
			return attribute.Value
		}
	}
	return ""
}

// cellText gathers a value, or the runs of a text without its phonetic guide.
type cellText struct {
	text             []byte
	inside, phonetic bool
}

func (c *cellText) open(e xml.StartElement) error {
	c.phonetic = c.phonetic || e.Name.Local == "rPh"
	c.inside = !c.phonetic && (e.Name.Local == "t" || e.Name.Local == "v")
	return nil
}

func (c *cellText) add(text []byte) error {
	if c.inside {
		c.text = append(c.text, text...)
	}
	if len(c.text) > maxRowSize {
		return refuse(0, RefusedWorkbookTooLarge, "")
	}
	return nil
}

func (c *cellText) end(name string) {
	c.inside, c.phonetic = false, c.phonetic && name != "rPh"
}

// escapedInCell is how a workbook writes a character that XML cannot hold.
var escapedInCell = regexp.MustCompile(`_x00[[:xdigit:]]{2}_`)

func (c *cellText) take() string {
	text := string(c.text)
	if c.text = c.text[:0]; !strings.Contains(text, "_x00") {
		return text
	}
	return escapedInCell.ReplaceAllStringFunc(text, func(escape string) string {
		code, _ := strconv.ParseUint(escape[4:6], 16, 8) // The pattern is a number.
		return string(rune(byte(code)))
	})
}

// cellPlace is where a cell is. Lines count from 1, and columns from 0.
type cellPlace struct{ line, column int }

// enter follows a sheet's rows and cells, which need not say where they are.
func (p *cellPlace) enter(e xml.StartElement) {
	switch e.Name.Local {
	case "row":
		p.line, p.column = max(p.line+1, digits(xmlAttribute(e, "r"))), -1
	case "c":
		p.column = columnOf(xmlAttribute(e, "r"), p.column+1)
	}
}

var errEnoughRows = errors.New("no more rows are wanted")

// rows yields a sheet's rows, with dates as ISO 8601 text and formulas as their last results.
func (w *workbook) rows(sheet worksheet) tableRows {
	return func(yield func(tableRow, error) bool) {
		var (
			row                    tableRow
			text                   cellText
			kind                   string
			at                     cellPlace
			style                  int
			rowSize, totalTextSize int
		)
		open := func(e xml.StartElement) error {
			switch at.enter(e); e.Name.Local {
			case "row":
				row, rowSize = tableRow{line: at.line}, 0
			case "c":
				kind, style, text = xmlAttribute(e, "t"), digits(xmlAttribute(e, "s")), cellText{text: text.text[:0]}
			}
			return text.open(e)
		}
		end := func(name string) error {
			switch text.end(name); name {
			case "c":
				value, err := w.value(text.take(), kind, style)
				// One shared text can fill any number of cells.
				rowSize, totalTextSize = rowSize+len(value), totalTextSize+len(value)
				switch {
				case err != nil:
					return err
				case rowSize > maxRowSize:
					return refuse(row.line, RefusedRowTooLarge, "")
				case totalTextSize > MaxSize:
					return refuse(0, RefusedWorkbookTooLarge, "")
				}
				return row.set(max(at.column, 0), value)
			case "row":
				full := row
				if row.cells = nil; len(full.cells) > 0 && !yield(full, nil) {
					return errEnoughRows
				}
			}
			return nil
		}
		if err := w.walk(sheet.part, maxSheetXML, xmlVisitor{open, text.add, end}); err != nil && !errors.Is(err, errEnoughRows) {
			yield(tableRow{}, err)
		}
	}
}

// columnOf reads a reference such as AB12, which a cell need not have.
func columnOf(reference string, otherwise int) int {
	column := 0
	for _, c := range reference {
		if c < 'A' || c > 'Z' || column > maxColumns {
			break
		}
		column = column*26 + int(c-'A') + 1
	}
	if column == 0 {
		return otherwise
	}
	return column - 1
}

func (w *workbook) value(text, kind string, style int) (string, error) {
	switch {
	case text == "":
		return "", nil
	case kind == "s":
		i, err := strconv.Atoi(strings.TrimSpace(text))
		if err != nil || i < 0 || i >= len(w.shared) {
			return "", refuse(0, RefusedDamagedWorkbook, "")
		}
		return w.shared[i], nil
	case kind == "b":
		return strconv.FormatBool(text == "1" || text == "true"), nil
	case kind != "" && kind != "n":
		return text, nil
	}
	number, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return text, nil
	}
	shown := asNumber
	if style >= 0 && style < len(w.styles) {
		shown = w.styles[style]
	}
	return w.show(number, shown), nil
}

// show writes a number with the 15 digits that a spreadsheet shows.
func (w *workbook) show(number float64, style numberStyle) string {
	const firstDay, lastDay, days1900To1904 = 61, 400_000, 1462
	dated := style == asDate || style == asClock
	switch {
	case style == asPercent:
		return strconv.FormatFloat(100*number, 'g', 15, 64) + "%"
	case dated && number >= 0 && number < 1:
		return serialTime(number).Format(time.TimeOnly)
	case !dated || !(number >= firstDay && number < lastDay):
		return strconv.FormatFloat(number, 'g', 15, 64)
	case w.from1904:
		number += days1900To1904
	}
	t := serialTime(number)
	if domain.ClockOf(t) == 0 {
		return t.Format(time.DateOnly)
	}
	return t.Format(time.DateTime)
}
