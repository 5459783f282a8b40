package population

// Format is as much of a file's format as binding and messages need. Package format has the rest.
type Format interface {
	// Name is what messages call the format.
	Name() string
	Traits() Traits
	// Spell writes a value. The text of a Word is a name or key, that of a Logical is true, false or
	// unknown, that of a Link is an instance's name, and that of an Aggregate is spelt already.
	Spell(kind Kind, text string) string
	// SpellTyped names the type of a value that is spelt already.
	SpellTyped(typeName, value string) string
}

// Traits are the ways in which formats differ, apart from their spelling.
type Traits struct {
	// Positional formats give all values of an instance in order, have one spelling for each kind
	// of value, and write the schema's names in upper case.
	Positional bool
	// Textual formats write references, items and logicals as strings, which take their attribute's type.
	Textual bool
	// Standalone files come from exporters, which number the instances anew each time. So the
	// names are local to the file, and say nothing about the instances.
	Standalone bool
	// CommentsLead is set if a comment among the instances is always about one of them.
	CommentsLead bool
	// FreeHeader is set if the texts of a header may have any length.
	FreeHeader bool
	// StatesDerived formats give a value for an attribute that a subtype redeclares as derived.
	StatesDerived bool
	// SelectHint says how a value is written in a select.
	SelectHint string
}

// FileOf returns the file that holds an instance.
func (p *Population) FileOf(id ID) *File { return p.FileAt(p.Instances[id].Pos) }

// TraitsOf returns the traits of the file that holds an instance.
func (p *Population) TraitsOf(id ID) Traits { return p.FileOf(id).Format.Traits() }
