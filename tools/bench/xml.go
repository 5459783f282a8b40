package main

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strconv"
	"strings"
)

// xmlRow compares processor time, since the peer uses one core.
func (b *bench) xmlRow() ([]ratio, error) {
	const size = 95_000_000
	schema, noSchema := b.file("ifc2x3.exp")
	sample, noSample := b.file("ifc2x3-4walls.ifcxml")
	self, err := os.Executable()
	err = errors.Join(noSchema, noSample, err)
	if err != nil {
		return nil, err
	}
	text, err := os.ReadFile(sample)
	if err != nil {
		return nil, err
	}
	path, err := b.write("copies.xml", func(w io.Writer) error { return replicateXML(w, string(text), size) })
	if err != nil {
		return nil, err
	}
	costs, err := b.measure(process{printing(""), []string{self, "-decode", path}}, b.check("--schema", schema, path))
	if err != nil {
		return nil, err
	}
	return []ratio{timeRatio(usage{time: costs[1].processor}, "encoding/xml", usage{time: costs[0].processor}, 1.5)}, nil
}

func tokenPass(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	decoder := xml.NewDecoder(bufio.NewReaderSize(file, 1<<20))
	for err == nil {
		_, err = decoder.Token()
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return errors.Join(err, file.Close())
}

var (
	// xmlUnit splits a sample into what stands before, among and after its instances.
	xmlUnit = regexp.MustCompile(`(?s)^(.*?<(?:\w+:)?(?:uos|ifcXML)\b[^>]*>(?:.*?</(?:\w+:)?header>)?)(.*)(</(?:\w+:)?(?:uos|ifcXML)>.*)$`)
	xmlName = regexp.MustCompile(`\s(?:id|ref|href)\s*=\s*["']`)
	// globalID matches the start of an IFC GUID up to the characters that a copy's number replaces.
	globalID = regexp.MustCompile(`(GlobalId(?:>|=")[0-3])[\w$]{6}`)
)

// replicateXML repeats a sample's instances under new ids, until they take size bytes.
func replicateXML(w io.Writer, text string, size int) error {
	parts := xmlUnit.FindStringSubmatch(text)
	if parts == nil || parts[2] == "" {
		return errors.New("no uos or ifcXML with instances")
	}
	template := globalID.ReplaceAllString(xmlName.ReplaceAllString(parts[2], "${0}c\x00-"), "${1}\x01")
	written, err := io.WriteString(w, parts[1])
	for i := 0; written < size && err == nil; i++ {
		var more int
		more, err = strings.NewReplacer("\x00", strconv.Itoa(i), "\x01", fmt.Sprintf("%06x", i)).WriteString(w, template)
		written += more
	}
	_, closing := io.WriteString(w, parts[3])
	return errors.Join(err, closing)
}
