package lint

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

// maxSuggestions keeps a schema with countless dead strings from being slow.
const maxSuggestions = 500

// isComplete leaves out the empty role, with which USEDIN means any.
func (t test) isComplete() bool { return t.parameter == nil && (t.before != "" || t.kind == typeName) }

func (t test) quoted() string {
	return "'" + source.Printable(source.Clip(t.before, 200)) + "'"
}

// resolve tells whether the evaluator finds what the string names, and whether it has to ignore the qualifier for that.
func (t test) resolve(model *schema.Model) (found, foreign bool) {
	if t.kind == typeName {
		named, foreign := model.ResolveTypeName(t.before)
		return named != nil, foreign
	}
	role, foreign := model.ResolveRole(t.before)
	return role.Attribute != nil, foreign
}

// Remark says which tested string of a rule names nothing, or returns "". A qualifier that the
// evaluator ignores does not count, since it does not change the verdict.
func Remark(rule *schema.Rule) string {
	f, remark := newFlow(&budget{}), ""
	visit := func(scope *schema.Scope, e *express.Expr) bool {
		for _, t := range f.testsAt(scoped{scope, e}) {
			if found, _ := t.resolve(scope.Model); remark == "" && t.isComplete() && !found {
				remark = t.quoted() + " names no declared " + map[nameKind]string{typeName: "type", roleName: "attribute"}[t.kind]
			}
		}
		return remark == ""
	}
	rule.Scope.Walk(rule.Expr(), visit)
	if owner := rule.Scope.Algorithm; owner != nil && rule.Scope.Self == nil {
		owner.WalkBody(schema.Visitor{Expr: visit})
	}
	return remark
}

func (l *linter) checkStrings() {
	type mistake struct{ site, qualifier string }
	f, suggestions, first := newFlow(l.budget), 0, map[mistake]int{}
	l.walk(func(site schema.Site, scope *schema.Scope, e *express.Expr) {
		for _, t := range f.testsAt(scoped{scope, e}) {
			if !t.isComplete() || l.reported[t.at] {
				continue
			}
			fault, mend := diagnosis{linter: l, test: t, scope: scope, suggests: suggestions < maxSuggestions}.fault()
			if fault == "" {
				continue
			}
			// A rule that has the same wrong qualifier several times has one mistake.
			if found, foreign := t.resolve(l.model); found && foreign {
				qualifier, _, _ := strings.Cut(strings.ToLower(t.before), ".")
				key := mistake{scope.Schema.Key + "." + site.Name, qualifier}
				if i, repeated := first[key]; repeated {
					l.reported[t.at], l.findings[i] = true, l.findings[i].WithNote(t.at, t.quoted()+" has the same qualifier")
					continue
				}
				first[key] = len(l.findings)
			}
			suggestions++
			l.add(deadRule(site, t, fault, mend))
		}
	})
}

func deadRule(site schema.Site, t test, fault, mend string) diag.Finding {
	finding := diag.At(diag.DeadRule, t.at, "%s tests %s, %s", site.Name, t.quoted(), fault)
	if mend == "" {
		return finding
	}
	mend = "'" + strings.ToUpper(mend) + "'"
	finding.Message += "; did you mean " + mend + "?"
	if t.at.Text() == "'"+t.before+"'" {
		finding.Fixes = []diag.Fix{diag.Replace("Change to "+mend, t.at, mend)}
	}
	return finding
}

// diagnosis works out what is wrong with one tested string.
type diagnosis struct {
	*linter
	test
	scope    *schema.Scope
	suggests bool
}

// fault returns "" for a sound string. The mend may be empty.
func (d diagnosis) fault() (fault, mend string) {
	if d.kind == typeName {
		t, fault := d.typeFault(d.before, "type")
		if t != nil {
			mend = t.QualifiedName()
		}
		return fault, mend
	}
	dot := strings.LastIndexByte(d.before, '.')
	if dot < 0 {
		return "which is not of the form 'SCHEMA.ENTITY.ATTRIBUTE'", ""
	}
	if t, _ := d.model.ResolveTypeName(d.before); t != nil && t.Entity != nil {
		return "which names an entity but none of its attributes", ""
	}
	t, fault := d.typeFault(d.before[:dot], "entity")
	if t == nil {
		return fault, ""
	}
	if t.Entity == nil {
		return fmt.Sprintf("but %s is not an entity", t.Name), ""
	}
	name := d.before[dot+1:]
	switch a := t.Entity.Attribute(strings.ToLower(name)); {
	case a == nil:
		if fault == "" {
			fault = fmt.Sprintf("but %s has no attribute %s", t.Name, source.Quote(name))
		}
		name = d.closest(name, t.Entity.AttributeNames())
		if name == "" {
			return fault, ""
		}
	case fault != "":
	case a.Root.Kind != express.Explicit:
		return fmt.Sprintf("but %s is not an explicit attribute, so no instance is used in that role", a), ""
	case !a.Type.MayRefer() && a.Type.Base.Kind != express.InvalidType:
		return fmt.Sprintf("but %s is of type %s, so it refers to no instance", a, a.Type), ""
	}
	return fault, t.QualifiedName() + "." + name
}

