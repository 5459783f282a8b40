package ruleset

import (
	"github.com/steplint/steplint/internal/express"
)

// SchemaExtensions are those of the files that count as schemas in a folder.
var SchemaExtensions = []string{".exp", ".express"}

// Library is the schemas that can be found by name.
type Library interface {
	// FindSchema is a schema.Finder.
	FindSchema(key string) (*express.Schema, error)
	// ListSchemas returns every declaration, by name and then in the order of the search.
	ListSchemas() ([]Listing, error)
	// BuiltinText returns the text of the built-in file that findings call by this name.
	BuiltinText(name string) (text string, found bool)
}

// Listing is one declaration of a schema.
type Listing struct {
	Name, File string
	// ShadowedBy is the file that the search finds first, if it is another.
	ShadowedBy string
	// Ambiguous is set if the same entry of the schema path has another file that declares the name.
	Ambiguous bool
}
