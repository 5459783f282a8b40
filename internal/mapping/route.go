package mapping

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/mapping/refpath"
)

// cursor is what is known of the value that a path has reached.
type cursor struct {
	// types are those that it may be of. With none it is any instance.
	types []*schema.Type
	// named, if set, is the type that the path has just called it by, and so the left side of an operator.
	named *schema.Type
	// link is an operator that waits for its right side.
	link refpath.Link
	// compared is set if the value has just been compared with a literal.
	compared bool
}

func cursorAt(t *schema.Type) cursor { return cursor{types: []*schema.Type{t}, named: t} }

// pathScope is what all sections of one path share.
type pathScope struct {
	*binder
	strict bool
	// merged holds the extension selects that the MIM lacks; a long form merges them into their bases.
	merged map[string]bool
}

// route compiles one section of a path.
type route struct {
	*pathScope
	steps []Step
	at    cursor
	// before, if set, is where the path was ahead of steps[departure], its last move. Published
	// paths often go on from there.
	before   *cursor
	lastMove int
}

func (b *binder) compile(path refpath.Path, from cursor, strict, wantsValue bool) (*route, *refpath.Error) {
	r, err := (&pathScope{binder: b, strict: strict, merged: map[string]bool{}}).section(path, from, wantsValue)
	if b.terms > MaxTerms {
		return nil, refpath.Errorf(path.Terms[0].Span, "limit of %d terms in all paths passed, counting what aliases and nested repetitions repeat", MaxTerms)
	}
	if err != nil {
		return nil, err
	}
	return r, r.checkEnd(path)
}

// checkEnd rejects a path or condition that ends at an operator which would have asked for something.
func (r *route) checkEnd(path refpath.Path) *refpath.Error {
	// "a => {b.c = 'x'}" is whole: its condition names the subtype.
	if link := r.at.link; link == refpath.Equals || link == refpath.ReferredBy || path.Open == refpath.SupertypeOf {
		return refpath.Errorf(path.Terms[len(path.Terms)-1].Span, "the path ends with %q, which needs something after it", link)
	}
	return nil
}

// section compiles terms. With wantsValue, a comparison at their end gives the value compared, not its owner.
func (s *pathScope) section(path refpath.Path, from cursor, wantsValue bool) (*route, *refpath.Error) {
	r := &route{pathScope: s, at: from}
	var ahead []*refpath.Term
	for i, term := range path.Terms {
		r.terms++
		if r.terms > MaxTerms {
			return nil, &refpath.Error{} // compile words it
		}
		if r.skipsMerged(path.Terms, i) {
			continue
		}
		if isCondition(term) && r.at.link == refpath.ReferredBy && !r.fits(term, r.at) && i < len(path.Terms)-1 {
			ahead = append(ahead, term) // it is about the users that the next term names
			continue
		}
		keepsValue := wantsValue && i == len(path.Terms)-1
		if err := r.add(term, keepsValue); err != nil {
			return nil, err
		}
		if r.at.compared && r.before != nil && !keepsValue {
			r.moveToCondition()
		}
		for ; len(ahead) > 0 && !isCondition(term); ahead = ahead[1:] {
			if err := r.add(ahead[0], false); err != nil {
				return nil, err
			}
		}
	}
	if len(ahead) > 0 {
		return nil, refpath.Errorf(ahead[0].Span, `"<-" needs entity.attribute after it`)
	}
	if path.Open != refpath.None {
		r.at.link = path.Open
	}
	return r, nil
}

func isCondition(term *refpath.Term) bool {
	return term.Kind == refpath.Constraint || term.Kind == refpath.Negation
}

