package population

import "github.com/steplint/steplint/internal/express/schema"

// Stated is a value that a file gives for an attribute which its instance derives. Part 28 has
// such values, since its XSDs keep the supertype's element. Rules read only the derived one.
type Stated struct {
	Instance ID
	Field    *schema.Field
	Value    Cell
}
