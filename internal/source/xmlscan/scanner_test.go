package xmlscan

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/steplint/steplint/internal/testkit/property"
)

// spaces makes up for encoding/xml's leaving the white space of attributes as it is.
var spaces = strings.NewReplacer("\t", " ", "\n", " ", "\r", " ")

func ours(text string) (tokens []string, s *Scanner) {
	for s = New(text, 0); ; {
		switch s.Next() {
		case Start:
			tokens = append(tokens, "<"+Local(s.Name))
			for _, a := range s.Attributes {
				tokens = append(tokens, Local(a.Name)+"="+spaces.Replace(a.Value.In(text)))
			}
		case End:
			tokens = append(tokens, "</"+Local(s.Name))
		case Text:
			tokens = append(tokens, "text "+s.Value.In(text))
		case Comment:
			tokens = append(tokens, "comment "+text[s.Value.Start:s.Value.End])
		case EOF, Fault, Stray:
			return tokens, s
		}
	}
}

func theirs(text string) (tokens []string, err error) {
	for decoder := xml.NewDecoder(strings.NewReader(text)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return tokens, nil
		} else if err != nil {
			return tokens, err
		}
		switch t := token.(type) {
		case xml.StartElement:
			tokens = append(tokens, "<"+Local(t.Name.Local))
			for _, a := range t.Attr {
				tokens = append(tokens, Local(a.Name.Local)+"="+spaces.Replace(a.Value))
			}
		case xml.EndElement:
			tokens = append(tokens, "</"+Local(t.Name.Local))
		case xml.CharData:
			tokens = append(tokens, "text "+string(t))
		case xml.Comment:
			tokens = append(tokens, "comment "+string(t))
		}
	}
}

var (
	// stricter matches the faults that encoding/xml lets pass, although XML 1.0 does not.
	stricter = regexp.MustCompile(`appears twice|expected a space|starts no comment|cannot hold the character|stands for no character`)
	// laxer matches what only encoding/xml minds: letters and colons in names, the XML declaration, and "]]>" in attributes.
	laxer = regexp.MustCompile(`invalid XML name|expected (element|attribute) name|unsupported version|CharsetReader|unescaped \]\]>`)
)

func disagreement(text string) string {
	got, s := ours(text)
	want, err := theirs(text)
	switch sound := s.Kind == EOF; {
	case s.Pos < 0 || s.Pos > len(text):
		return fmt.Sprint("a token is at ", s.Pos)
	case sound && err == nil && !slices.Equal(got, want):
		return fmt.Sprintf("got %q, want %q", got, want)
	case sound && err != nil && !laxer.MatchString(err.Error()):
		return fmt.Sprint("accepted despite ", err)
	case !sound && err == nil && !stricter.MatchString(s.Problem):
		return "rejected: " + s.Problem
	}
	return ""
}

var pieces = []string{
	"<a>", "</a>", "<p:b ", "<c", "/>", ">", "</p:b>", "</c >", " x='", "'", ` y = "`, `"`, "<c z='1'/>", "é", " ", "\r\n", "\n", "\t", "1",
	"&lt;", "&#233;", "&#x1F600;", "&#13;", "&#0;", "&e;", "&", "<", "]]>", "<![CDATA[", "<!--", "-->", "-", "<?p ", "?>", "\x01", "\uffff",
}

func element(t *rapid.T, depth int) string {
	value := rapid.SliceOfN(rapid.SampledFrom([]string{"a", " ", "\r\n", "\t", "é", "&amp;", "&#10;", "&#x3c;", ">", "]"}), 0, 4)
	text := "<p:b x='" + strings.Join(value.Draw(t, "attribute"), "") + "'>"
	for range rapid.IntRange(0, depth).Draw(t, "children") {
		text += strings.Join(value.Draw(t, "text"), "") + rapid.SampledFrom([]string{"", "<!-- c -->", "<![CDATA[<&\r\n]]>", "<?p?>", "<e/>"}).Draw(t, "markup") + element(t, depth-1)
	}
	return text + "</p:b>"
}

func TestAgreesWithStandardLibrary(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		whole := element(t, 3)
		texts := []string{whole}
		for range 20 {
			at := rapid.IntRange(0, len(whole)).Draw(t, "at")
			texts = append(texts, whole[:at], whole[:at]+strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 1, 4).Draw(t, "pieces"), "")+whole[at:])
		}
		for _, text := range texts {
			problem := disagreement(text)
			if problem != "" && utf8.ValidString(text) {
				t.Fatalf("%q: %s", text, problem)
			}
		}
	})
}

func FuzzAgainstStandardLibrary(f *testing.F) {
	f.Add(`<?xml version="1.0"?><a x="&lt;&#xe9;" p:y='"'>t&amp;<![CDATA[<]]><!-- c --><p:b/></a>`)
	f.Add(strings.Join(pieces, ""))
	f.Fuzz(func(t *testing.T, text string) {
		// Scanning follows decoding, and neither side reads a DOCTYPE in full.
		problem := disagreement(text)
		if problem != "" && utf8.ValidString(text) && !strings.Contains(text, doctypeOpener) {
			t.Fatalf("%q: %s", text, problem)
		}
	})
}

func TestFaultsHaveTheirPlace(t *testing.T) {
	for marked, want := range map[string]string{
		"<a>‸</b>":          "expected </a>, found </b>",
		"<a x=‸1/>":         "a value in quotes",
		"<a x='1' ‸x='2'/>": "appears twice",
		"<a x='1'‸y='2'/>":  "expected a space",
		"<a x=‸'1></a>":     "not closed",
		"<a>R‸&D </a>":      "write &amp;",
		"<a>‸&nbsp;</a>":    "&nbsp; is not resolved",
		"<a>‸&#xD800;</a>":  "no character",
		"<a>1 ‸< 2</a>":     "write &lt;",
		"<a>‸\x00</a>":      "U+0000",
		"<a>‸<!-- </a>":     "comment is not closed",
		"<a><b>‸\n":         "ends inside <b>",
		"<!DOCTYPE a [<!-- ' --><!ENTITY e '>'>]><a>‸&e;</a>": "&e; is not resolved",
	} {
		_, s := ours(strings.Replace(marked, "‸", "", 1))
		if s.Kind != Fault || s.Pos != strings.Index(marked, "‸") || !strings.Contains(s.Problem, want) {
			t.Errorf("%q: got %q at %d, want %q", marked, s.Problem, s.Pos, want)
		}
	}
}

func TestWhiteSpaceInAttributes(t *testing.T) {
	const text = "<a x='1\r\n2\t3&#10;'/>"
	s := New(text, 0)
	s.Next()
	got := s.Attributes[0].Value.In(text)
	if got != "1 2 3\n" {
		t.Errorf("got %q", got)
	}
}
