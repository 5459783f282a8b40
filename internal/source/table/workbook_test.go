package table_test

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/source/table"
)

func zipped(t *testing.T, members map[string]string) []byte {
	t.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name, content := range members {
		member, err := archive.Create(name)
		if err == nil {
			_, err = member.Write([]byte(content))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

// workbook has one tab. Its styles are: general, 000000, a date, a date and time, #,##0.00, and hours and minutes.
func workbook(t *testing.T, properties, rows, merges string) []byte {
	t.Helper()
	const main, relationships = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`, "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	return zipped(t, map[string]string{
		"_rels/.rels":                `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="r" Type="` + relationships + `/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
		"xl/workbook.xml":            `<workbook ` + main + ` xmlns:r="` + relationships + `"><workbookPr ` + properties + `/><sheets><sheet name="Work" sheetId="1" r:id="a"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="a" Target="worksheets/sheet1.xml"/></Relationships>`,
		"xl/sharedStrings.xml":       `<sst ` + main + `><si><r><t>rich, </t></r><r><t>"text"</t></r></si></sst>`,
		"xl/styles.xml": `<styleSheet ` + main + `><numFmts><numFmt numFmtId="164" formatCode="000000"/><numFmt numFmtId="165" formatCode="[$-409]dd/mm/yyyy\ hh:mm"/></numFmts>` +
			`<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="14"/><xf numFmtId="165"/><xf numFmtId="4"/><xf numFmtId="20"/></cellXfs></styleSheet>`,
		"xl/worksheets/sheet1.xml": `<worksheet ` + main + `><sheetData>` + rows + `</sheetData><mergeCells>` + merges + `</mergeCells></worksheet>`,
	})
}

func readBook(t *testing.T, data []byte) (*table.Table, error) {
	t.Helper()
	file, err := table.ReadWorkbook(t.Context(), "a.xlsx", data, 1<<20)
	if err != nil {
		return nil, err
	}
	return file.Grid.(table.Book)[0], nil
}

func TestCellsOfAWorkbook(t *testing.T) {
	for cell, want := range map[string]string{
		`<c t="s"><v>0</v></c>`: `rich, "text"`,
		`<c t="inlineStr"><is><t>a_x000A_b &amp; c</t><rPh><t>x</t></rPh></is></c>`: "a\nb & c",
		`<c><v>0.30000000000000004</v></c>`:                                         "0.3 is 0.3",
		`<c s="1"><v>4420</v></c>`:                                                  "004420 is 4420",
		`<c s="4"><v>1200.256</v></c>`:                                              "1,200.26 is 1200.256",
		`<c s="2"><v>45306</v></c>`:                                                 "2024-01-15",
		`<c s="3"><v>45535.39583333333</v></c>`:                                     "2024-08-31 09:30",
		`<c s="3"><v>45535.99999999999</v></c>`:                                     "2024-09-01",
		`<c s="5"><v>0.5</v></c>`:                                                   "12:00",
		`<c t="b"><v>1</v></c>`:                                                     "TRUE",
		`<c t="e"><f>NA()</f><v>#N/A</v></c>`:                                       "#N/A",
		`<c><f>750/60</f><v>12.5</v></c>`:                                           "12.5 is 12.5",
		`<c t="str"><f>""</f><v></v></c>`:                                           "",
		`<c><f>750/60</f></c>`:                                                      "=750/60 is not calculated",
		`<c><f t="shared" si="0"/><v/></c>`:                                         "= is not calculated",
	} {
		tab, err := readBook(t, workbook(t, "", `<row>`+cell+`<c><v>1</v></c></row>`, ""))
		if err != nil {
			t.Fatal(err)
		}
		got := tab.Text(0, 0)
		if stored := tab.Stored(0, 0); stored.IsNumber {
			got += fmt.Sprint(" is ", stored.Number)
		} else if stored.Uncalculated {
			got += " is not calculated"
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", cell, got, want)
		}
	}
}

func TestRowsOfAWorkbook(t *testing.T) {
	const rows = `<row r="3"><c r="B3" s="2"><v>43844</v></c><c r="D3"><v>1</v></c></row><row r="4"/><row r="5"><c r="D5"><v>2</v></c></row><row r="9"><c r="AB9"><v>3</v></c></row>`
	tab, err := readBook(t, workbook(t, `date1904="1"`, rows, `<mergeCell ref="B3:C5"/>`))
	if want := "3:|2024-01-15|2024-01-15|1 5:|2024-01-15|2024-01-15|2 9:" + strings.Repeat("|", 27) + "3"; err != nil || listing(tab) != want {
		t.Fatalf("got %s, %v; want %s", listing(tab), err, want)
	}
	if got := tab.Place(2, 27).Cell().String(); got != "Work!AB9" {
		t.Errorf("the last cell is %s", got)
	}
}

func TestWorkbooksThatAreRefused(t *testing.T) {
	for name, test := range map[string]struct {
		data []byte
		want string
	}{
		"xls":           {[]byte("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"), "save it as an Excel workbook (.xlsx)"},
		"ods":           {zipped(t, map[string]string{"content.xml": "", "mimetype": ""}), "save it as an Excel workbook (.xlsx)"},
		"no workbook":   {zipped(t, map[string]string{"a.txt": ""}), "this is no Excel workbook"},
		"cut short":     {workbook(t, "", "", "")[:200], "damaged or cut short"},
		"broken XML":    {workbook(t, "", "<row><c></row>", ""), `tab "Work": the workbook is damaged`},
		"a lost text":   {workbook(t, "", `<row><c t="s"><v>7</v></c></row>`, ""), "a text that the workbook lacks"},
		"a bomb":        {workbook(t, "", strings.Repeat(" ", 2<<20), ""), ""},
		"far cells":     {workbook(t, "", strings.Repeat(`<row><c r="XFD1"/></row>`, 100), ""), ""},
		"a large merge": {workbook(t, "", `<row><c><v>1</v></c></row>`+strings.Repeat(`<row/>`, 100), `<mergeCell ref="A1:XFD1048576"/>`), ""},
	} {
		if _, err := readBook(t, test.data); err == nil || !strings.Contains(err.Error(), cmp.Or(test.want, "size limit of 1048576 bytes")) {
			t.Errorf("%s: got %v, want %s", name, err, test.want)
		}
	}
}
