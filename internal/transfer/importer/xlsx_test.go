package importer_test

import (
	"archive/zip"
	"fmt"
	"html"
	"io"
	"strings"
	"testing"

	"todolist/internal/transfer/importer"
)

// sheetOf is a worksheet whose cells are inline text.
func sheetOf(rows [][]string) string {
	var sheet strings.Builder
	for _, row := range rows {
		sheet.WriteString("<row>")
		for _, cell := range row {
			sheet.WriteString(`<c t="inlineStr"><is><t>` + html.EscapeString(cell) + "</t></is></c>")
		}
		sheet.WriteString("</row>")
	}
	return "<worksheet><sheetData>" + sheet.String() + "</sheetData></worksheet>"
}

// workbookParts names its sheets S0, S1 and so on. Styles 1 to 4 are a date, a date and time, a time and a price.
func workbookParts(sheets ...string) map[string]string {
	parts := map[string]string{
		"xl/sharedStrings.xml": `<sst><si><t>Title</t></si><si><t>Due</t></si>` +
			`<si><r><t xml:space="preserve">Two </t></r><r><rPr><b/></rPr><t>runs_x000D_</t></r><rPh><t>guide</t></rPh></si></sst>`,
		"xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[$-40C]dd/mm/yy\ hh:mm"/>` +
			`<numFmt numFmtId="165" formatCode="0.00&quot; dollars&quot;;[Red]0"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>` +
			`<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="20"/><xf numFmtId="165"/></cellXfs></styleSheet>`,
	}
	links := `<Relationship Type="x/sharedStrings" Target="sharedStrings.xml"/><Relationship Type="x/styles" Target="/xl/styles.xml"/>`
	var list string
	for i, sheet := range sheets {
		parts[fmt.Sprintf("xl/worksheets/s%d.xml", i)] = sheet
		links += fmt.Sprintf(`<Relationship Id="r%[1]d" Type="x/worksheet" Target="worksheets/s%[1]d.xml"/>`, i)
		list += fmt.Sprintf(`<sheet name="S%[1]d" r:id="r%[1]d"/>`, i)
	}
	parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links + "</Relationships>"
	parts["xl/workbook.xml"] = "<workbook><workbookPr/><sheets>" + list + "</sheets></workbook>"
	return parts
}

// zipOf also adds the raw entries, which have no data whatever size they declare.
func zipOf(t testing.TB, parts map[string]string, raw ...*zip.FileHeader) string {
	t.Helper()
	var file strings.Builder
	archive := zip.NewWriter(&file)
	for name, text := range parts {
		part, err := archive.Create(name)
		if err == nil {
			_, err = io.WriteString(part, text)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	for _, header := range raw {
		if _, err := archive.CreateRaw(header); err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func workbookOf(t testing.TB, sheets ...string) string {
	t.Helper()
	return zipOf(t, workbookParts(sheets...))
}

const typedSheet = `<worksheet><sheetData><row r="2"><c r="B2" t="s"><v>0</v></c><c r="C2" t="s"><v>1</v></c>` +
	`<c t="str"><v>Time</v></c><c t="str"><v>Done</v></c><c t="str"><v>Cost</v></c></row>` +
	`<row r="5"><c r="B5" t="s"><v>2</v></c><c r="C5" s="1"><f>TODAY()</f><v>47941</v></c><c r="E5" t="b"><v>1</v></c>` +
	`<c s="4"><v>47941.100000000006</v></c></row>` +
	`<row><c/><c><v>42</v></c><c s="2"><v>47941.395833333299</v></c><c><f>A1</f><v/></c></row>` +
	`<row><c/><c t="str"><v>c</v></c><c s="1"><v>47941</v></c><c s="3"><v>0.75</v></c></row></sheetData></worksheet>`

func TestAWorkbookIsReadAsItIsShown(t *testing.T) {
	tasks := sheetOf([][]string{{"Title", "Done"}, {"a", "no"}})
	changed := func(old, next string, sheets ...string) string {
		parts := workbookParts(sheets...)
		parts["xl/workbook.xml"] = strings.Replace(parts["xl/workbook.xml"], old, next, 1)
		return zipOf(t, parts)
	}
	runTableCases(t, map[string]tableCase{
		"typed cells": {text: workbookOf(t, typedSheet), want: []string{
			"note 5 extra_column Cost", "Two runs | content=Cost: 47941.1 | due=2031-04-03 | done=true",
			"42 | due=2031-04-03T07:30:00Z", "c | due=2031-04-03T16:00:00Z",
		}},
		"days from 1904": {text: changed("<workbookPr/>", `<workbookPr date1904="1"/>`, typedSheet), want: []string{
			"note 5 extra_column Cost", "Two runs | content=Cost: 47941.1 | due=2035-04-04 | done=true",
			"42 | due=2035-04-04T07:30:00Z", "c | due=2035-04-04T16:00:00Z",
		}},
		"other sheets": {text: workbookOf(t, sheetOf([][]string{{"Read me"}}), sheetOf(nil), tasks), want: []string{
			"a", "note 0 skipped_sheet S0",
		}},
		"hidden sheet": {text: changed(`name="S0"`, `name="S0" state="hidden"`, typedSheet, tasks), want: []string{
			"a", "note 0 skipped_sheet S0",
		}},
	})
}

func TestABrokenOrSwollenWorkbookIsRefusedWhole(t *testing.T) {
	damaged, swollen := []string{"refused 0 damaged_workbook"}, []string{"refused 0 workbook_too_large"}
	whole := workbookOf(t, typedSheet)
	echoes := workbookParts(strings.Replace(typedSheet, "</sheetData>", strings.Repeat(`<row><c t="s"><v>2</v></c></row>`, 101)+"</sheetData>", 1))
	echoes["xl/sharedStrings.xml"] = strings.Replace(echoes["xl/sharedStrings.xml"], "Two", strings.Repeat("x", 1<<20), 1)
	var entries []*zip.FileHeader
	for i := range 2000 {
		entries = append(entries, &zip.FileHeader{Name: fmt.Sprintf("%0600d", i)})
	}
	runTableCases(t, map[string]tableCase{
		"file cut short":    {text: whole[:len(whole)/2], want: damaged},
		"sheet cut short":   {text: workbookOf(t, strings.TrimSuffix(typedSheet, "</sheetData></worksheet>")), want: damaged},
		"missing text":      {text: workbookOf(t, strings.Replace(typedSheet, "<v>2</v>", "<v>-1</v>", 1)), want: damaged},
		"another archive":   {text: zipOf(t, map[string]string{"tasks.csv": "Title"}), want: []string{"refused 0 binary"}},
		"no cells":          {text: workbookOf(t, sheetOf(nil)), want: []string{"refused 0 empty"}},
		"declared size":     {text: zipOf(t, workbookParts(typedSheet), &zip.FileHeader{Name: "x", UncompressedSize64: 1 << 30}), want: swollen},
		"endless directory": {text: zipOf(t, workbookParts(typedSheet), entries...), want: swollen},
		"endless text":      {text: workbookOf(t, sheetOf([][]string{{strings.Repeat("x", 5<<20)}})), want: swollen},
		"echoed text":       {text: zipOf(t, echoes), want: swollen},
	})
}

func FuzzWorkbook(f *testing.F) {
	parts := workbookParts()
	f.Add(typedSheet, parts["xl/sharedStrings.xml"], parts["xl/styles.xml"])
	f.Add(sheetOf(tableCells(f, cleanTables[importer.TickTick].text)), "<sst/>", "<styleSheet/>")
	f.Fuzz(func(t *testing.T, sheet, shared, styles string) {
		parts := workbookParts(sheet)
		parts["xl/sharedStrings.xml"], parts["xl/styles.xml"] = shared, styles
		expectSoundRows(t, readTableFile(t, tableFile(zipOf(t, parts)), importer.Options{}))
	})
}

func TestAWorkbooksLinksAndCommentsAreKept(t *testing.T) {
	sheet := sheetOf([][]string{{"Title", "Notes"}, {"a", "the offer"}, {"b", "https://example.org/b"}})
	sheet = strings.Replace(sheet, "</sheetData>", `<row><c t="str"><f>HYPERLINK("https://example.org/c","c")</f><v>c</v></c></row></sheetData>`+
		`<hyperlinks><hyperlink ref="B2" r:id="r1" location="top"/><hyperlink ref="B3" r:id="r2"/></hyperlinks>`, 1)
	parts := workbookParts(sheet)
	parts["xl/worksheets/_rels/s0.xml.rels"] = `<Relationships><Relationship Id="r1" Type="x/hyperlink" Target="https://example.org/A"/>` +
		`<Relationship Id="r2" Type="x/hyperlink" Target="https://example.org/b"/>` +
		`<Relationship Id="r3" Type="x/comments" Target="../comments1.xml"/></Relationships>`
	parts["xl/comments1.xml"] = `<comments><authors><author>Ann</author></authors><commentList>` +
		`<comment ref="A1"><text><t>Be brief</t></text></comment>` +
		`<comment ref="A2"><text><r><t>Ask </t></r><r><t>first</t></r></text></comment></commentList></comments>`
	readTableFile(t, tableFile(zipOf(t, parts)), importer.Options{}).expect(t,
		"note 2 kept_field Notes: https://example.org/A#top", "note 2 kept_field Title: Ask first",
		"a | content=the offer\n\nNotes: https://example.org/A#top\nTitle: Ask first",
		"b | content=https://example.org/b",
		"note 4 kept_field Title: https://example.org/c", "c | content=Title: https://example.org/c",
		"note 1 left_out Be brief")
}
