package schema

// IsAssured is the former name of AlwaysConforms, until its caller has moved.
func (a *Attribute) IsAssured(t *Type) bool { return a.AlwaysConforms(t) }
