package jsonyaml

import (
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
)

var (
	schemaKey = memo.Regexp(`(?i)(?:^|[^$\w])schema["']?\s*:`)
	typeEntry = memo.Regexp(`\$type["']?\s*:\s*["']?(\w+)["']?\s*[,}\n]`)
	idEntry   = memo.Regexp(`\$id["']?\s*:[ \t]*("[^"\n]*"|'[^'\n]*'|[^\s,{}"']+)`)
	// possibleType matches the word after $type, whatever punctuation is lost between them.
	possibleType = memo.Regexp(`\$type\W+(\w+)`)
	// possibleName matches a quoted string, or else a plain scalar.
	possibleName = memo.Regexp(`"[^"\n]*"|'[^'\n]*'|[^\s"',:\[\]{}-][^"',:\[\]{}\n#]*`)
)

// readBroken learns what it safely can about an instance whose text cannot be parsed.
func (b *builder) readBroken(id population.ID, i index) {
	b.blame(id, i)
	text := b.text(i)
	if at := idEntry().FindStringSubmatchIndex(text); at != nil && b.pop.Instances[id].State&population.Inline != 0 {
		b.rename(id, strings.Trim(text[at[2]:at[3]], `"'`), b.nodes[i].pos+uint32(at[2]))
	}
	// A second $type may be this instance's or another's.
	if name := typeEntry().FindStringSubmatch(text); name != nil && strings.Count(text, KeyType) == 1 {
		if entity := b.pop.Model.Entity(name[1]); entity != nil {
			b.pop.Instances[id].Shape = b.layoutOf(i, entity).ID
		}
	}
	b.obscure(id, i)
}

// blame gives the finding of a broken node to the instance that it stands in.
func (b *builder) blame(id population.ID, i index) {
	if fault := b.nodes[i].link; fault != none && b.faults[fault].Instance == diag.NoInstance {
		b.faults[fault].Instance = id
	}
}

// obscure takes each word of text that a finding covers for the name of an instance, which the
// text may either define or use, and each $type for an instance that its entity's extent lacks.
// No guess can cause a finding; each can only prevent one.
func (b *builder) obscure(user population.ID, i index) {
	b.allowance -= len(b.text(i))
	if !b.enter(i, 0) {
		return
	}
	if user == diag.NoInstance || b.pop.Instances[user].Shape == 0 {
		for _, name := range possibleType().FindAllStringSubmatch(b.text(i), -1) {
			b.pop.DoubtExtent(b.pop.Model.Entity(name[1]))
		}
	}
	for _, word := range possibleName().FindAllString(b.text(i), -1) {
		word = strings.Trim(word, blanks+`"'`)
		names := strings.Fields(word)
		if len(names) > 1 {
			names = append(names, word)
		}
		for _, name := range names {
			b.pop.Obscure(name)
			b.mention(user, name)
		}
	}
}

func (b *builder) mention(user population.ID, name string) {
	b.pop.Mentions = append(b.pop.Mentions, population.Mention{User: user, Cell: b.pop.TextCell(population.Link, 0, name)})
}

// discard reads a value that has no slot to go in. Instances that are written in it are still
// checked, and those that it refers to do not count as unused.
func (b *builder) discard(owner population.ID, written index, depth int) {
	if !b.enter(written, depth) {
		return
	}
	i := b.follow(written)
	if b.nodes[i].kind == object && b.hasKey(i, KeyType) || !b.nodes[i].isContainer() && b.nodes[i].kind != null {
		b.pop.Mentions = b.pop.AppendMentions(b.pop.Mentions, owner, b.value(owner, written, depth))
	} else if b.nodes[i].isContainer() {
		for child := range b.children(i) {
			b.discard(owner, child, depth+1)
		}
	}
}

func (b *builder) hasKey(i index, wanted string) bool {
	for key := i + 1; key < b.nodes[i].link && b.enter(key, 0); key = b.after(key + 1) {
		if strings.EqualFold(b.text(key), wanted) {
			return true
		}
	}
	return false
}
