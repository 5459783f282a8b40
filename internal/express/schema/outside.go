package schema

// Outside is what a model cannot know of itself: how it stands to other schemas. Whoever
// compiles the model may set these before sharing that. Each returns nothing if it has nothing to say.
type Outside struct {
	// HomeOf names another edition or module that has an entity which the model lacks, with any
	// advice on how to use it.
	HomeOf func(entity string) string
	// Remainder gives advice for an entity that is unknown and like no other, if the model is only part of a schema.
	Remainder func() string
	// Admitter names a schema that would make a select admit instances of a shape.
	Admitter func(selection *Type, shape *Shape) string
	// Published gives the name to write for data that declares these schemas, if they would mislead
	// its reader. Data for exchange must have a name, and one that is known outside steplint.
	Published func(declared []string, exchange bool) string
}