// typeFault judges SCHEMA.NAME, and returns the type that it names or probably means.
func (d diagnosis) typeFault(written, noun string) (meant *schema.Type, fault string) {
	t, foreign := d.model.ResolveTypeName(written)
	if t != nil && !foreign {
		return t, ""
	}
	qualifier, name, qualified := strings.Cut(written, ".")
	if !qualified {
		name = qualifier
	}
	meant = d.declared(name)
	switch {
	case meant != nil && !qualified:
		return meant, "which lacks the schema's name"
	case meant != nil && meant.Name == "":
		return meant, "but a built-in type takes no qualifier"
	case meant != nil && !foreign:
		return meant, fmt.Sprintf("which has the wrong qualifier: %s is declared in %s, and %s does not import it", meant.Name, meant.Scope.Schema.Name, strings.ToLower(qualifier))
	case meant != nil:
		return meant, fmt.Sprintf("which has the wrong qualifier: %s is declared in %s", meant.Name, meant.Scope.Schema.Name)
	case foreign && d.declaredElsewhere(qualifier, name):
		return nil, ""
	}
	last := written[strings.LastIndexByte(written, '.')+1:]
	meant = d.declared(strings.TrimSpace(last))
	if meant == nil {
		meant = d.declared(d.closest(last, d.model.DeclaredNames()))
	}
	return meant, "which names no declared " + noun
}

// closest offers only a name that differs in one short stretch. Long forms test for many types
// that they leave out, and TIME_MEASURE is no misspelling of AREA_MEASURE.
func (d diagnosis) closest(name string, candidates iter.Seq[string]) string {
	const stretch = 3
	if !d.suggests {
		return ""
	}
	nearest := suggest.Nearest(name, candidates)
	if len(nearest) != 1 {
		return ""
	}
	closest := nearest[0]
	a, b := strings.ToLower(name), strings.ToLower(closest)
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	if max(len(a), len(b)) > stretch {
		return ""
	}
	return closest
}

// declared finds a type by its bare name, nearest first.
func (d diagnosis) declared(name string) *schema.Type {
	if strings.Contains(name, ".") {
		return nil
	}
	if t := d.scope.LookupType(strings.ToLower(name)); t != nil {
		return t
	}
	if builtin, _ := d.model.ResolveTypeName(name); builtin != nil {
		return builtin
	}
	t, _ := d.model.ResolveTypeName("." + name)
	return t
}

// declaredElsewhere reports whether a schema that is not imported may supply the name. Modules
// and resources test for each other's types; a long form stands alone.
func (d diagnosis) declaredElsewhere(qualifier, name string) bool {
	own := d.scope.Schema.Syntax
	if len(d.model.Schemas) == 1 && len(d.graph.files[own.File]) == 1 {
		return false
	}
	key := strings.ToLower(name)
	other := d.graph.lookUp(own.File, express.Ident{Key: strings.ToLower(qualifier)})
	if other.schema == nil {
		return other.unparsed || other.err != nil
	}
	s := other.schema
	return !d.spend(len(s.Entities)+len(s.Types)+len(s.Interfaces)) ||
		slices.ContainsFunc(s.Entities, func(e *express.Entity) bool { return e.Name.Key == key }) ||
		slices.ContainsFunc(s.Types, func(t *express.TypeDecl) bool { return t.Name.Key == key }) ||
		slices.ContainsFunc(s.Interfaces, func(clause express.Interface) bool {
			return len(clause.Items) == 0 || slices.ContainsFunc(clause.Items, func(item express.Import) bool { return item.As.Key == key })
		})
}
