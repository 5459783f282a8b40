package compare

import (
	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
)

// name is what an instance is called, apart from how a format spells that.
type name struct {
	text   string
	origin origin
}

// origin tells how much a name says about an instance.
type origin uint8

const (
	// counted is a number or a position, which may be another instance's in the next file.
	counted origin = iota
	// carried is a name in a delivery, which may have been chosen or made up.
	carried
	// chosen is a name in records that people keep.
	chosen
)

var (
	// madeUp matches numbers of Part 21, and the names that convert gives to instances that have none.
	madeUp = memo.Regexp(`^#\d+$|(^instances|\.\w+)\[\d+\]|~\d+$|^\w+-[0-9a-f]{8}\b`)
	// exported matches the ids that exporters of XML count out, such as i12 and id-PERSON-1.
	exported = memo.Regexp(`^(?:\D{0,3}|(?i:id)[-_]\D*)\d+$`)
)

// readNames leaves names nil for Part 21 in which no comment keeps any, and so costs a CAD file nothing.
func (s *side) readNames(labels []population.Label) {
	if s.Names == nil && len(labels) == 0 {
		return
	}
	s.names = make([]name, len(s.Instances))
	for _, label := range labels {
		if id, found := s.ByNumber(label.Number); found && s.Names == nil {
			s.names[id].text = label.Name
		}
	}
	for id := range population.ID(len(s.names)) {
		n, file := &s.names[id], s.FileOf(id)
		if s.Names != nil {
			n.text = format.NameMeant(file.Format, s.Names[id])
		}
		switch isStandalone := file.Format.Traits().Standalone; {
		case n.text == "" || madeUp().MatchString(n.text) || isStandalone && exported().MatchString(n.text):
		case isStandalone || s.Instances[id].State&population.Inline != 0:
			n.origin = carried
		default:
			n.origin = chosen
		}
	}
}

func (s *side) originOf(id population.ID) origin {
	if s.names == nil {
		return counted
	}
	return s.names[id].origin
}

func (s *side) nameOf(id population.ID) string {
	if s.names == nil || s.names[id].text == "" {
		return s.Name(id)
	}
	return s.names[id].text
}

// keyOf hashes the business key of an instance, such as a part's id. It is zero if there is none.
func (s *side) keyOf(id population.ID) (key uint64) {
	l := s.layoutOf(id)
	for _, slot := range l.keys {
		if c := s.Slots(id)[slot]; c.Kind() == population.String && s.TextOf(c) != "" {
			key += mix(l.entity, hashText(s.TextOf(c)))
		}
	}
	return key
}
