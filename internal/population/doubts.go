package population

import "github.com/steplint/steplint/internal/diag"

// DoubtfulUsers returns instances that mention this one in something faulty, one for each shape.
// One may be diag.NoInstance. The caller must not change them.
func (p *Population) DoubtfulUsers(id ID) []ID {
	if p.Instances[id].State&doubted == 0 {
		return nil
	}
	return p.doubts[id]
}

// Mentioned returns the first few instances that an unreadable one seems to refer to. The caller must not change them.
func (p *Population) Mentioned(id ID) []ID { return p.mentioned[id] }

func (p *Population) noteMention(target, user ID) {
	const few = 8
	if user != diag.NoInstance && !p.Instances[user].Readable() && len(p.mentioned[user]) < few {
		p.mentioned[user] = append(p.mentioned[user], target)
	}
}

// References returns the instances that one refers to, even inside a faulty value.
func (p *Population) References(id ID) (targets []ID) {
	for _, cell := range p.Slots(id) {
		for _, mention := range p.AppendMentions(nil, id, cell) {
			if mention.Cell.Kind() == Reference {
				targets = append(targets, mention.Cell.Target())
			}
		}
	}
	return targets
}
