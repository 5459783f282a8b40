package schema

import (
	"strings"

	"github.com/steplint/steplint/internal/express"
)

// ResolveTypeName returns the type that a string names when it is compared with TYPEOF, or nil.
// Case does not matter. A qualifier that names no loaded schema is ignored, and reported as
// foreign: read literally, a rule with such a string could never fail.
func (m *Model) ResolveTypeName(text string) (t *Type, foreign bool) {
	qualifier, name, qualified := strings.Cut(strings.ToLower(text), ".")
	if !qualified {
		for kind := express.IntegerType; kind <= express.SetType; kind++ {
			if strings.EqualFold(kind.String(), text) {
				return m.Types[kind], false
			}
		}
		return nil, false
	}
	if s := m.schemasByName[qualifier]; s != nil {
		return s.interfacedType(name), false
	}
	if governed := m.governed[name]; len(governed) > 0 {
		return governed[0], true
	}
	if declared := m.declared[name]; len(declared) > 0 {
		return declared[0], true
	}
	return nil, true
}

// ResolveRole is ResolveTypeName for the SCHEMA.ENTITY.ATTRIBUTE strings of USEDIN and ROLESOF.
// The role's Attribute is nil if the string names none.
func (m *Model) ResolveRole(text string) (role Role, foreign bool) {
	dot := strings.LastIndexByte(text, '.')
	if dot < 0 {
		return Role{}, false
	}
	t, foreign := m.ResolveTypeName(text[:dot])
	if t == nil || t.Entity == nil {
		return Role{}, foreign
	}
	role.Entity = t.Entity
	if a := t.Entity.Attribute(strings.ToLower(text[dot+1:])); a != nil {
		role.Attribute = a.Root
	}
	return role, foreign
}

// QualifiedName spells a type as TYPEOF does.
func (t *Type) QualifiedName() string {
	if t.Name == "" {
		return t.Kind.String()
	}
	return strings.ToUpper(t.Scope.Schema.Name + "." + t.Name)
}