// skipsMerged takes up the operator before a term, and reports whether the term names an extension that a long form has merged.
func (r *route) skipsMerged(terms []*refpath.Term, i int) bool {
	term := terms[i]
	if term.Link != refpath.None {
		r.at.link = term.Link
	}
	if r.strict || term.Kind != refpath.Type || r.MIM.Type(term.Name.Text) != nil {
		return false
	}
	key := strings.ToLower(term.Name.Text)
	namesSelect := r.at.link == refpath.None && r.at.named != nil && isSelect(r.at.named)
	r.merged[key] = r.merged[key] || r.at.link == refpath.ExtendedTo
	for j := i; j < len(terms)-1 && strings.EqualFold(terms[j].Name.Text, key); j++ {
		next := terms[j+1].Link
		r.merged[key] = r.merged[key] || next == refpath.ExtensionOf || next == refpath.Equals && namesSelect
	}
	if r.merged[key] {
		r.at.link = refpath.None
	}
	return r.merged[key]
}

func (r *route) add(term *refpath.Term, wantsValue bool) *refpath.Error {
	aboutEarlier := r.before != nil && !r.fits(term, r.at) && r.fits(term, *r.before)
	if isCondition(term) {
		return r.condition(term, aboutEarlier)
	}
	if aboutEarlier && r.at.link == refpath.None && term.Kind != refpath.Type {
		r.moveToCondition()
	}
	r.at.compared = false
	switch term.Kind {
	case refpath.Type:
		return r.typeName(term)
	case refpath.Attribute:
		return r.attribute(term)
	case refpath.Text, refpath.Number, refpath.Item:
		return r.literal(term)
	case refpath.Template:
		return r.template(term)
	case refpath.Exactly:
		return r.exactly(term)
	case refpath.Repeated, refpath.Continued:
		return r.repetition(term)
	}
	return r.group(term, wantsValue)
}

// fits reports whether the first name in a term could be that of the value at a cursor.
func (r *route) fits(term *refpath.Term, at cursor) bool {
	for len(term.Sections) > 0 {
		term = term.Sections[0].Terms[0]
	}
	t := r.MIM.Type(term.Name.Text)
	return t == nil || term.Kind > refpath.Attribute || at.types == nil || len(r.narrowed(at, t)) > 0
}

// markMove notes that the next steps move on.
func (r *route) markMove() {
	r.before, r.lastMove = &cursor{types: r.at.types, named: r.at.named}, len(r.steps)
}

// moveToCondition turns the last move into a condition.
func (r *route) moveToCondition() {
	move := slices.Clone(r.steps[r.lastMove:])
	r.steps = append(r.steps[:r.lastMove], Step{Op: Require, Branches: [][]Step{move}})
	r.at, r.before = *r.before, nil
}

func (r *route) condition(term *refpath.Term, aboutEarlier bool) *refpath.Error {
	from, position := r.at, len(r.steps)
	if aboutEarlier {
		from, position = *r.before, r.lastMove
	}
	inner, err := r.section(term.Sections[0], cursor{types: from.types, named: from.named}, false)
	if err == nil {
		err = inner.checkEnd(term.Sections[0])
	}
	if err != nil {
		if term.Kind == refpath.Negation && !r.strict {
			return nil // the MIM cannot express what is forbidden
		}
		return err
	}
	step := Step{Op: Require, Branches: [][]Step{inner.steps}}
	if term.Kind == refpath.Negation {
		step.Op = Forbid
	} else if r.at.types == nil && !moves(inner.steps) {
		r.at.types = inner.at.types
	}
	r.steps = slices.Insert(r.steps, position, step)
	if aboutEarlier {
		r.lastMove++
	}
	return nil
}

func (r *route) exactly(term *refpath.Term) *refpath.Error {
	inner, err := r.section(term.Sections[0], r.at, false)
	if err != nil {
		return err
	}
	if inner.at.named == nil || !isEntity(inner.at.named) {
		return refpath.Errorf(term.Span, "the section between bars has to end at an entity")
	}
	if moves(inner.steps) {
		r.markMove()
	}
	r.steps, r.at = append(append(r.steps, inner.steps...), Step{Op: IsExactly, Type: inner.at.named.Base}), inner.at
	return nil
}

