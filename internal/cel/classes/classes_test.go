package classes

import (
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/source"
)

const (
	asXML = `<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE rdf:RDF [<!ENTITY owl "http://www.w3.org/2002/07/owl#"> <!ENTITY std 'urn:plcs:rdl:std:'>]>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:owl="&owl;" xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#">
  <owl:Ontology rdf:about=""><owl:imports rdf:resource="urn:Imported"/></owl:Ontology>
  <owl:Class rdf:ID="Engine_start">
    <rdfs:comment rdf:parseType="Literal"><owl:Class rdf:ID="Quoted"/></rdfs:comment>
    <rdfs:subClassOf><owl:Restriction><owl:onProperty rdf:resource="#Property"/></owl:Restriction></rdfs:subClassOf>
    <rdfs:subClassOf><owl:Class rdf:about="#Start"><rdfs:subClassOf rdf:resource="&std;Date"/></owl:Class></rdfs:subClassOf>
  </owl:Class>
  <rdf:Description rdf:about="&std;End"><rdf:type rdf:resource="&owl;Class"/></rdf:Description>
  <owl:Class rdf:ID="Begin"><owl:equivalentClass rdf:resource="#Start"/></owl:Class>
</rdf:RDF>`
	asTurtle = `<urn:x> <http://www.w3.org/2002/07/owl#imports> <urn:Imported>.
@prefix : <urn:plcs:rdl:std#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
@base <urn:a> . # it's a remark
:Engine_start a owl:Class ;; rdfs:comment """:Quoted a
  owl:Class . # "\"""" , 'x'@en-GB , "1"^^:int ;
  rdfs:subClassOf [ owl:onProperty :Property ; owl:minCardinality 1 ; ] , <#St\u0061rt> .
:Start rdfs:subClassOf :Date.
[ owl:members ( :Start :End -1.5e3 true ) ] . _:b a owl:Class .
:End a owl:Class; :rank 2.
:Begin owl:equivalentClass :Start .`
)

func TestBothNotations(t *testing.T) {
	for _, text := range []string{asXML, asTurtle} {
		var h Hierarchy
		if err := h.Read(source.NewFile("f", text)); err != nil {
			t.Fatal(err)
		}
		for name, want := range map[string]bool{"Engine_start": true, "urn:plcs:rdl:std:End": true, "Date": true, "end": false, "Quoted": false, "Property": false, "Imported": false} {
			if h.Has(name) != want {
				t.Errorf("%.5s: Has(%s) is not %t", text, name, want)
			}
		}
		for pair, want := range map[[2]string]bool{
			{"Engine_start", "Date"}: true, {"Engine_start", "Begin"}: true, {"Begin", "Date"}: true, {"Any", "Any"}: true,
			{"Date", "Start"}: false, {"End", "Date"}: false,
		} {
			if upwards, _ := h.HasAncestor(pair[0], pair[1]); upwards != want || h.IsSubclass(pair[0], pair[1]) != want {
				t.Errorf("%.5s: IsSubclass%v is not %t", text, pair, want)
			}
		}
		if got := h.Nearest("Engine_stat", new(suggest.Budget)); len(got) != 1 || got[0] != "Engine_start" {
			t.Errorf("%.5s: the nearest is %q", text, got)
		}
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"":                                    "f:1:1: the file declares no class",
		"<a> <b> <c> .\nx:y a":                `f:2:1: the prefix "x:" is not declared`,
		"<a> <b> <c>":                         `f:1:12: expected ".", found the end of the file`,
		"<a> <b> \"c\n.":                      "f:1:9: this is no part of Turtle",
		"<a> <b> " + strings.Repeat("(", 300): "f:1:266: nesting limit",
		strings.Repeat("<a >", 300):           "f:1:1029: nesting limit",
		asXML[:len(asXML)-10]:                 "f:12:1: unexpected EOF",
		`<!DOCTYPE a [<!ENTITY e SYSTEM "f">]><a >&e;</a>`: "f:1:45: invalid character entity &e;",
	} {
		if err := new(Hierarchy).Read(source.NewFile("f", text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", text, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(asXML)
	f.Add(asTurtle)
	f.Fuzz(func(t *testing.T, text string) {
		var h Hierarchy
		if h.Read(source.NewFile("f", text)) == nil && h.IsEmpty() {
			t.Error("a file with no class was taken")
		}
	})
}

func TestLongPrefix(t *testing.T) {
	read := func(h *Hierarchy, prefix string) error {
		return h.Read(source.NewFile("c.ttl", "@prefix : <"+prefix+"> . :Valve a <http://www.w3.org/2002/07/owl#Class> ."))
	}
	var h Hierarchy
	long := "urn:" + strings.Repeat("a", 100_000)
	if err := read(&h, long+"#Gate"); err != nil || !h.Has("GateValve") {
		t.Errorf("the class is lost: %v", err)
	}
	if err := read(&h, long); err == nil || !strings.HasPrefix(err.Error(), "c.ttl:1:11: limit of 300 bytes") {
		t.Errorf("got %.200v", err)
	}
}
