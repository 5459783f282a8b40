package diag

// The ids of the checks of schemas, besides Syntax. They are promised to users and never change.
const (
	MissingSchema        = "missing-schema"
	UndefinedName        = "undefined-name"
	DuplicateName        = "duplicate-name"
	InheritanceCycle     = "inheritance-cycle"
	IllegalRedeclaration = "illegal-redeclaration"
	IllegalDeclaration   = "illegal-declaration"
	IllTyped             = "ill-typed"
	DeadRule             = "dead-rule"
	Unsatisfiable        = "unsatisfiable"
)

// SchemaCatalogue lists the checks of schemas. Text that does not parse is Syntax, in Catalogue.
var SchemaCatalogue = []Rule{
	{
		ID: MissingSchema, Severity: Error, Summary: "A schema imports another that cannot be found.",
		Help: "Lint the imported schemas with it, or pass their folder with --schema-path. Until then the importing schema's names are not checked.",
	},
	{
		ID: UndefinedName, Severity: Error, Summary: "A schema uses a name that means nothing there.",
		Help: "Correct the name, declare it, or import it with USE or REFERENCE. An attribute that its operand cannot have reads as indeterminate, so a rule that depends on it never fails.",
	},
	{
		ID: DuplicateName, Severity: Error, Summary: "One scope of a schema has two things of the same name.",
		Help: "Names ignore case. Rename one declaration, or import it under another name with AS.",
	},
	{
		ID: InheritanceCycle, Severity: Error, Summary: "An entity is its own supertype, or a type or constant is defined by itself.",
		Help: "Remove one link of the chain of SUBTYPE OF, BASED_ON or underlying types.",
	},
	{
		ID: IllegalRedeclaration, Severity: Error, Summary: "A subtype redeclares an attribute without narrowing it.",
		Help: "A redeclaration may specialise the type, tighten bounds, make an OPTIONAL attribute mandatory, or derive an explicit one. It may admit no value that the supertype refuses.",
	},
	{
		ID: IllegalDeclaration, Severity: Error, Summary: "A declaration or statement breaks a rule of EXPRESS.",
		Help: "The message names the rule: for example a wrong number of arguments, reversed bounds, or BASED_ON a type that is not EXTENSIBLE.",
	},
	{
		ID: IllTyped, Severity: Error, Summary: "An expression has no meaning for the types of its operands.",
		Help: "Examples are SIZEOF of a string, and a rule whose value is a number. A rule that comes to such an expression is not evaluated. A comparison of unrelated types, such as a string with a number, is only a warning: it is UNKNOWN, which violates no rule.",
	},
	{
		ID: DeadRule, Severity: Warning, Summary: "A TYPEOF, USEDIN or ROLESOF string names nothing, or has the wrong schema qualifier.",
		Help: "Such a test has the same outcome for all data, so its rule always passes or always fails. Write 'SCHEMA.TYPE' or 'SCHEMA.ENTITY.ATTRIBUTE'. steplint check ignores a qualifier that names no loaded schema; other tools may not.",
	},
	{
		ID: Unsatisfiable, Severity: Warning, Summary: "A constraint, rule or function fails whatever the data.",
		Help: "Examples are a ONEOF that a declared subtype must break, a function that only returns FALSE, and a search for repeats that counts each element as its own repeat. Correct the schema, or write an erratum for it.",
	},
}