// branches compiles the sections of a term. Where the MIM may be another than the one that the
// path is written for, it is enough that one of several alternatives applies.
func (r *route) branches(term *refpath.Term, wantsValue bool) ([]*route, *refpath.Error) {
	var (
		routes []*route
		first  *refpath.Error
	)
	for _, section := range term.Sections {
		branch, err := r.section(section, r.at, wantsValue)
		switch {
		case err == nil:
			routes = append(routes, branch)
		case r.strict || term.Kind == refpath.AllOf:
			return nil, err
		case first == nil:
			first = err
		}
	}
	if len(routes) == 0 {
		return nil, first
	}
	return routes, nil
}

// mergeBranches returns the steps of branches, and what is known after any of them.
func mergeBranches(routes []*route) (branches [][]Step, at cursor) {
	at = routes[0].at
	at.types = nil
	for _, branch := range routes {
		branches, at.types = append(branches, branch.steps), lists.AppendNew(at.types, branch.at.types...)
		at.compared = at.compared && branch.at.compared
		if branch.at.named != at.named {
			at.named = nil
		}
		if branch.at.link != at.link {
			at.link = refpath.None
		}
	}
	return branches, at
}

func (r *route) group(term *refpath.Term, wantsValue bool) *refpath.Error {
	routes, err := r.branches(term, wantsValue)
	if err != nil {
		return err
	}
	op, stays := Union, func(branch *route) bool { return !moves(branch.steps) }
	if term.Kind == refpath.AllOf {
		// Sections that stay where they are only set conditions.
		for _, branch := range routes {
			if stays(branch) {
				r.steps = append(r.steps, branch.steps...)
			}
		}
		if !slices.ContainsFunc(routes, func(branch *route) bool { return !stays(branch) }) {
			_, r.at = mergeBranches(routes)
			return nil
		}
		routes = slices.DeleteFunc(routes, stays)
		op = r.joinOp(routes)
	}
	branches, at := mergeBranches(routes)
	if slices.ContainsFunc(branches, moves) {
		r.markMove()
	}
	r.steps, r.at = append(r.steps, Step{Op: op, Branches: branches}), at
	return nil
}

// joinOp tells required sections that end at the same instance from those that each find their own value.
func (r *route) joinOp(routes []*route) Op {
	for _, branch := range routes {
		end := branch.steps[len(branch.steps)-1]
		shares := func(t *schema.Type) bool { return t.HoldsInstances() && len(narrow(r.MIM, routes[0].at.types, t)) > 0 }
		if end.Op == Require || !slices.ContainsFunc(branch.at.types, shares) {
			return Product
		}
	}
	return Meet
}

func (r *route) repetition(term *refpath.Term) *refpath.Error {
	routes, err := r.branches(term, false)
	if err != nil {
		return err
	}
	branches, at := mergeBranches(routes)
	if !slices.ContainsFunc(branches, moves) || at.link != refpath.ReferredBy && !r.fits(term, at) {
		return refpath.Errorf(term.Span, "a repeated section has to lead to another instance from which it can start again, but this one ends at %s", describe(at.types))
	}
	// Later rounds start where the first one ends, so nothing may be taken for granted of their start.
	start := r.at
	r.at.types, r.at.named = lists.AppendNew(slices.Clone(at.types), start.types...), nil
	routes, err = r.branches(term, false)
	if err != nil {
		return err
	}
	branches, _ = mergeBranches(routes)
	step := Step{Op: Repeat, Branches: [][]Step{{{Op: Union, Branches: branches}}}}
	if term.Kind == refpath.Continued {
		step = Step{Op: Union, Branches: [][]Step{nil, {step}}}
		at.types, at.named = r.at.types, nil
	}
	r.steps, r.at, r.before = append(r.steps, step), at, nil
	return nil
}
