package reporters

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/source/table"
)

const (
	errorFill, warningFill = "F8CBC6", "FCE8B2"
	// commentMark starts our part of a comment, so that a later run can replace it.
	commentMark = "steplint:\n"
)

// fillOn is a style with another fill.
type fillOn struct {
	style int
	fill  string
}

// setFill keeps the rest of the cell's style. An empty fill removes ours.
func (b *workbook) setFill(cell cellRef, fill string) {
	id, err := b.GetCellStyle(cell.tab, cell.address)
	b.check(err)
	key := fillOn{id, fill}
	if _, known := b.fills[key]; !known {
		style, err := b.GetStyle(id)
		if err != nil {
			style = &excelize.Style{}
		}
		switch {
		case fill != "":
			style.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{fill}}
		case slices.Contains(style.Fill.Color, errorFill), slices.Contains(style.Fill.Color, warningFill):
			style.Fill = excelize.Fill{}
		}
		b.fills[key] = b.newStyle(style)
	}
	b.check(b.SetCellStyle(cell.tab, cell.address, cell.address, b.fills[key]))
}

// writeComments writes the users' comments and ours, in the order of the cells' names.
func (b *workbook) writeComments() {
	const width, lineHeight, lettersInLine = 380, 18, 55
	for _, cell := range slices.SortedFunc(maps.Keys(b.comments), func(a, b cellRef) int { return cmp.Or(cmp.Compare(a.tab, b.tab), cmp.Compare(a.address, b.address)) }) {
		comment := b.comments[cell]
		text := commentText(comment)
		comment.Cell, comment.Width, comment.Height = cell.address, width, uint(lineHeight*min(2+strings.Count(text, "\n")+len(text)/lettersInLine, 30))
		if !b.fixedComments[cell] {
			b.check(b.AddComment(cell.tab, comment))
		}
	}
}

func commentText(comment excelize.Comment) string {
	text := comment.Text
	for _, run := range comment.Paragraph {
		text += run.Text
	}
	return text
}

// removeEarlierReport takes out our tab, colours and comments, since people go on working in the
// copy that they were given. Their own comments move to b.comments.
func (b *workbook) removeEarlierReport() {
	b.eachComment(func(cell cellRef, comment excelize.Comment) {
		own, _, isOurs := strings.Cut(commentText(comment), commentMark)
		if isOurs {
			b.setFill(cell, "")
			comment.Text, comment.Paragraph = strings.TrimSpace(own), nil
		}
		if commentText(comment) != "" {
			b.comments[cell] = comment
		}
	})
	b.emptyComments()
	b.eachComment(func(cell cellRef, _ excelize.Comment) { b.fixedComments[cell] = true })
	b.check(b.DeleteSheet(table.ReportTab))
}

func (b *workbook) eachComment(visit func(cellRef, excelize.Comment)) {
	for _, tab := range b.GetSheetList() {
		comments, err := b.GetComments(tab)
		b.check(err)
		for _, comment := range comments {
			visit(cellRef{tab, comment.Cell}, comment)
		}
	}
}

var (
	commentsTarget = memo.Regexp(`Target="([^"]*/comments?\d*\.xml)"`)
	drawingTarget  = memo.Regexp(`Target="([^"]*\.vml)"`)
	drawnObject    = memo.Regexp(`ObjectType=["'](\w+)`)
)

const (
	noComments = `<comments xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><authors/><commentList/></comments>`
	noDrawing  = `<xml xmlns:v="urn:schemas-microsoft-com:vml"><v:shapetype id="_x0000_t202" coordsize="21600,21600" ` +
		`xmlns:o="urn:schemas-microsoft-com:office:office" o:spt="202" path="m,l,21600r21600,l21600,xe"/></xml>`
)

// emptyComments gives each tab that has comments two empty parts in their place. Excelize can add
// only to a commentsN.xml beside a vmlDrawingN.vml, which not every program writes. A tab whose
// drawing also has buttons or pictures is left alone.
func (b *workbook) emptyComments() {
	part := func(name string) []byte {
		content, _ := b.Pkg.Load(name)
		data, _ := content.([]byte)
		return data
	}
	var relations []string
	for name := range b.Pkg.Range {
		if name, _ := name.(string); strings.HasPrefix(name, "xl/worksheets/_rels/") {
			relations = append(relations, name)
		}
	}
	slices.Sort(relations)
	partName := func(target []byte) string {
		if name, isAbsolute := strings.CutPrefix(string(target), "/"); isAbsolute {
			return name
		}
		return path.Join("xl/worksheets", string(target))
	}
	for i, name := range relations {
		comments, drawings := commentsTarget().FindSubmatch(part(name)), drawingTarget().FindAllSubmatch(part(name), -1)
		if comments == nil || len(drawings) != 1 {
			continue
		}
		oldComments, oldDrawing := partName(comments[1]), partName(drawings[0][1])
		if slices.ContainsFunc(drawnObject().FindAllSubmatch(part(oldDrawing), -1), func(object [][]byte) bool { return string(object[1]) != "Note" }) {
			continue
		}
		for _, old := range []string{oldComments, oldDrawing} {
			b.Pkg.Delete(old)
		}
		// These numbers are clear of those that excelize and the other tabs take.
		number := 1000 + i
		for part(fmt.Sprintf("xl/comments%d.xml", number)) != nil {
			number += len(relations)
		}
		newComments, newDrawing := fmt.Sprintf("comments%d.xml", number), fmt.Sprintf("drawings/vmlDrawing%d.vml", number)
		b.Pkg.Store("xl/"+newComments, []byte(noComments))
		b.Pkg.Store("xl/"+newDrawing, []byte(noDrawing))
		b.Pkg.Store(name, []byte(strings.NewReplacer(string(comments[0]), `Target="../`+newComments+`"`, string(drawings[0][0]), `Target="../`+newDrawing+`"`).Replace(string(part(name)))))
		b.Pkg.Store("[Content_Types].xml", []byte(strings.NewReplacer(`"/`+oldComments+`"`, `"/xl/`+newComments+`"`, `"/`+oldDrawing+`"`, `"/xl/`+newDrawing+`"`).Replace(string(part("[Content_Types].xml")))))
		b.Relationships.Delete(name)
		delete(b.Comments, oldComments)
	}
}
