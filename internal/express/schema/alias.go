package schema

import "github.com/steplint/steplint/internal/express"

// Aliased returns the explicit field that a derived one does nothing but read, or nil. That is
// how a long form spells RENAMED. A field with a slot is no alias: a value that a file has there must stay there.
func (s *Shape) Aliased(f *Field) *Field {
	if f.Slot >= 0 {
		return nil
	}
	// The bound ends a cycle of derived attributes.
	for range s.Fields {
		if f.Kind != express.Derived {
			return nil
		}
		read := f.onlyReads()
		if read == nil || s.Field(read) == nil {
			return nil
		}
		f = s.Field(read)
		if f.Kind == express.Explicit {
			return f
		}
	}
	return nil
}

// onlyReads knows the spellings x, SELF.x and SELF\entity.x.
func (a *Attribute) onlyReads() *Attribute {
	e := a.Syntax.Value
	switch {
	case e.Op == express.Name, e.Op == express.Attr && e.Args[0].Op == express.Self:
		return a.Owner.Attribute(e.Text)
	case e.Op == express.Attr && e.Args[0].Op == express.Group && e.Args[0].Args[0].Op == express.Self:
		if group := a.Owner.Scope.LookupType(e.Args[0].Text); group != nil && group.Entity != nil {
			return group.Entity.Attribute(e.Text)
		}
	}
	return nil
}
