package source

import (
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/source/xmlscan"
)

// StartsXML reports whether a text opens with a tag, and not with YAML's merge key or a conflict marker.
func StartsXML(text string) bool {
	start := strings.TrimLeft(text, xmlscan.Blanks)
	return strings.HasPrefix(start, "<") && !strings.HasPrefix(start, "<<")
}

var (
	stepRoots = []string{"uos", "iso_10303_28", "iso_10303_28_terse", "ifcxml", "ap242datacontainer", "plcsdatacontainer"}
	// These describe or transform STEP data, and may well quote it.
	describingRoots = []string{"schema", "configuration", "stylesheet", "transform", "html", "rdf"}
	stepNamespace   = memo.Regexp(`(?i)^\s*=\s*["'][^"']*(?:10303|/ifcXML/|plcs.?psm)`)
)

// IsStepXML reports whether a text is meant as STEP or IFC data in XML of any kind, even damaged,
// or inside some other element.
func IsStepXML(text string) bool {
	const enough = 100
	for tags := 0; tags < enough; {
		_, rest, found := strings.Cut(text, "<")
		if !found {
			break
		}
		name := rest[:xmlscan.NameEnd(rest, 0)]
		local := strings.ToLower(xmlscan.Local(name))
		text = rest
		switch {
		case strings.HasPrefix(rest, "!--"):
			text = after(rest, "-->", &tags)
		case strings.HasPrefix(rest, "![CDATA["):
			text = after(rest, "]]>", &tags)
		case name == "":
		case slices.Contains(stepRoots, local):
			return true
		case tags == 0 && slices.Contains(describingRoots, local):
			return false
		case tags == 0 && hasStepNamespace(name, rest):
			return true
		default:
			tags++
		}
	}
	return false
}

// after looks into what is not closed, since that may be the damage. It counts as a tag, which bounds the work.
func after(text, closer string, tags *int) string {
	_, rest, closed := strings.Cut(text, closer)
	if closed {
		return rest
	}
	*tags++
	return text
}

func hasStepNamespace(name, tag string) bool {
	tag, _, _ = strings.Cut(tag, ">")
	declaration := "xmlns"
	prefix, _, found := strings.Cut(name, ":")
	if found {
		declaration += ":" + prefix
	}
	return slices.ContainsFunc(strings.Split(tag, declaration)[1:], stepNamespace().MatchString)
}

var xmlDeclaration = memo.Regexp(`^\s*<\?xml\s[^<>]*?\bencoding\s*=\s*["']([^"'<>]*)["']`)

// DeclaredEncoding returns the name in the XML declaration that a text starts with, or "". The
// encoding is nil if it is unknown, or one in which the declaration could not be read as ASCII.
func DeclaredEncoding(text []byte) (name string, declared encoding.Encoding) {
	match := xmlDeclaration().FindSubmatch(text[:min(len(text), 256)])
	if match == nil {
		return "", nil
	}
	declared, err := LookupEncoding(string(match[1]))
	if err != nil {
		return string(match[1]), nil
	}
	probe, _ := declared.NewDecoder().String("<?xml")
	if probe != "<?xml" {
		declared = nil
	}
	return string(match[1]), declared
}

// encodingOfXML returns what to decode unmarked bytes with: the encoding that they declare, where
// they can be in it, and otherwise legacy. Nil means UTF-8.
func encodingOfXML(data []byte, legacy encoding.Encoding, how *Decoding) encoding.Encoding {
	name, declared := DeclaredEncoding(data)
	_, isCodePage := declared.(*charmap.Charmap)
	switch {
	case name == "":
	case declared == unicode.UTF8:
		if legacy != nil && utf8.Valid(data) {
			return nil
		}
	case declared == nil:
		how.Misdeclared = name
	case isCodePage && utf8.Valid(data):
		// Text in a code page is hardly ever UTF-8 by chance, so the file was saved anew.
		if utf8.RuneCount(data) < len(data) {
			how.Misdeclared = name
		}
		return nil
	default:
		return declared
	}
	return legacy
}
