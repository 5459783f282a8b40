package lsp

import (
	"strings"
	"testing"

	"go.lsp.dev/protocol"
	"pgregory.net/rapid"

	"github.com/steplint/steplint/internal/editor/lsp/lsptest"
	"github.com/steplint/steplint/internal/editor/session"
	"github.com/steplint/steplint/internal/testkit/property"
)

var awkwardText = rapid.Map(rapid.SliceOf(rapid.SampledFrom([]string{"a", "é", "€", "😀", "\n", "\r\n", "\r", strings.Repeat("é😀", 100)})),
	func(pieces []string) string { return strings.Join(pieces, "") })

// drawOffset returns an offset that is between characters, and not inside a CRLF.
func drawOffset(t *rapid.T, text string) int {
	offsets := []int{len(text)}
	for i := range text {
		if i == 0 || text[i-1:i+1] != "\r\n" {
			offsets = append(offsets, i)
		}
	}
	return rapid.SampledFrom(offsets).Draw(t, "offset")
}

func (u units) expected(text string, offset int) protocol.Position {
	at := lsptest.PositionAt(text, offset)
	if u == utf8Units {
		at.Character = offset - strings.LastIndexAny(text[:offset], "\r\n") - 1
	}
	return protocol.Position{Line: uint32(at.Line), Character: uint32(at.Character)}
}

var bothUnits = rapid.SampledFrom([]units{utf8Units, utf16Units})

func TestPositions(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		mark, text, u := rapid.SampledFrom([]string{"", session.ByteOrderMark}).Draw(t, "mark"), awkwardText.Draw(t, "text"), bothUnits.Draw(t, "units")
		offset := drawOffset(t, text)
		r, want := u.mapper(session.NewBuffer("a", 1, mark+text)), u.expected(mark+text, len(mark)+offset)
		if got := r.position(uint32(offset)); got != want || r.offset(want) != offset {
			t.Fatalf("offset %d is at %v, want %v, which is offset %d", offset, got, want, r.offset(want))
		}
	})
}

func TestPositionsPastTheEnd(t *testing.T) {
	r := utf16Units.mapper(session.NewBuffer("a", 1, "a😀\r\nb"))
	equal(t, "past the line", r.offset(protocol.Position{Character: 99}), 5)
	equal(t, "inside a pair", r.offset(protocol.Position{Character: 2}), 1)
	equal(t, "past the text", r.offset(protocol.Position{Line: 9}), 8)
}

func TestIncrementalChanges(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		want, u := rapid.SampledFrom([]string{"", session.ByteOrderMark}).Draw(t, "mark")+awkwardText.Draw(t, "text"), bothUnits.Draw(t, "units")
		before := session.NewBuffer("a", 1, want)
		var changes []protocol.TextDocumentContentChangeEvent
		for _, inserted := range rapid.SliceOfN(awkwardText, 0, 5).Draw(t, "insertions") {
			a, b := drawOffset(t, want), drawOffset(t, want)
			changes = append(changes, &protocol.TextDocumentContentChangePartial{
				Range: protocol.Range{Start: u.expected(want, min(a, b)), End: u.expected(want, max(a, b))}, Text: inserted,
			})
			want = want[:min(a, b)] + inserted + want[max(a, b):]
		}
		if got := u.apply(before, 2, changes); got.Written != want || got.Version != 2 {
			t.Fatalf("got %q, want %q", got.Written, want)
		}
	})
}
